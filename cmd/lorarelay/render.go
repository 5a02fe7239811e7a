package main

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"lorarelay/internal/input"
	"lorarelay/internal/input/problem"
	"lorarelay/internal/output"
	"lorarelay/internal/usergo/guard"
	"lorarelay/pipeline"
	"lorarelay/pipeline/notebook"
)

func init() { commands = append(commands, newRenderCommand) }

func newRenderCommand() *cobra.Command {
	var flags runFlags
	var html, watch bool
	cmd := &cobra.Command{
		Use:   "render FILE.md",
		Short: "Run a notebook, and write it to OUT/FILE/ as Markdown or as one HTML file",
		Long: `Run a notebook, which is Markdown with Go cells, and write it to OUT/FILE/.

A notebook is trusted code: it can do whatever you can.`,
		Example: `  lorarelay render notebook.md
  lorarelay render notebook.md --html --watch`,
		Args: exactlyOneFile("FILE.md"),
		RunE: func(cmd *cobra.Command, args []string) error {
			runner, err := flags.runner(cmd)
			if err != nil {
				return err
			}
			path := args[0]
			folder := filepath.Join(flags.out, notebook.Base(path))
			if !html && input.Same(path, filepath.Join(folder, notebook.Base(path)+".md")) {
				return problem.At(path, 0, "the rendered notebook would overwrite this file; choose another --out")
			}
			if watch && !guard.InChild() {
				return renderOnSave(cmd, path)
			}
			return guarded(cmd, func() error { return render(cmd, runner, path, folder, html) })
		},
	}
	flags.add(cmd)
	cmd.Flags().BoolVar(&html, "html", false, "write one HTML file that works offline")
	cmd.Flags().BoolVar(&watch, "watch", false, "render again whenever the notebook or a file beside it is saved")
	return cmd
}

func render(cmd *cobra.Command, runner *pipeline.Runner, path, folder string, html bool) error {
	files, err := notebook.Render(cmd.Context(), runner, path, html)
	if err != nil {
		return err
	}
	if err := output.Files(files).WriteTo(folder); err != nil {
		return err
	}
	printWritten(cmd.OutOrStdout(), folder, slices.Sorted(maps.Keys(files)))
	return nil
}

// renderOnSave gives each rendering a process of its own, so that no fault ends the watch.
func renderOnSave(cmd *cobra.Command, path string) error {
	watcher, err := notebook.Watch(path)
	for err == nil {
		if _, crash := guard.Rerun(cmd.Context()); crash != nil {
			fmt.Fprintln(cmd.ErrOrStderr(), crash)
		}
		if cmd.Context().Err() == nil {
			fmt.Fprintf(cmd.ErrOrStderr(), "Watching %s; Ctrl-C ends.\n", path)
		}
		if !watcher.Wait(cmd.Context()) {
			break
		}
	}
	return err
}

package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"lorarelay"
	"lorarelay/internal/output"
	"lorarelay/internal/usergo/workbench"
	"lorarelay/pipeline/notebook"
)

func init() { commands = append(commands, newPaperCommand) }

func newPaperCommand() *cobra.Command {
	var flags runFlags
	var source string
	cmd := &cobra.Command{
		Use:   "paper",
		Short: "Reproduce the paper: write paper.md, its figures and its tables",
		Example: `  lorarelay paper
  lorarelay paper --out replication
  lorarelay paper --source . --out .    in a checkout, with its files as you have edited them`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return guarded(cmd, func() error { return reproduce(cmd, &flags, source) })
		},
	}
	flags.add(cmd)
	cmd.Flags().StringVar(&source, "source", "", "take experiments/ and figures/recipes/ from `DIR`, not from the program")
	return cmd
}

func reproduce(cmd *cobra.Command, flags *runFlags, source string) error {
	runner, err := flags.runner(cmd)
	if err != nil {
		return err
	}
	if source == "" {
		if source, err = os.MkdirTemp("", "lorarelay-paper-"); err != nil {
			return err
		}
		defer os.RemoveAll(source)
		if err := os.CopyFS(source, lorarelay.Paper); err != nil {
			return err
		}
	}
	// The report checks its own results, and uses none of the cells that the notes are about.
	files, err := notebook.Render(workbench.WithoutNotes(cmd.Context()), runner, filepath.Join(source, "experiments", "paper.md"), false)
	if err == nil {
		err = output.Files(files).WriteTo(flags.out)
	}
	if err == nil {
		fmt.Fprintf(cmd.OutOrStdout(), "Wrote %s, with data/ and figures/ beside it\n", filepath.Join(flags.out, "paper.md"))
	}
	return err
}

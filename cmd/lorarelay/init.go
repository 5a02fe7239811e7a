package main

import (
	"fmt"
	"path/filepath"
	"regexp"

	"github.com/spf13/cobra"

	"lorarelay/pipeline/starter"
)

func init() { commands = append(commands, newInitCommand) }

func newInitCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "init DIR",
		Short:   "Write a commented experiment, a recipe and a notebook that run as they are",
		Example: "  lorarelay init mine",
		Args:    exactlyOneFile("DIR"),
		RunE: func(cmd *cobra.Command, args []string) error {
			folder := args[0]
			names, err := starter.Write(folder)
			if err != nil {
				return err
			}
			printWritten(cmd.OutOrStdout(), filepath.Clean(folder), names)
			fmt.Fprintf(cmd.OutOrStdout(), "\nChange a number in experiment.yaml, then:\n  lorarelay check %s\n  lorarelay run %[1]s\n  lorarelay render %s --html\n",
				forShell(filepath.Join(folder, "experiment.yaml")), forShell(filepath.Join(folder, "notebook.md")))
			return nil
		},
	}
}

// forShell quotes a path that a shell would split.
func forShell(path string) string {
	if regexp.MustCompile(`^[\pL\pN_./\\:-]+$`).MatchString(path) {
		return path
	}
	return `"` + path + `"`
}

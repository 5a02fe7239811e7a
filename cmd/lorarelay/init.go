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
	var site bool
	cmd := &cobra.Command{
		Use:     "init DIR",
		Short:   "Write a commented experiment, a recipe and a notebook that run as they are",
		Example: "  lorarelay init mine\n  lorarelay init --site hall",
		Args:    exactlyOneFile("DIR"),
		RunE: func(cmd *cobra.Command, args []string) error {
			folder, write := args[0], starter.Write
			if site {
				write = starter.WriteSite
			}
			names, err := write(folder)
			if err != nil {
				return err
			}
			printWritten(cmd.OutOrStdout(), filepath.Clean(folder), names)
			if site {
				fmt.Fprintf(cmd.OutOrStdout(), "\nPlan it as it is, or put in your own sensors.csv and walls.csv first:\n  lorarelay plan %s\n", forShell(filepath.Join(folder, "site.yaml")))
				return nil
			}
			fmt.Fprintf(cmd.OutOrStdout(), "\nChange a number in experiment.yaml, then:\n  lorarelay check %s\n  lorarelay run %[1]s\n  lorarelay render %s --html\n",
				forShell(filepath.Join(folder, "experiment.yaml")), forShell(filepath.Join(folder, "notebook.md")))
			return nil
		},
	}
	cmd.Flags().BoolVar(&site, "site", false, "write a hall to plan instead")
	return cmd
}

// forShell quotes a path that a shell would split.
func forShell(path string) string {
	if regexp.MustCompile(`^[\pL\pN_./\\:-]+$`).MatchString(path) {
		return path
	}
	return `"` + path + `"`
}

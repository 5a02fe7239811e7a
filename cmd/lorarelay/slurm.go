package main

import (
	"cmp"
	"os"
	"strconv"

	"github.com/spf13/cobra"

	"lorarelay/pipeline"
)

func init() { commands = append(commands, newSlurmTaskCommand) }

// newSlurmTaskCommand is what --executor slurm starts on the nodes.
func newSlurmTaskCommand() *cobra.Command {
	return &cobra.Command{
		Use:    "slurm-task FOLDER INDEX",
		Hidden: true,
		Args:   cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			index, err := strconv.Atoi(args[1])
			if err != nil {
				return err
			}
			// Only the first shows a whole node, as --exclusive or the partition may give.
			cores, _ := strconv.Atoi(cmp.Or(os.Getenv("SLURM_CPUS_ON_NODE"), os.Getenv("SLURM_CPUS_PER_TASK"))) // unset means one
			return pipeline.SlurmTask(cmd.Context(), args[0], index, max(cores, 1))
		},
	}
}

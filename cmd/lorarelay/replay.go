package main

import (
	"github.com/spf13/cobra"

	"lorarelay/pipeline/field"
)

func init() { commands = append(commands, newReplayCommand) }

func newReplayCommand() *cobra.Command {
	var options field.LogOptions
	var output fieldOutput
	cmd := &cobra.Command{
		Use:   "replay UPLINKS.ndjson",
		Short: "Show what redundancy would have saved in a real log",
		Long: `Find the gaps in each device's frame counter, and give the measurement loss rate
that each redundancy from 0 to 6 would have left.

The log holds the events of ChirpStack v3 or v4 or The Things Stack v3, as JSON
lines or an array, or is a CSV file of device and frame counter. It may be
gzipped. OUT/NAME/ gets a figure and three tables.`,
		Example: `  lorarelay replay uplinks.ndjson.gz
  lorarelay replay counters.csv --device-column meter --counter-column frame --json`,
		Args: exactlyOneFile("UPLINKS.ndjson"),
		RunE: func(cmd *cobra.Command, args []string) error {
			replay, err := field.ReplayLog(cmd.Context(), args[0], options)
			if err != nil {
				return err
			}
			return output.deliver(cmd, args[0], replay, replay.Notes)
		},
	}
	cmd.Flags().StringVar(&options.DeviceColumn, "device-column", "", "in a CSV log, the `COLUMN` of devices, by heading or by number from 1")
	cmd.Flags().StringVar(&options.CounterColumn, "counter-column", "", "in a CSV log, the `COLUMN` of frame counters, by heading or by number from 1")
	output.addFlags(cmd)
	return cmd
}

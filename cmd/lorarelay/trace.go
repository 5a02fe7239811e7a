package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"lorarelay/internal/trace"
)

func init() { commands = append(commands, newTraceCommand) }

func newTraceCommand() *cobra.Command {
	var sets []string
	var out, sensor string
	number := 1
	cmd := &cobra.Command{
		Use:   "trace FILE.yaml",
		Short: "Write every frame of one run to OUT/NAME-trace/, and draw a timeline of a loss",
		Long: fmt.Sprintf(`Write every frame of one run to OUT/NAME-trace/, and draw a timeline of a loss.

The experiment must have one point. frames.csv has a row for each frame at each
receiver, up to %d million. It is the very run that lorarelay run evaluates.`, trace.MostRowsInFile/1_000_000),
		Example: `  lorarelay trace floor.yaml
  lorarelay trace floor.yaml --run 7 --sensor press
  lorarelay trace floor.yaml --set relays.count=2 --set duration=30m`,
		Args:              exactlyOneFile("FILE.yaml"),
		ValidArgsFunction: yamlFiles,
		RunE: func(cmd *cobra.Command, args []string) error {
			run, err := trace.Open(cmd.Context(), args[0], number, trace.AsFlag, sets...)
			if err != nil {
				return err
			}
			folder := filepath.Join(out, run.Name+"-trace")
			files, summary, err := run.Write(cmd.Context(), folder, sensor)
			if errors.Is(err, context.Canceled) {
				return errors.New("interrupted; no file was written")
			} else if err != nil {
				return err
			}
			for _, line := range summary {
				fmt.Fprintln(cmd.OutOrStdout(), line)
			}
			printWritten(cmd.OutOrStdout(), folder, files)
			return nil
		},
	}
	flags := cmd.Flags()
	flags.Var(decimal{&number}, "run", "trace run `N`, counting from 1")
	flags.StringVar(&sensor, "sensor", "", "draw a loss of the sensor with this `NAME` or number (default: the one that lost most)")
	flags.StringVar(&out, "out", "out", "write results below `DIR`")
	addSetFlag(cmd, &sets)
	// A trace needs no cache and shows no progress, but a script may pass run's flags to both.
	flags.BoolP("quiet", "q", false, "")
	flags.Bool("no-cache", false, "")
	flags.String("cache", "", "")
	flags.Var(decimal{new(int)}, "workers", "")
	for _, name := range []string{"quiet", "no-cache", "cache", "workers"} {
		flags.Lookup(name).Hidden = true
	}
	return cmd
}

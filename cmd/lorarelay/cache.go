package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"lorarelay/pipeline"
)

func init() { commands = append(commands, newCacheCommand) }

func newCacheCommand() *cobra.Command {
	var flag string
	cmd := &cobra.Command{
		Use:       "cache [clear]",
		Short:     "Show where the cache is and its size, or clear it",
		Example:   "  lorarelay cache\n  lorarelay cache clear",
		ValidArgs: []string{"clear"},
		Args:      cobra.MatchAll(cobra.MaximumNArgs(1), cobra.OnlyValidArgs),
		RunE: func(cmd *cobra.Command, args []string) error {
			folder, err := cacheDir(flag)
			if err != nil {
				return err
			}
			size, err := pipeline.CacheSize(folder)
			verb := "holds"
			if err == nil && len(args) > 0 {
				verb, err = "is cleared of", pipeline.ClearCache(folder)
			}
			if err == nil {
				fmt.Fprintf(cmd.OutOrStdout(), "%s %s %.2f MB (%d bytes)\n", folder, verb, float64(size)/1e6, size)
			}
			return err
		},
	}
	addCacheFlag(cmd, &flag)
	return cmd
}

package main

import (
	"encoding/json"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"lorarelay/internal/input/problem"
	"lorarelay/pipeline"
)

// runFlags are those of every command that may simulate.
type runFlags struct {
	out, cache, executor      string
	workers                   int
	noCache, quiet            bool
	partition, account, limit string
	slurm                     pipeline.Slurm
}

func (f *runFlags) add(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.out, "out", "out", "write results below `DIR`")
	flags.Var(decimal{&f.workers}, "workers", "use `N` cores (default: all)")
	addCacheFlag(cmd, &f.cache)
	flags.BoolVar(&f.noCache, "no-cache", false, "neither read nor write the cache")
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "show no progress")
	flags.StringVar(&f.executor, "executor", "local", "simulate on `local|slurm`")
	flags.StringVar(&f.partition, "slurm-partition", "", "the Slurm partition `NAME`")
	flags.StringVar(&f.account, "slurm-account", "", "the Slurm account `NAME`")
	flags.StringVar(&f.limit, "slurm-time", "", "each task's time `LIMIT`, as sbatch writes it")
	flags.StringArrayVar(&f.slurm.SbatchArgs, "sbatch", nil, "a further `OPTION` for sbatch, such as --sbatch=--qos=low (repeatable)")
	f.slurm.TaskTime, f.slurm.Retries = 30*time.Second, 2
	flags.Var(span{&f.slurm.TaskTime}, "slurm-task-time", "roughly the work in one Slurm task")
	flags.Var(decimal{&f.slurm.Retries}, "slurm-retries", "submit a task that ends early up to `N` more times")
	_ = cmd.RegisterFlagCompletionFunc("executor", cobra.FixedCompletions([]string{"local", "slurm"}, cobra.ShellCompDirectiveNoFileComp))
	_ = cmd.MarkFlagDirname("out") // both fail only for a flag that does not exist
}

func addCacheFlag(cmd *cobra.Command, folder *string) {
	cmd.Flags().StringVar(folder, "cache", "", "keep the cache in `DIR` (default: the user's cache folder)")
}

func addSetFlag(cmd *cobra.Command, sets *[]string) {
	cmd.Flags().StringArrayVar(sets, "set", nil, "override a setting with `KEY=VALUE` (repeatable)")
}

func cacheDir(flag string) (string, error) {
	if flag != "" {
		return flag, nil
	}
	folder, err := pipeline.DefaultCacheDir()
	if err != nil {
		return "", problem.New("there is no cache folder (%v); name one with --cache, or use --no-cache", err)
	}
	return folder, nil
}

func (f *runFlags) runner(cmd *cobra.Command) (runner *pipeline.Runner, err error) {
	const mostWorkers = 4096
	if cmd.Flags().Changed("workers") && (f.workers < 1 || f.workers > mostWorkers) {
		return nil, problem.New("--workers %d is out of range; give 1 to %d", f.workers, mostWorkers)
	}
	runner = &pipeline.Runner{Workers: f.workers}
	if !f.quiet {
		runner.Progress, runner.Terminal = cmd.ErrOrStderr(), stderrIsTerminal()
	}
	switch f.executor {
	case "local":
	case "slurm":
		runner.Slurm = new(f.slurm)
		for _, option := range [][2]string{{"--partition=", f.partition}, {"--account=", f.account}, {"--time=", f.limit}} {
			if option[1] != "" {
				runner.Slurm.SbatchArgs = append(runner.Slurm.SbatchArgs, option[0]+option[1])
			}
		}
	default:
		return nil, problem.New("--executor %q does not exist; use local or slurm", f.executor)
	}
	if !f.noCache {
		runner.CacheDir, err = cacheDir(f.cache)
	}
	return runner, err
}

func exactlyOneFile(what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) != 1 || args[0] == "" {
			return fmt.Errorf("%s takes one %s, but got %q", cmd.Name(), what, args)
		}
		return nil
	}
}

func yamlFiles(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	return []string{"yaml", "yml"}, cobra.ShellCompDirectiveFilterFileExt
}

func printJSON[T any](w io.Writer, value T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

package main

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"lorarelay/figures/table"
	"lorarelay/internal/input/problem"
	"lorarelay/pipeline"
	"lorarelay/pipeline/experiment"
	"lorarelay/pipeline/script"
)

func init() { commands = append(commands, newRunCommand) }

func newRunCommand() *cobra.Command {
	var flags runFlags
	var sets []string
	var dryRun bool
	cmd := &cobra.Command{
		Use:   "run FILE.yaml...",
		Short: "Run experiments; each writes its table, figures and report to OUT/NAME/",
		Example: `  lorarelay run floor.yaml
  lorarelay run floor.yaml --set relays.count=4 --set name=four-relays
  lorarelay run floor.yaml --set 'sweep.sensors.jitter=[0s, 1s, 2s]' --dry-run
  lorarelay run big.yaml --executor slurm --cache /shared/cache --slurm-partition short`,
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: yamlFiles,
		RunE: func(cmd *cobra.Command, paths []string) error {
			runner, runnerErr := flags.runner(cmd)
			experiments, loadErr := loadAll(paths, sets)
			if err := errors.Join(runnerErr, loadErr); err != nil {
				return err
			}
			runner.Recipe = script.Recipe(runner)
			work := func() (err error) {
				for i := 0; i < len(experiments) && err == nil; i++ {
					if dryRun {
						err = printDryRun(cmd, runner, experiments[i])
					} else {
						err = runExperiment(cmd, runner, experiments[i], flags.out)
					}
				}
				return err
			}
			if slices.ContainsFunc(experiments, hasRecipe) {
				return guarded(cmd, work)
			}
			return work()
		},
	}
	flags.add(cmd)
	addSetFlag(cmd, &sets)
	cmd.Flags().BoolVar(&dryRun, "dry-run", false, "say what is cached and what would run, and write nothing")
	return cmd
}

// loadAll reads every file before any runs, so that all faults show at once.
func loadAll(paths, sets []string) ([]*experiment.Experiment, error) {
	var experiments []*experiment.Experiment
	var problems []error
	owners := map[string]string{}
	for _, path := range paths {
		e, err := experiment.Load(path, sets...)
		if err == nil {
			folder := strings.ToLower(filepath.Clean(e.Name))
			if owner, taken := owners[folder]; taken {
				err = problem.At(path, 1, "name: %s is named %q too, and one would overwrite the other; give each its own name", owner, e.Name)
			}
			owners[folder] = path
		}
		experiments, problems = append(experiments, e), append(problems, err)
	}
	return experiments, errors.Join(problems...)
}

func hasRecipe(e *experiment.Experiment) bool {
	return slices.ContainsFunc(e.Figures, func(f experiment.Figure) bool { return f.Recipe != "" })
}

func runExperiment(cmd *cobra.Command, runner *pipeline.Runner, e *experiment.Experiment, out string) error {
	results, err := runner.Evaluate(cmd.Context(), e)
	if err != nil {
		return err
	}
	folder := filepath.Join(out, e.Name)
	files, err := runner.Write(cmd.Context(), results, folder)
	if err != nil {
		return err
	}
	w := cmd.OutOrStdout()
	printHead(w, results.Summary())
	if len(e.Points) == 1 {
		printSensors(w, results)
	}
	for _, note := range results.Notes {
		fmt.Fprintln(w, note)
	}
	printWritten(w, folder, files)
	return nil
}

func printSensors(w io.Writer, results *pipeline.Results) {
	if breakdown := results.Breakdown(); breakdown.Len() > 1 {
		printHead(w, breakdown)
	}
	if weakest := results.Weakest(5); weakest.Len() > 0 {
		fmt.Fprintln(w, "The weakest sensors, and the shares of their frames that their best gateway lost:")
		printHead(w, weakest)
	}
}

// printHead keeps a long table from flooding the terminal.
func printHead(w io.Writer, t table.Table) {
	const mostRows = 100
	fmt.Fprintln(w, t.Filter(func(row int) bool { return row < mostRows }))
	if t.Len() > mostRows {
		fmt.Fprintf(w, "… and %d more rows\n", t.Len()-mostRows)
	}
	fmt.Fprintln(w)
}

func printWritten(w io.Writer, folder string, files []string) {
	var names []string
	for _, name := range files {
		if stem, isFigure := strings.CutSuffix(name, ".svg"); isFigure {
			names = append(names, stem+".{svg,png,pdf}")
		} else if extension := filepath.Ext(name); extension != ".png" && extension != ".pdf" {
			names = append(names, name)
		}
	}
	fmt.Fprintf(w, "Wrote %s%c: %s\n", folder, filepath.Separator, strings.Join(names, ", "))
}

func printDryRun(cmd *cobra.Command, runner *pipeline.Runner, e *experiment.Experiment) error {
	states, err := runner.DryRun(cmd.Context(), e)
	if err != nil {
		return err
	}
	printHead(cmd.OutOrStdout(), states)
	points := func(state string) int { return states.Where("state", state).Len() }
	fmt.Fprintf(cmd.OutOrStdout(), "%s: %d of %d points cached, %d would resume, %d would run\n",
		e.Name, points("cached"), states.Len(), points("resume"), points("run"))
	return nil
}

package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"lorarelay/figures/table"
	"lorarelay/internal/input/problem"
	"lorarelay/internal/site"
	"lorarelay/internal/site/report"
	"lorarelay/model/scenario"
	"lorarelay/pipeline"
	"lorarelay/pipeline/experiment"
)

// loadSite reads an experiment that has a plan section, and returns nil for any
// other. The file's own values for what the plan varies need not be valid.
func (f *planFlags) loadSite(cmd *cobra.Command, path string) (e *experiment.Experiment, asWritten bool, err error) {
	eased := []string{"sensors.spreading_factor=7", "sensors.redundancy=0", "sensors.jitter=0"}
	e, faults := experiment.Load(path, f.sets...)
	if asWritten = faults == nil; !asWritten {
		if e, _ = experiment.Load(path, slices.Concat(f.sets, eased)...); e == nil {
			// The other search passes over some faults, and must not take over a site for that.
			other := *f
			if e, _ = other.load(cmd, path); e == nil || e.Plan == nil || f.maxSensors {
				faults = nil
			}
			return nil, false, faults
		}
	}
	if e.Plan == nil || f.maxSensors {
		if e.Plan != nil && !cmd.Flag("target").Changed {
			f.target = e.Plan.Target
		}
		return nil, false, nil
	}
	sets, err := f.asSettings(cmd)
	for i, varies := range []bool{e.Plan.Vary.SpreadingFactor, e.Plan.Vary.Redundancy, e.Plan.Vary.Jitter} {
		if varies && !asWritten {
			sets = append(sets, eased[i])
		}
	}
	if err == nil && sets != nil {
		e, err = experiment.Load(path, slices.Concat(f.sets, sets)...)
	} else if err == nil {
		err = faults
	}
	return e, asWritten, err
}

// asSettings turns the flags that a plan section has keys for into those, and refuses the rest.
func (f *planFlags) asSettings(cmd *cobra.Command) (sets []string, err error) {
	for _, name := range []string{"target", "max-relays", "max-jitter"} {
		if flag := cmd.Flag(name); flag.Changed {
			sets = append(sets, "plan."+strings.ReplaceAll(name, "-", "_")+"="+flag.Value.String())
		}
	}
	for _, name := range []string{"relays", "min-relays", "redundancy", "min-redundancy", "max-redundancy", "jitter", "min-jitter"} {
		if cmd.Flag(name).Changed {
			return nil, problem.New("--%s is for an experiment without a plan section; to hold a setting, give it in the file or with --set, and leave it out of plan.vary", name)
		}
	}
	return sets, nil
}

func (f *planFlags) planSite(cmd *cobra.Command, runner *pipeline.Runner, e *experiment.Experiment, asWritten bool) error {
	result, err := site.Plan(cmd.Context(), runner, e, asWritten)
	if err != nil {
		return err
	}
	written, err := report.New(result)
	if err != nil {
		return err
	}
	files, err := written.Files()
	if err != nil {
		return err
	}
	folder := filepath.Join(f.out, e.Name+"-plan")
	if err := files.WriteTo(folder); err != nil {
		return err
	}
	files.RemoveOthers(folder, report.Outcomes)

	for _, note := range result.Notes {
		fmt.Fprintln(cmd.ErrOrStderr(), note+".")
	}
	if w := cmd.OutOrStdout(); f.asJSON {
		err = printJSON(w, siteReport(written))
	} else {
		fmt.Fprintln(w, written.Summary())
		names := slices.Sorted(maps.Keys(files))
		for i, name := range names {
			if inner, _, nested := strings.Cut(name, "/"); nested {
				names[i] = inner + "/"
			}
		}
		printWritten(w, folder, slices.Compact(names))
	}
	if result.Nearest != nil {
		return errors.Join(err, fmt.Errorf("no design meets the goals, with a target of %s; see %s", table.Short(result.Plan.Target), filepath.Join(folder, "report.html")))
	}
	return err
}

func siteReport(r *report.Report) planReport {
	rows := jsonRows(r.Table())
	for i, d := range r.Listed() {
		rows[i]["gateways"], rows[i]["relay_positions"] = jsonPositions(d.Scenario.Gateways), jsonPositions(report.RelayPositions(d.Scenario))
	}
	if r.Nearest != nil {
		return planReport{Target: r.Plan.Target, Designs: []jsonRow{}, Closest: rows[0], Limits: r.Limits}
	}
	return planReport{Target: r.Plan.Target, Designs: rows}
}

func jsonPositions(positions []scenario.Position) json.RawMessage {
	pairs := make([][2]float64, len(positions))
	for i, at := range positions {
		pairs[i] = [2]float64{at.X, at.Y}
	}
	text, _ := json.Marshal(pairs) // positions are finite
	return text
}

package trace

import (
	"context"
	"fmt"
	"io"
	"maps"
	"slices"

	"lorarelay/figures/table"
	"lorarelay/internal/input/problem"
	"lorarelay/internal/output"
)

// Write puts frames.csv, nodes.csv and the timeline into a folder, all or none.
// The timeline is of the given sensor, or for "" of the unluckiest. It returns
// the files' names, and some lines on what the run came to.
func (r *Run) Write(ctx context.Context, folder, sensor string) (names, summary []string, err error) {
	var chosen int
	if sensor != "" {
		if chosen, err = r.findSensor(sensor); err != nil {
			return nil, nil, err
		}
	}
	accounts, rows, err := r.recount(ctx)
	if err != nil {
		return nil, nil, err
	}
	if sensor == "" {
		chosen = unluckiest(accounts)
	}
	e, err := r.witness(ctx, chosen, accounts[chosen])
	if err != nil {
		return nil, nil, err
	}
	files, err := e.timeline().Files("timeline")
	if err != nil {
		return nil, nil, err
	}
	nodes, err := r.nodes(accounts)
	if err != nil {
		return nil, nil, err
	}
	files["nodes.csv"] = nodes.CSV()
	streams := output.Streams{"frames.csv": func(w io.Writer) error { return r.writeCSV(ctx, w) }}
	if err := output.Files(files).WriteWith(streams, folder); err != nil {
		return nil, nil, err
	}
	return append([]string{"frames.csv"}, slices.Sorted(maps.Keys(files))...), r.summary(accounts, rows, e), nil
}

func (r *Run) summary(accounts []account, rows int, e *episode) []string {
	const spreadsheetRows = 1 << 20
	lost, measurements := 0, r.Scenario.MeasurementsPerRun()
	for _, a := range accounts {
		lost += count(a.lost)
	}
	lines := []string{
		fmt.Sprintf("Run %d lost %d of %s (%s). Runs differ widely, so take the loss rate from lorarelay run.",
			r.Number, lost, problem.Counted(measurements, "measurement"), table.Short(float64(lost)/float64(measurements))),
		e.record(),
	}
	if cause := e.cause(); cause != "" {
		lines = append(lines, cause)
	}
	lines = append(lines, r.Remarks()...)
	if rows >= spreadsheetRows {
		lines = append(lines, fmt.Sprintf("frames.csv has %d rows, which is more than a spreadsheet holds.", rows))
	}
	return lines
}

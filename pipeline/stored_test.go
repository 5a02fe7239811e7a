package pipeline_test

import (
	"slices"
	"testing"

	"lorarelay/figures/table"
	"lorarelay/pipeline"
)

// What a release wrote must open, and mean the same, in every later one.
func TestStoredExperimentAndTableStillOpen(t *testing.T) {
	stored, err := table.Read("testdata/stored/results.csv")
	if err != nil {
		t.Fatal(err)
	}
	now := evaluate(t, pipeline.Runner{}, "testdata/stored/resolved.yaml").Table
	for _, column := range stored.Columns() {
		if !now.Has(column) {
			t.Fatalf("the column %s is gone", column)
		}
	}
	for _, column := range []string{"relays.count", "sensors.redundancy", "redundancy", "frame_ms", "measurements"} {
		if !slices.Equal(now.Texts(column), stored.Texts(column)) {
			t.Errorf("%s is %q, and was %q", column, now.Texts(column), stored.Texts(column))
		}
	}
	// A later engine may draw other random numbers.
	for i := range stored.Len() {
		if was, is := stored.Row(i), now.Row(i); is.Number("mlr_low") > was.Number("mlr_high") || is.Number("mlr_high") < was.Number("mlr_low") {
			t.Errorf("row %d has a loss rate of %g, and had %g", i, is.Number("mlr"), was.Number("mlr"))
		}
	}
}

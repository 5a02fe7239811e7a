package pipeline_test

import (
	"fmt"
	"testing"
	"time"

	"lorarelay/pipeline"
)

// BenchmarkTwoWorkers also runs two separate jobs of one worker at once. That
// shows what the hardware allows, since cores of a shared machine differ.
func BenchmarkTwoWorkers(b *testing.B) {
	e := load(b, "", "relays.count=8", "stop.precision=0.005", "stages=[simulate]")
	seconds := func(workers int) float64 {
		began := time.Now()
		if _, err := (&pipeline.Runner{Workers: workers}).Evaluate(b.Context(), e); err != nil {
			b.Error(err)
		}
		return time.Since(began).Seconds()
	}
	var one, two, separate float64
	for range 2 * b.N {
		one, two = one+seconds(1), two+seconds(2)
		other := make(chan float64)
		go func() { other <- seconds(1) }()
		separate += 1 / (1/seconds(1) + 1/<-other)
	}
	b.ReportMetric(one/two, "x-one-worker")
	b.ReportMetric(one/separate, "x-hardware-allows")
}

// BenchmarkCheapPoints goes from the settings to the CSV, with 32 runs to a point.
func BenchmarkCheapPoints(b *testing.B) {
	for _, points := range []int{1000, 10_000} {
		sets := []string{fmt.Sprintf("sweep.seed={from: 1, to: %d}", points), "duration=1h", "stop.runs=32", "stages=[simulate]"}
		full := b.TempDir()
		evaluate(b, pipeline.Runner{CacheDir: full}, "", sets...)
		for _, cache := range []struct {
			name   string
			folder func() string
		}{{"no-cache", func() string { return "" }}, {"empty-cache", b.TempDir}, {"full-cache", func() string { return full }}} {
			b.Run(fmt.Sprintf("%d/%s", points, cache.name), func(b *testing.B) {
				for b.Loop() {
					evaluate(b, pipeline.Runner{CacheDir: cache.folder()}, "", sets...).Table.CSV()
				}
			})
		}
	}
}

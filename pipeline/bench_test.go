package pipeline_test

import (
	"fmt"
	"testing"

	"lorarelay/pipeline"
)

func BenchmarkWorkersOnOnePoint(b *testing.B) {
	var alone float64
	for _, workers := range []int{1, 2} {
		b.Run(fmt.Sprint(workers), func(b *testing.B) {
			for b.Loop() {
				evaluate(b, pipeline.Runner{Workers: workers}, "", "relays.count=8", "stop.precision=0.01", "stages=[simulate]")
			}
			seconds := b.Elapsed().Seconds() / float64(b.N)
			if workers == 1 {
				alone = seconds
			}
			b.ReportMetric(alone/seconds, "x-one-worker")
		})
	}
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

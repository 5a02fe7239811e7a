package conformance

import (
	"testing"

	"github.com/traefik/yaegi/interp"
	"github.com/traefik/yaegi/stdlib"

	"lorarelay/internal/usergo/interpreter"
)

// BenchmarkLoops times a million passes, lowered and as yaegi alone runs them, with no check and no line to blame.
func BenchmarkLoops(b *testing.B) {
	const start = `package main
import ("math"; "math/rand")
func square(x float64) float64 { return x * x }
func main() {
	sum, values, counts, random := math.Pi, make([]float64, 1000), map[int]int{}, rand.New(rand.NewSource(1))
	twice := func(x float64) float64 { return 2 * x }
	_, _, _, _ = values, counts, random, twice
	for k := 0; k < 1000; k++ { for i := 0; i < len(values); i++ { `
	for _, loop := range []struct{ name, body string }{
		{"arithmetic", "sum += float64(i) * 0.5"},
		{"math", "sum += math.Sqrt(float64(i))"},
		{"slice", "sum += values[i] * values[i]"},
		{"map", "counts[i%100] += i"},
		{"random", "sum += random.Float64()"},
		{"function", "sum += square(float64(i))"},
		{"closure", "sum += twice(float64(i))"},
	} {
		source := start + loop.body + " } }\n}\n"
		b.Run(loop.name+"/lowered", func(b *testing.B) {
			for b.Loop() {
				if err := interpreter.Run(b.Context(), interpreter.Program{Files: []interpreter.File{{Path: "loop.go", Source: source}}}); err != nil {
					b.Fatal(err)
				}
			}
		})
		b.Run(loop.name+"/yaegi", func(b *testing.B) {
			for b.Loop() {
				yaegi := interp.New(interp.Options{})
				if err := yaegi.Use(stdlib.Symbols); err != nil {
					b.Fatal(err)
				}
				if _, err := yaegi.Eval(source); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

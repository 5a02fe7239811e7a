package workbench

import (
	"lorarelay/figures/table"
	"lorarelay/internal/trace"
	"lorarelay/sim"
)

// Trace is lab.Trace.
func (b *Bench) Trace(path string, run int, sets ...string) []sim.Frame {
	return must(b.openTrace(path, run, sets).Frames(b.Context))
}

// TraceTable is lab.TraceTable.
func (b *Bench) TraceTable(path string, run int, sets ...string) table.Table {
	return must(b.openTrace(path, run, sets).Table(b.Context))
}

func (b *Bench) openTrace(path string, run int, sets []string) *trace.Run {
	r := must(trace.Open(b.Context, b.resolve(path), run, trace.AsArgument, sets...))
	b.evaluating.Lock()
	defer b.evaluating.Unlock()
	b.note(r.Remarks())
	return r
}

package pipeline

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"

	"lorarelay/internal/batch"
	"lorarelay/internal/input/problem"
)

const (
	barSteps      = 1000
	plainInterval = 15 * time.Second
)

// progress tells the user how one experiment is coming along.
type progress struct {
	out      io.Writer
	terminal bool
	name     string
	points   int

	sync.Mutex
	bar          *progressbar.ProgressBar
	stage        string
	began, shown time.Time
	steps        int
	waiting      string
	times        []string // of the finished stages
}

func (r *Runner) newProgress(name string, points int) *progress {
	return &progress{out: cmp.Or(r.Progress, io.Discard), terminal: r.Terminal, name: name, points: points}
}

// begin ends the current stage and starts the next.
func (p *progress) begin(stage string) {
	if took := time.Since(p.began); p.stage != "" && took >= 50*time.Millisecond {
		p.times = append(p.times, fmt.Sprintf("%s %.1f s", p.stage, took.Seconds()))
	}
	p.clear()
	p.stage, p.began, p.shown, p.steps = stage, time.Now(), time.Now(), 0
}

func (p *progress) end() {
	if p.begin(""); len(p.times) > 0 {
		fmt.Fprintf(p.out, "%s: %s done (%s)\n", p.name, problem.Counted(p.points, "point"), strings.Join(p.times, ", "))
	}
}

func (p *progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear() // progress is no reason to fail
		p.bar = nil
	}
}

// step counts one point of a stage in which all cost about the same.
func (p *progress) step() {
	p.Lock()
	defer p.Unlock()
	if p.steps++; time.Since(p.shown) > 250*time.Millisecond {
		p.show(p.steps, float64(p.steps)/float64(p.points), false)
	}
}

// simulated follows the simulation, whose total is known better as it goes.
func (p *progress) simulated(state batch.Progress) {
	changed := state.Waiting != p.waiting
	p.waiting = state.Waiting
	p.show(p.points-state.PointsLeft, state.SecondsDone/(state.SecondsDone+state.SecondsLeft), changed)
}

func (p *progress) show(pointsDone int, fraction float64, news bool) {
	if !p.terminal && !news && time.Since(p.shown) < plainInterval {
		return
	}
	p.shown = time.Now()
	text := fmt.Sprintf("%s: %s, %d of %s", p.name, p.stage, pointsDone, problem.Counted(p.points, "point"))
	if p.waiting != "" {
		text += "; " + p.waiting
	} else if fraction > 0 {
		left := time.Duration(float64(time.Since(p.began)) * min((1-fraction)/fraction, 1e6))
		text += fmt.Sprintf(", about %v left", left.Truncate(time.Second)+time.Second)
	}
	if !p.terminal {
		fmt.Fprintln(p.out, text)
		return
	}
	if p.bar == nil {
		p.bar = progressbar.NewOptions(barSteps, progressbar.OptionSetWriter(p.out), progressbar.OptionSetWidth(20),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false), progressbar.OptionShowDescriptionAtLineEnd())
	}
	p.bar.Describe(text)
	_ = p.bar.Set(min(int(fraction*barSteps), barSteps-1)) // a full bar would stop drawing
}

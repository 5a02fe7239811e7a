package pipeline

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"lorarelay/figures/table"
	"lorarelay/internal/input/problem"
	"lorarelay/internal/output/markdown"
	"lorarelay/sim"
)

// inWords tells the result of a point, in Markdown.
func (o *outcome) inWords() string {
	s := o.Scenario
	var sentences []string
	say := func(format string, args ...any) { sentences = append(sentences, fmt.Sprintf(format, args...)) }
	network := fmt.Sprintf("With %s, %s and %s", problem.Counted(s.Sensors.Count, "sensor"), problem.Counted(len(s.Gateways), "gateway"), problem.Counted(s.Relays.Count, "relay"))
	if o.simulated == nil {
		say("%s, nothing was simulated.", network)
	} else {
		e := o.simulated.Estimate
		say("%s, **%s**.", network, lossInWords(e))
		if e.Losses > 0 {
			say("Over %s, the 95 %% interval is %s to %s.", problem.Counted(e.Runs, "run"), percent(e.MLR.Low), percent(e.MLR.High))
		}
		if !o.converged() {
			say("The runs ended before the stop rule was met.")
		}
		if rates := o.sensorMLR(); len(rates) > 1 && e.Losses > 0 {
			worst := slices.Index(rates, slices.MaxFunc(rates, func(a, b sim.Interval) int { return cmp.Compare(a.Value, b.Value) }))
			say("The weakest sensor, %s, loses %s.", markdown.Escape(cmp.Or(o.SensorNames()[worst], "number "+strconv.Itoa(worst+1))), percent(rates[worst].Value))
		}
		if e.MLR.Value < 1 {
			say("A sensor spends %s mJ on sending for each measurement that arrives.", table.Short(e.EnergyMJ.Value))
		}
	}
	if !math.IsNaN(o.refined) {
		say("The refined model puts the loss at %s.", percent(o.refined))
	}
	if years := shortestLife(s, o.profiles); !math.IsNaN(years) {
		say("The first battery is empty after %s years.", digits(years, 2))
	}
	return strings.Join(sentences, "\n") + "\n"
}

func lossInWords(e sim.Estimate) string {
	switch mlr := e.MLR.Value; {
	case mlr == 0:
		return fmt.Sprintf("none of %d measurements was lost, which puts the loss under %s", e.Measurements, percent(e.MLR.High))
	case mlr > 0.2:
		return percent(mlr) + " of the measurements are lost"
	default:
		return fmt.Sprintf("%s of the measurements are lost, or 1 in %s", percent(mlr), digits(1/mlr, 2))
	}
}

func percent(share float64) string { return digits(100*share, 3) + " %" }

// digits rounds to some significant digits, and writes no exponent.
func digits(value float64, count int) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', count, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

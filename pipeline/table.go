package pipeline

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/go-gota/gota/series"

	"lorarelay/figures/table"
	"lorarelay/internal/output"
	"lorarelay/model"
	"lorarelay/pipeline/experiment"
	"lorarelay/sim"
)

type number = func(*outcome) float64

func ofEstimate(field func(*sim.Estimate) float64) number {
	return func(o *outcome) float64 {
		if o.simulated == nil {
			return math.NaN()
		}
		return field(&o.simulated.Estimate)
	}
}

func ofPaper(field func(*model.PaperTerms) float64) number {
	return func(o *outcome) float64 {
		if o.paper == nil {
			return math.NaN()
		}
		return field(o.paper)
	}
}

// numberColumns holds the result columns, and those that only check shows.
var numberColumns = map[string]number{
	"sensors.count": func(o *outcome) float64 { return float64(o.Scenario.Sensors.Count) },
	"relays.count":  func(o *outcome) float64 { return float64(o.Scenario.Relays.Count) },
	"duty_cycle":    func(o *outcome) float64 { return o.Scenario.SensorDutyCycle() },
	"frame_mj":      func(o *outcome) float64 { return o.Scenario.FrameEnergyMJ() },

	"redundancy": func(o *outcome) float64 { return float64(o.Scenario.Sensors.Redundancy) },
	"redundancy_min": func(o *outcome) float64 {
		if o.allocation == nil {
			return math.NaN()
		}
		return float64(o.allocation.Least)
	},
	"frame_ms":       func(o *outcome) float64 { return float64(o.Scenario.FrameTime()) / 1e6 },
	"relay_capacity": func(o *outcome) float64 { return float64(o.Scenario.RelayCapacity()) },
	"redundancy_max": func(o *outcome) float64 { return float64(o.Scenario.MaxRedundancy()) },

	"runs":             ofEstimate(func(e *sim.Estimate) float64 { return float64(e.Runs) }),
	"measurements":     ofEstimate(func(e *sim.Estimate) float64 { return float64(e.Measurements) }),
	"losses":           ofEstimate(func(e *sim.Estimate) float64 { return float64(e.Losses) }),
	"mlr":              ofEstimate(func(e *sim.Estimate) float64 { return e.MLR.Value }),
	"mlr_low":          ofEstimate(func(e *sim.Estimate) float64 { return e.MLR.Low }),
	"mlr_high":         ofEstimate(func(e *sim.Estimate) float64 { return e.MLR.High }),
	"mlr_worst_sensor": ofEstimate(func(e *sim.Estimate) float64 { return e.WorstSensorMLR }),
	"energy_mj":        ofEstimate(func(e *sim.Estimate) float64 { return e.EnergyMJ.Value }),
	"energy_mj_low":    ofEstimate(func(e *sim.Estimate) float64 { return e.EnergyMJ.Low }),
	"energy_mj_high":   ofEstimate(func(e *sim.Estimate) float64 { return e.EnergyMJ.High }),

	"mlp_refined":     func(o *outcome) float64 { return o.refined },
	"mlp_paper":       ofPaper(func(t *model.PaperTerms) float64 { return t.MLP }),
	"p_interference":  ofPaper(func(t *model.PaperTerms) float64 { return t.Interference }),
	"p_fading":        ofPaper(func(t *model.PaperTerms) float64 { return t.Fading }),
	"p_direct":        ofPaper(func(t *model.PaperTerms) float64 { return t.Direct }),
	"p_window":        ofPaper(func(t *model.PaperTerms) float64 { return t.Window }),
	"p_sensor_relay":  ofPaper(func(t *model.PaperTerms) float64 { return t.SensorRelay }),
	"p_drop":          ofPaper(func(t *model.PaperTerms) float64 { return t.Drop }),
	"p_drop_approx":   ofPaper(func(t *model.PaperTerms) float64 { return t.DropApprox }),
	"p_relay_gateway": ofPaper(func(t *model.PaperTerms) float64 { return t.RelayGateway }),
	"p_relay":         ofPaper(func(t *model.PaperTerms) float64 { return t.Relay }),
}

func resultTable(e *experiment.Experiment, outcomes []outcome) table.Table {
	return tableOf(e, outcomes, experiment.ResultColumns()...)
}

// tableOf has the sweep's columns, then the named ones.
func tableOf(e *experiment.Experiment, outcomes []outcome, names ...string) table.Table {
	var columns []series.Series
	for i, key := range e.SweepKeys {
		columns = append(columns, table.Cells(key, collect(outcomes, func(o *outcome) string { return o.SweepValues[i] })))
	}
	for _, name := range names {
		if name == "converged" {
			columns = append(columns, table.Texts(name, collect(outcomes, convergedCell)))
		} else {
			columns = append(columns, table.Numbers(name, collect(outcomes, numberColumns[name])))
		}
	}
	return table.New(columns...)
}

func convergedCell(o *outcome) string {
	if o.simulated == nil {
		return ""
	}
	return strconv.FormatBool(o.converged())
}

func collect[T string | float64](outcomes []outcome, cell func(*outcome) T) []T {
	cells := make([]T, len(outcomes))
	for i := range outcomes {
		cells[i] = cell(&outcomes[i])
	}
	return cells
}

// sensorTable has a row for each sensor of each simulated point with fixed
// positions. It is false if there is none.
func (r *Results) sensorTable() (table.Table, bool) {
	keys, numbers := make([][]string, len(r.experiment.SweepKeys)), output.NewColumns("sensor", "x", "y", "mlr", "mlr_low", "mlr_high")
	for _, o := range r.outcomes {
		for i, mlr := range o.sensorMLR() {
			for k, cell := range o.SweepValues {
				keys[k] = append(keys[k], cell)
			}
			at := o.Scenario.Sensors.Placement.Fixed[i]
			numbers.Add(float64(i+1), at.X, at.Y, mlr.Value, mlr.Low, mlr.High)
		}
	}
	var swept []series.Series
	for k, key := range r.experiment.SweepKeys {
		swept = append(swept, table.Cells(key, keys[k]))
	}
	sensors := numbers.Table(swept...)
	return sensors, sensors.Len() > 0
}

func (o *outcome) sensorMLR() []sim.Interval {
	if o.simulated == nil {
		return nil
	}
	return o.simulated.Tally.SensorMLR(o.Scenario)
}

// Summary is the table cut down to the columns that most readers want.
func (r *Results) Summary() table.Table {
	columns := slices.Clone(r.experiment.SweepKeys)
	for _, name := range []string{"redundancy", "runs", "converged", "mlr", "mlr_low", "mlr_high", "energy_mj", "mlp_paper", "mlp_refined"} {
		if slices.ContainsFunc(r.Table.Texts(name), func(cell string) bool { return cell != "" && cell != "true" }) {
			columns = append(columns, name)
		}
	}
	return r.Table.Select(columns...)
}

// notes gives each of the points' notes once, with how many it holds for.
func notes(outcomes []outcome) []string {
	var distinct []string
	points := map[string]int{}
	for _, o := range outcomes {
		for _, note := range o.notes {
			if points[note]++; points[note] == 1 {
				distinct = append(distinct, note)
			}
		}
	}
	for i, note := range distinct {
		if distinct[i] += "."; points[note] < len(outcomes) {
			distinct[i] = fmt.Sprintf("%s (%d of %d points).", note, points[note], len(outcomes))
		}
	}
	return distinct
}

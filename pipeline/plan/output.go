package plan

import (
	"fmt"
	"maps"

	"lorarelay/figures"
	"lorarelay/figures/table"
	"lorarelay/internal/output"
)

// Table lists the designs or, if there are none, the closest.
func (p *Plan) Table() table.Table {
	if p.Closest != nil {
		return tableOf([]Design{*p.Closest})
	}
	return tableOf(p.Designs)
}

func tableOf(designs []Design) table.Table {
	numbers := output.NewColumns("sensors", "relays", "redundancy", "jitter_s", "energy_mj", "mlr", "mlr_low", "mlr_high", "runs", "mlp_refined")
	for _, d := range designs {
		sensors := d.Scenario.Sensors
		numbers.Add(float64(sensors.Count), float64(d.Scenario.Relays.Count), float64(sensors.Redundancy), sensors.Jitter.Seconds(),
			d.EnergyMJ, d.MLR.Value, d.MLR.Low, d.MLR.High, float64(d.Runs), d.MLP)
	}
	return numbers.Table()
}

// Files returns designs.csv, the trade-off as a figure, and the first design as
// best.yaml with the files that it names. It is empty if there is no design.
func (p *Plan) Files() (map[string][]byte, error) {
	if len(p.Designs) == 0 {
		return map[string][]byte{}, nil
	}
	files, err := p.tradeOff().Files("trade-off")
	if err != nil {
		return nil, err
	}
	best, stop := p.Designs[0], p.experiment.Points[0].Stop
	stop.Runs = best.Runs
	yaml, inputs := p.experiment.With(p.experiment.Name+"-best", best.Scenario, stop).Resolved()
	maps.Copy(files, inputs)
	files["designs.csv"] = p.Table().CSV()
	files["best.yaml"] = fmt.Appendf(nil, "# The best design found for a loss rate of %s.\n"+
		"# stop.runs repeats the runs that confirmed it; unset it when you change the design.\n%s", table.Short(p.Target), yaml)
	return files, nil
}

func (p *Plan) tradeOff() *figures.Figure {
	if p.sensorCounts != nil {
		chart := figures.Chart{X: "sensors", Y: "mlr", XLabel: "Number of sensors", Targets: []float64{p.Target}}
		figure := chart.Draw(tableOf(p.sensorCounts).SortBy("sensors"))
		figure.Panels[0].Title.Text = fmt.Sprintf("The whole interval is under the target up to %d sensors", p.Designs[0].Scenario.Sensors.Count)
		return figure
	}
	var costs []string
	for _, d := range p.Designs {
		costs = append(costs, fmt.Sprintf("r = %d: %.1f mJ a frame", d.Scenario.Sensors.Redundancy, frameEnergy(&d)))
	}
	chart := figures.Chart{X: "relays", Y: "jitter_s", By: []string{"cost"}, XLabel: "Number of relays", YLabel: "Jitter needed (s)"}
	designs := p.Table()
	figure := chart.Draw(designs.With(table.Texts("cost", costs)).SortBy("redundancy"))
	// One design alone would otherwise get negative relays and jitter around it.
	figures.LinearAxis(&figure.Panels[0].X, append(designs.Numbers("relays"), 0, 1)...)
	figures.LinearAxis(&figure.Panels[0].Y, append(designs.Numbers("jitter_s"), 0, 1)...)
	figure.Panels[0].Title.Text = fmt.Sprintf("Designs that lose at most %s with %d sensors", table.Short(p.Target), p.Designs[0].Scenario.Sensors.Count)
	return figure
}

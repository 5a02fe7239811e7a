package sim

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"lorarelay/model/scenario"
)

// Interval is an estimate with its 95 % limits.
type Interval struct{ Value, Low, High float64 }

// Estimate is what the runs of a scenario say about it.
type Estimate struct {
	Runs, LossyRuns      int
	Measurements, Losses int
	// MLR is the measurement loss rate.
	MLR Interval
	// WorstSensorMLR is the loss rate of each run's worst sensor, averaged over runs.
	WorstSensorMLR float64
	// EnergyMJ is E_m, the energy of a frame over 1 − MLR. It is infinite where MLR is 1.
	EnergyMJ Interval
}

// Estimate turns the tally of a scenario into rates.
func (t Tally) Estimate(s scenario.Scenario) Estimate {
	perSensor := s.MeasurementsPerSensor()
	perRun := perSensor * s.Sensors.Count
	mlr, frame := t.rate(perRun, perSensor), s.FrameEnergyMJ()
	return Estimate{
		Runs: int(t.Runs), LossyRuns: int(t.LossyRuns), Measurements: int(t.Runs) * perRun, Losses: int(t.Losses),
		MLR:            mlr,
		WorstSensorMLR: float64(t.WorstSensorLosses) / (float64(t.Runs) * float64(perSensor)),
		EnergyMJ:       Interval{frame / (1 - mlr.Value), frame / (1 - mlr.Low), frame / (1 - mlr.High)},
	}
}

// SensorMLR is each sensor's own loss rate. It is empty unless positions are fixed.
func (t Tally) SensorMLR(s scenario.Scenario) []Interval {
	rates := make([]Interval, len(t.Sensors))
	for i, counts := range t.Sensors {
		rates[i] = counts.rate(s.MeasurementsPerSensor(), s.MeasurementsPerSensor())
	}
	return rates
}

// rate takes the interval over runs, because losses within a run come in
// clusters. It follows the gamma interval of Fay and Feuer (Statistics in
// Medicine 16, 1997): the total is taken as Gamma with the observed variance,
// and the upper limit allows for one bad run that has not been seen yet.
func (c Counts) rate(perRun, perSensor int) Interval {
	runs, total := float64(c.Runs), float64(c.Losses)
	measurements := runs * float64(perRun)
	if c.Runs < 2 {
		return Interval{total / measurements, 0, 1}
	}
	squares := float64(c.Squares[0])*0x1p64 + float64(c.Squares[1])
	widening := studentQuantile(runs-1) / normalQuantile
	variance := max(squares-total*total/runs, 0) * runs / (runs - 1) * widening * widening

	// The unseen run is as bad as the worst so far. While few runs have had a
	// loss that says little, so it starts as one sensor losing everything.
	unseen := max(float64(c.Largest)-total/runs, float64(perSensor)/float64(1+c.LossyRuns))
	interval := Interval{Value: total, High: min(gammaLimit(total+unseen, variance+unseen*unseen, 1), measurements)}
	if total > 0 {
		interval.Low = gammaLimit(total, max(variance, 1), -1)
	}
	return Interval{interval.Value / measurements, interval.Low / measurements, interval.High / measurements}
}

var normalQuantile = distuv.UnitNormal.Quantile(0.975)

func studentQuantile(freedom float64) float64 {
	if z := normalQuantile; freedom >= 30 {
		// Fisher's expansion is within 0.01 % here, and far quicker.
		return z + (z*z*z+z)/(4*freedom) + (5*math.Pow(z, 5)+16*z*z*z+3*z)/(96*freedom*freedom)
	}
	return distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(0.975)
}

// gammaLimit is the lower (side −1) or upper (side 1) 2.5 % point of a Gamma
// distribution, by the cube-root approximation of Wilson and Hilferty.
func gammaLimit(mean, variance, side float64) float64 {
	spread := variance / (9 * mean * mean)
	root := max(0, 1-spread+side*normalQuantile*math.Sqrt(spread))
	return mean * root * root * root
}

package sim

import "fmt"

// LossRate is the loss rate of a scheme of your own, with the 95 % interval that
// an [Estimate] has. Run i lost losses[i] of its measurements[i], which came from
// the given number of sensors. Runs must be independent, as those of [Trace] are;
// the sensors of one run are not. It panics on counts that cannot be.
func LossRate(losses, measurements []int, sensors int) Interval {
	const most = 1<<31 - 1 // so that a count's square fits in a word
	if len(losses) != len(measurements) || sensors < 1 {
		panic(fmt.Errorf("a loss rate needs two counts for each run, and a sensor; got %d losses, %d measurements and %d sensors",
			len(losses), len(measurements), sensors))
	}
	var all Part
	for run, lost := range losses {
		if lost < 0 || lost > measurements[run] || measurements[run] > most {
			panic(fmt.Errorf("a run cannot lose %d of %d measurements; give the losses first, and at most %d measurements", lost, measurements[run], most))
		}
		all.Sensors += uint64(sensors)
		all.Losses.addRun(uint64(lost))
		all.Arrivals.addRun(uint64(measurements[run] - lost))
		all.Measurements.addRun(uint64(measurements[run]))
	}
	if all.Measurements.Losses == 0 {
		panic(fmt.Errorf("%d runs counted no measurement, so there is no loss rate", len(losses)))
	}
	return all.rate()
}

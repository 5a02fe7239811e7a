// Package sim simulates a scenario and estimates its measurement loss rate.
//
// A run places the nodes, lets every sensor send, and counts the measurements
// that reach no gateway. Every random quantity is a hash of the seed, the run,
// what is drawn, the sensor, the frame and the receiver. So whether a receiver
// decodes a frame is a pure function, which need not be evaluated where the
// answer cannot matter, and no order of work can change a result.
//
// Three questions are kept apart, in files named after them: who is on air when
// (traffic), whether a receiver decodes a frame among its rivals (reception),
// and which measurements arrive (delivery). Any network can be delivered by
// time, a stretch of air after another. Two shortcuts give the same numbers
// faster: by sensor, for equal periodic sensors with ideal receivers, and by
// pair, for a short run with one gateway.
//
// A [Worker] turns a [Batch] of runs into one [Tally] per relay count. Tallies
// add up in integers. [Stop] says at which batch to end, and [Tally.Estimate]
// gives the rate with its 95 % interval over runs. [Simulate] does all of this
// on one core; package pipeline does it on many, with a cache. [Trace] shows
// the frames of a single run.
package sim

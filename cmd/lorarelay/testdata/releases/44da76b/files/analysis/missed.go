package main

import "lorarelay/sim"

func missed(frames []sim.Frame) (lost, counted int) {
	for _, f := range frames {
		if f.Counted {
			counted++
			if f.Receptions[0].Outcome != sim.Received {
				lost++
			}
		}
	}
	return lost, counted
}

package field

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"lorarelay/internal/input/problem"
)

const caveat = "Redundancy makes frames longer, so they would collide a little more than this log shows."

// label is the device's name on one short line, with nothing that a terminal would obey.
func (l *Losses) label() string {
	const longest = 60
	label := l.Device
	if l.Name != "" && l.Name != l.Device {
		label = fmt.Sprintf("%.*s (%s)", longest-20, l.Name, l.Device)
	}
	if runes := []rune(label); len(runes) > longest {
		label = string(runes[:longest-1]) + "…"
	}
	return strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return ' '
		}
		return r
	}, label)
}

// worst returns all devices if they are few, and otherwise those that lost the most frames.
func (r *Replay) worst(most int) []*Losses {
	devices := make([]*Losses, len(r.Devices))
	for i := range devices {
		devices[i] = &r.Devices[i]
	}
	if len(devices) <= most {
		return devices
	}
	slices.SortStableFunc(devices, func(a, b *Losses) int { return cmp.Compare(b.Lost[0], a.Lost[0]) })
	return devices[:most]
}

// String lays the replay out for a terminal.
func (r *Replay) String() string {
	const mostDevices = 20
	var paragraphs []string
	for _, device := range r.worst(mostDevices) {
		paragraphs = append(paragraphs, device.describe())
	}
	if len(r.Devices) > mostDevices {
		paragraphs = append(paragraphs, fmt.Sprintf("Of %d devices, these %d lost the most frames; devices.csv and mlr.csv have them all.", len(r.Devices), mostDevices))
	}
	return strings.Join(append(paragraphs, caveat), "\n\n")
}

func (l *Losses) describe() string {
	var lengths []string
	for i, count := range l.burstsByLength() {
		if count > 0 {
			lengths = append(lengths, fmt.Sprintf("%.0f of %s", count, burstLabel(i+1)))
		}
	}
	bursts := "no frame lost"
	if lengths != nil {
		bursts = fmt.Sprintf("bursts by frames lost: %s; longest %d", strings.Join(lengths, ", "), l.longestBurst())
	}
	counts := fmt.Sprintf("%s: %s sent, %d received, %s", l.label(), problem.Counted(int(l.FramesSent), "frame"), l.FramesReceived, problem.Counted(l.Sessions, "session"))
	if !l.showsLoss() {
		return counts + "\nloss cannot be known, since the counter never rises"
	}
	rates := mlrTable([]Losses{*l}).Select("redundancy", "lost", "counted", "mlr", "mlr_independent")
	return fmt.Sprintf("%s\n%s\n%v", counts, bursts, rates)
}

func burstLabel(length int) string {
	if length == redundancies {
		return strconv.Itoa(length) + "+"
	}
	return strconv.Itoa(length)
}

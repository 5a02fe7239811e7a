package field

import (
	"context"
	"io"
	"maps"
	"slices"
	"strings"

	"lorarelay/internal/input"
	"lorarelay/internal/input/problem"
	"lorarelay/internal/input/sheet"
)

const lookedFor = "looked for ChirpStack events with fCnt and devEUI or deviceInfo, The Things Stack events with uplink_message and end_device_ids, " +
	"and a table with the columns device and fcnt"

// A Replay is what redundancy would have saved in a log.
type Replay struct {
	// Devices is in order of EUI, or of name where there is none.
	Devices []Losses `json:"devices"`
	Notes   Notes    `json:"notes"`
}

// ReplayLog reads the uplink events of ChirpStack v3 or v4 or The Things Stack
// v3, or a table of devices and frame counters, gzipped or not. It keeps 16
// bytes of each event.
func ReplayLog(ctx context.Context, path string, options LogOptions) (*Replay, error) {
	file, err := input.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return replayStream(ctx, path, file, options)
}

func replayStream(ctx context.Context, path string, source io.Reader, options LogOptions) (*Replay, error) {
	l, err := readLog(ctx, path, source, options)
	if err != nil {
		return nil, err
	}
	if l.numbered > 0 {
		l.dropBare()
	}
	switch uplinks := l.kinds[uplink] + l.kinds[bare]; {
	case uplinks == 0:
		return nil, problem.At(path, 0, "no uplink found among %s; %s", problem.Counted(l.kinds[other]+l.kinds[join], "event"),
			strings.Join(append([]string{lookedFor + "."}, l.notes...), " "))
	case uplinks > 1 && l.numbered+l.kinds[bare] == 0:
		return nil, problem.At(path, 0, "none of the %d uplinks has a frame counter; keep fCnt or f_cnt when you export the log", uplinks)
	}
	return l.replay(), nil
}

func (l *uplinkLog) dropBare() {
	for _, device := range l.devices {
		device.frames = slices.DeleteFunc(device.frames, func(f frame) bool { return f.kind == bare })
	}
	l.notes.count(l.kinds[bare], "event", "Skipped %s with a counter but no payload or reception, as for a downlink.")
	l.kinds[bare] = 0
}

func (l *uplinkLog) isNewestFirst() bool {
	lead := 0
	for _, device := range l.devices {
		rises, falls := steps(device.frames)
		lead += falls - rises
	}
	return lead > 0
}

func (l *uplinkLog) replay() *Replay {
	replay := &Replay{Notes: l.notes}
	logIsNewestFirst := l.isNewestFirst()
	sharing := map[string]int{}
	for _, device := range l.devices {
		sharing[device.id]++
	}
	var reversed, jumps, restarts, duplicates int
	for _, key := range slices.Sorted(maps.Keys(l.devices)) {
		device := l.devices[key]
		if newestFirst(device.frames, logIsNewestFirst) {
			slices.Reverse(device.frames)
			reversed++
		}
		losses := Losses{Device: device.id, Name: device.name, Bursts: []Bursts{}}
		if sharing[device.id] > 1 {
			losses.Device = key
		}
		for _, frames := range bySession(withoutJoins(sortedByTime(device.frames))) {
			jumps += split(frames, losses.addSession)
		}
		if device.frames = nil; losses.Sessions > 0 {
			losses.setRates()
			replay.Devices = append(replay.Devices, losses)
			restarts, duplicates = restarts+losses.Sessions-1, duplicates+int(losses.Duplicates)
		}
	}
	replay.noteLookalikes()
	if l.notUTF8 > 0 {
		replay.Notes.add("Line %d is not UTF-8 and was read as Windows-1252; if names look wrong, save the log as UTF-8.", l.notUTF8)
	}
	replay.Notes.count(l.kinds[other], "event", "Skipped %s other than uplinks and joins.")
	replay.Notes.count(reversed, "device", "Read the frames of %s as newest first.")
	replay.Notes.count(duplicates, "duplicate", "Left out %s.")
	replay.Notes.count(restarts-jumps, "rejoin", "Found %s; each session is counted on its own, then pooled.")
	if jumps > 0 {
		replay.Notes.add("Took %s of more than %d for a new count, not for losses.", problem.Counted(jumps, "counter jump"), maxGap)
	}
	return replay
}

// noteLookalikes warns of a device under two spellings, each of which would seem to lose the other's frames.
func (r *Replay) noteLookalikes() {
	spellings := map[string]string{}
	for _, l := range r.Devices {
		key := skeleton(l.Device)
		if first, found := spellings[key]; found {
			r.Notes.add("Counted %s and %s as two devices; if they are one, spell them alike.", sheet.Quote(first), sheet.Quote(l.Device))
			return
		}
		spellings[key] = l.Device
	}
}

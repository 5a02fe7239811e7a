package field

import (
	"bytes"
	"slices"

	"lorarelay/figures/table"
)

// Files returns devices.csv, mlr.csv, bursts.csv and the figure replay, by file name.
func (r *Replay) Files() (map[string][]byte, error) {
	files, err := r.figure().Files("replay")
	if err != nil {
		return nil, err
	}
	files["devices.csv"] = r.csv(devicesTable)
	files["bursts.csv"] = r.csv(burstsTable)
	files["mlr.csv"] = r.csv(mlrTable)
	return files, nil
}

// csv tabulates a few devices at a time, since a table takes many times the memory of its text.
func (r *Replay) csv(tabulate func([]Losses) table.Table) []byte {
	var text []byte
	for devices := range slices.Chunk(r.Devices, 500) {
		part := tabulate(devices).CSV()
		if text != nil {
			_, part, _ = bytes.Cut(part, []byte("\n")) // the header
		}
		text = append(text, part...)
	}
	return text
}

func devicesTable(devices []Losses) table.Table {
	var rows deviceRows
	var names []string
	for _, l := range devices {
		names = append(names, l.Name)
		rows.add(l.Device, float64(l.Sessions), float64(l.FramesSent), float64(l.FramesReceived), float64(l.Duplicates), float64(l.longestBurst()))
	}
	return rows.table("sessions", "frames_sent", "frames_received", "duplicates", "longest_burst").With(table.Texts("name", names))
}

func burstsTable(devices []Losses) table.Table {
	var rows deviceRows
	for _, l := range devices {
		for _, b := range l.Bursts {
			rows.add(l.Device, float64(b.Length), float64(b.Count))
		}
	}
	return rows.table("length", "count")
}

// deviceRows builds a table of a device's name and some numbers.
type deviceRows struct {
	devices []string
	columns [][]float64
}

func (d *deviceRows) add(device string, numbers ...float64) {
	if d.columns == nil {
		d.columns = make([][]float64, len(numbers))
	}
	d.devices = append(d.devices, device)
	for i, number := range numbers {
		d.columns[i] = append(d.columns[i], number)
	}
}

func (d *deviceRows) table(headings ...string) table.Table {
	t := table.New(table.Texts("device", d.devices))
	for i, heading := range headings {
		var numbers []float64
		if d.columns != nil {
			numbers = d.columns[i]
		}
		t = t.With(table.Numbers(heading, numbers))
	}
	return t
}

func mlrTable(devices []Losses) table.Table {
	var rows deviceRows
	for _, l := range devices {
		for r := range redundancies {
			rows.add(l.Device, float64(r), float64(l.Lost[r]), float64(l.Counted[r]), l.MLR[r], l.MLRIndependent[r])
		}
	}
	return rows.table("redundancy", "lost", "counted", "mlr", "mlr_independent")
}

package field

import "lorarelay/figures/table"

// Files returns devices.csv, mlr.csv, bursts.csv and the figure replay, by file name.
func (r *Replay) Files() (map[string][]byte, error) {
	files, err := r.figure().Files("replay")
	if err != nil {
		return nil, err
	}
	var devices, bursts deviceRows
	var names []string
	for _, l := range r.Devices {
		names = append(names, l.Name)
		devices.add(l.Device, float64(l.Sessions), float64(l.FramesSent), float64(l.FramesReceived), float64(l.Duplicates), float64(l.longestBurst()))
		for _, b := range l.Bursts {
			bursts.add(l.Device, float64(b.Length), float64(b.Count))
		}
	}
	files["devices.csv"] = devices.table("sessions", "frames_sent", "frames_received", "duplicates", "longest_burst").With(table.Texts("name", names)).CSV()
	files["bursts.csv"] = bursts.table("length", "count").CSV()
	files["mlr.csv"] = mlrTable(r.Devices).CSV()
	return files, nil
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

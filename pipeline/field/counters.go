package field

import (
	"errors"
	"io"
	"math"

	"lorarelay/internal/input/problem"
	"lorarelay/internal/input/sheet"
)

// LogOptions choose the columns of a CSV log, by heading or by number from 1.
// If empty, the usual headings are looked for.
type LogOptions struct{ DeviceColumn, CounterColumn string }

// counterColumns are those of a CSV log. One that is absent reads as empty.
type counterColumns struct{ counter, device, name, session, time sheet.Column }

var (
	absent = sheet.Column{Index: math.MaxInt}

	euiHeadings     = sheet.Quantity{Names: []string{"dev_eui", "device eui", "eui"}, Flag: "--device-column"}
	deviceHeadings  = sheet.Quantity{Names: []string{"device", "device id", "dev id", "dev", "end device", "node", "node id", "sensor", "sensor id"}, Flag: "--device-column"}
	nameHeadings    = sheet.Quantity{Names: []string{"device name", "name"}, Flag: "--device-column"}
	addressHeadings = sheet.Quantity{Names: []string{"dev_addr", "device address"}, Flag: "--device-column"}
	timeHeadings    = sheet.Quantity{Names: []string{"time", "timestamp", "received at", "date time"}}
)

// firstOf returns the column of the first quantity that the table has.
func firstOf(table *sheet.Reader, quantities ...sheet.Quantity) (sheet.Column, error) {
	for _, quantity := range quantities {
		if columns, _ := table.Columns(quantity); len(columns) > 0 {
			return table.Column(quantity)
		}
	}
	return absent, nil
}

func findCounterColumns(table *sheet.Reader, device, counter sheet.Quantity) (c counterColumns, err error) {
	if columns, _ := table.Columns(counter); len(columns) == 0 && counter.Heading == "" {
		return c, problem.At(table.Path, table.Header.Line, "no uplink found; %s; or choose a table's columns with --device-column and --counter-column", lookedFor)
	}
	if c.counter, err = table.Column(counter); err != nil {
		return c, err
	}
	c.device = absent
	if device.Heading == "" {
		if c.device, err = firstOf(table, euiHeadings, deviceHeadings, nameHeadings, addressHeadings); err != nil {
			return c, err
		}
	}
	if c.device.Index == absent.Index {
		if c.device, err = table.Column(device); err != nil {
			return c, err
		}
	}
	if c.device.Index == c.counter.Index {
		return c, problem.At(table.Path, table.Header.Line, "column %d is chosen as both device and counter; choose two columns", c.device.Index+1)
	}
	// These only add detail, so where a choice is unclear there is none.
	optional := func(quantities ...sheet.Quantity) sheet.Column {
		if column, err := firstOf(table, quantities...); err == nil && column.Index != c.device.Index {
			return column
		}
		return absent
	}
	c.name, c.session, c.time = optional(nameHeadings, deviceHeadings), optional(addressHeadings), optional(timeHeadings)
	return c, nil
}

func (l *uplinkLog) readCounters(source io.Reader, options LogOptions) error {
	device := deviceHeadings
	device.Heading = options.DeviceColumn
	counter := sheet.Quantity{
		Names:   []string{"frame counter", "fcnt", "fcnt up", "counter", "frame count", "uplink counter", "seq", "seq no", "sequence", "sequence number"},
		Heading: options.CounterColumn, Flag: "--counter-column",
	}
	table, err := sheet.NewReader(l.path, source, counter, device, euiHeadings, nameHeadings, addressHeadings)
	if err != nil {
		return err
	}
	columns, err := findCounterColumns(table, device, counter)
	if err != nil {
		return err
	}
	var firstAndLast []sheet.Row
	for empty := 0; ; {
		row, err := table.Next()
		switch {
		case errors.Is(err, io.EOF):
			l.notUTF8 = table.NotUTF8
			l.notes.count(empty, "row", "Skipped %s with no frame counter.")
			return table.RefuseSummary(firstAndLast)
		case err != nil:
			return err
		case isBlank(columns.counter.Cell(row)):
			empty++
		default:
			firstAndLast = append(firstAndLast[:min(len(firstAndLast), 1)], row)
			if err := l.addRow(table, row, columns); err != nil {
				return err
			}
		}
	}
}

func (l *uplinkLog) addRow(table *sheet.Reader, row sheet.Row, columns counterColumns) error {
	counter, err := table.Number(row, columns.counter)
	switch {
	case err != nil:
		return err
	case !isCounter(counter):
		return badCounter(l.path, row.Line, columns.counter.Cell(row))
	case columns.device.Cell(row) == "":
		return problem.At(l.path, row.Line, "the cell for the device is empty; fill it in or remove the row")
	}
	e := identify(columns.device.Cell(row), columns.name.Cell(row))
	e.kind, e.counter, e.hasCounter = uplink, uint32(counter), true
	e.session, e.second = columns.session.Cell(row), unixSecond(columns.time.Cell(row))
	return l.add(e, row.Line)
}

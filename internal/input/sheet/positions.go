package sheet

import (
	"lorarelay/internal/input/problem"
	"lorarelay/model/scenario"
)

func coordinate(axis string, others ...string) Quantity {
	names := append([]string{axis}, others...)
	for _, word := range []string{"pos", "position", "coord", "coordinate"} {
		names = append(names, axis+" "+word, word+" "+axis)
	}
	return Quantity{Names: names, Units: Metres}
}

// Positions reads where nodes stand, in metres, from the columns x and y or from
// a table of two columns without a header.
func Positions(path string) ([]scenario.Position, error) {
	x, y := Column{0, 1, coordinate("x", "easting")}, Column{1, 1, coordinate("y", "northing")}
	r, err := Open(path, x.Quantity, y.Quantity)
	if err != nil {
		return nil, err
	}
	if r.HasHeader() {
		if x, err = r.Column(x.Quantity); err != nil {
			return nil, err
		}
		if y, err = r.Column(y.Quantity); err != nil {
			return nil, err
		}
	}
	rows, err := r.All(scenario.MaxSensors, "positions")
	if err != nil {
		return nil, err
	}
	if len(rows) == 0 {
		return nil, problem.At(path, r.Header.Line, "there is no position below the header; add one row of x and y for each node")
	}
	if err := r.RefuseSummary(rows); err != nil {
		return nil, err
	}
	positions := make([]scenario.Position, len(rows))
	for i, row := range rows {
		if !r.HasHeader() && len(row.Cells) != 2 {
			return nil, problem.At(path, row.Line, "without a header a row needs 2 cells, x and y, but this has %d; add a header that names x and y, and write decimals with points", len(row.Cells))
		}
		if positions[i].X, err = r.Number(row, x); err != nil {
			return nil, err
		}
		if positions[i].Y, err = r.Number(row, y); err != nil {
			return nil, err
		}
	}
	return positions, nil
}

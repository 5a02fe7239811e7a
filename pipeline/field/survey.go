package field

import (
	"slices"

	"lorarelay/internal/input/problem"
	"lorarelay/internal/input/sheet"
)

const (
	maxSurveyRows = 1_000_000
	// Far below thermal noise in any LoRa bandwidth, so a lower value is a placeholder.
	weakestRSSIDBm = -200
	// A metre's millionth to beyond the Moon; the fit's sums stay well within range.
	leastDistanceM, greatestDistanceM = 1e-6, 1e9
)

// SurveyOptions say how a survey was taken and saved.
type SurveyOptions struct {
	// PowerDBm is the transmit power during the survey.
	PowerDBm float64
	// DistanceColumn and RSSIColumns choose columns by heading or by number
	// from 1. If empty, the usual headings are looked for.
	DistanceColumn string
	RSSIColumns    []string
}

type reading struct{ distanceM, rssiDBm float64 }

type survey struct {
	readings     []reading
	firstLine    int
	empty, zeros int // cells skipped
}

func (o SurveyOptions) quantities() (distance sheet.Quantity, levels []sheet.Quantity) {
	distance = sheet.Quantity{
		Names: []string{"distance", "dist", "d", "range", "separation", "link distance", "gateway distance", "distance to gateway", "metres", "meters"},
		Units: sheet.Metres, Heading: o.DistanceColumn, Flag: "--distance-column",
	}
	level := sheet.Quantity{
		Names: []string{
			"RSSI", "rss", "signal", "signal strength", "received signal strength", "rx power", "received power", "rx level", "prx", "dbm",
			"mean rssi", "rssi mean", "avg rssi", "rssi avg", "average rssi", "packet rssi",
		},
		Flag: "--rssi-column",
	}
	for _, heading := range o.RSSIColumns {
		level.Heading = heading
		levels = append(levels, level)
	}
	if levels == nil {
		level.Units = map[string]float64{"dbm": 1, "db": 1}
		levels = append(levels, level)
	}
	return distance, levels
}

func readSurvey(path string, options SurveyOptions) (survey, error) {
	distance, levels := options.quantities()
	table, err := sheet.Open(path, append(levels, distance)...)
	if err != nil {
		return survey{}, err
	}
	rows, err := table.All(maxSurveyRows, "rows")
	if err != nil {
		return survey{}, err
	}
	distanceColumn, levelColumns, err := surveyColumns(table, rows, distance, levels)
	if err != nil {
		return survey{}, err
	}
	if err := table.RefuseSummary(rows); err != nil {
		return survey{}, err
	}
	s := survey{firstLine: table.Header.Line}
	for _, row := range rows {
		if err := s.add(table, row, distanceColumn, levelColumns); err != nil {
			return survey{}, err
		}
	}
	return s, nil
}

// surveyColumns takes a table without a header as distance first, readings after.
func surveyColumns(table *sheet.Reader, rows []sheet.Row, distance sheet.Quantity, levels []sheet.Quantity) (distanceColumn sheet.Column, levelColumns []sheet.Column, err error) {
	distanceColumn = sheet.Column{Scale: 1, Quantity: distance}
	if table.HasHeader() || distance.Heading != "" {
		if distanceColumn, err = table.Column(distance); err != nil {
			return distanceColumn, nil, err
		}
	}
	if !table.HasHeader() && levels[0].Heading == "" {
		width := 0
		for _, row := range rows {
			width = max(width, len(row.Cells))
		}
		for i := range width {
			if i != distanceColumn.Index {
				levelColumns = append(levelColumns, sheet.Column{Index: i, Scale: 1, Quantity: levels[0]})
			}
		}
		return distanceColumn, levelColumns, nil
	}
	taken := []int{distanceColumn.Index}
	for _, level := range levels {
		column, err := table.Column(level)
		if err != nil {
			return distanceColumn, nil, err
		}
		if slices.Contains(taken, column.Index) {
			return distanceColumn, nil, problem.At(table.Path, table.Header.Line, "column %d is chosen twice; choose each column once", column.Index+1)
		}
		taken, levelColumns = append(taken, column.Index), append(levelColumns, column)
	}
	return distanceColumn, levelColumns, nil
}

func (s *survey) add(table *sheet.Reader, row sheet.Row, distance sheet.Column, levels []sheet.Column) error {
	if sheet.IsBlank(distance.Cell(row)) {
		s.empty++
		return nil
	}
	distanceM, err := table.Number(row, distance)
	switch {
	case err != nil:
		return err
	case distanceM <= 0:
		return problem.At(table.Path, row.Line, "the distance is %g m, but a path-loss law needs one above zero; correct it or remove the row", distanceM)
	case distanceM < leastDistanceM || distanceM > greatestDistanceM:
		return problem.At(table.Path, row.Line, "a distance of %g m is no radio link; correct it or remove the row", distanceM)
	}
	for i, level := range levels {
		if level.Index >= len(row.Cells) && !table.HasHeader() && level.Heading == "" {
			s.empty += len(levels) - i
			break
		}
		if sheet.IsBlank(level.Cell(row)) {
			s.empty++
			continue
		}
		switch rssi, err := table.Number(row, level); {
		case err != nil:
			return err
		case rssi == 0:
			s.zeros++
		case rssi > 0:
			return problem.At(table.Path, row.Line, "column %d gives an RSSI of %g dBm, but received levels are negative; check the sign, the choice of columns, and that no decimal comma splits a cell", level.Index+1, rssi)
		case rssi < weakestRSSIDBm:
			return problem.At(table.Path, row.Line, "an RSSI of %g dBm is below what any receiver hears; leave the cell empty if nothing was measured", rssi)
		default:
			s.readings = append(s.readings, reading{distanceM, rssi})
		}
	}
	return nil
}

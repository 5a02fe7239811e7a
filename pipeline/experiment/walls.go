package experiment

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"

	"lorarelay/internal/input/problem"
	"lorarelay/internal/input/sheet"
	"lorarelay/internal/output"
	"lorarelay/model/scenario"
)

// walls remember the file that they came from, if any.
type walls struct {
	scenario.Walls
	file *floorFile
}

const (
	wallForms  = "{from: [60, 0], to: [60, 90], material: brick}, with material or loss_db"
	wallsForms = "a list of walls such as " + wallForms + "; {file: walls.csv}; or none"
)

var (
	wallLoss = number(0, 200, "dB")
	material = choice(scenario.Materials()...)

	wallList = listOf(kind[scenario.Wall]{
		parse: parseWall,
		format: func(w scenario.Wall) string {
			return fmt.Sprintf("{from: %s, to: %s, loss_db: %s}", position.format(w.From), position.format(w.To), wallLoss.format(w.LossDB))
		},
		schema: anyOf(
			object(properties{"from": position.schema, "to": position.schema, "material": material.schema}, "from", "to", "material"),
			object(properties{"from": position.schema, "to": position.schema, "loss_db": wallLoss.schema}, "from", "to", "loss_db")),
	}, 0, scenario.MaxWalls, wallsForms)

	wallsKind = orPath(orWord(kind[walls]{
		allowed: strings.TrimSuffix(wallsForms, "; or none"), hasParts: true, parse: parseWalls,
		schema: anyOf(wallList.schema, object(properties{"file": anyText.schema}, "file")),
		format: func(w walls) string {
			if w.file != nil {
				return "{file: " + w.file.reference() + "}"
			}
			return wallList.format(w.Walls)
		},
		cell: func(w walls) string {
			if w.file != nil {
				return "{file: " + w.file.name + "}"
			}
			return wallList.format(w.Walls)
		},
	}, "none", walls{}))
)

// orPath lets a file's name stand alone, as that of a sensor list does.
func orPath(k kind[walls]) kind[walls] {
	parse := k.parse
	k.schema = anyOf(k.schema, schema{Type: "string", Pattern: `\.\w+$`})
	k.parse = func(v *value) (walls, error) {
		if v.shape == scalar && filepath.Ext(v.text) != "" {
			return wallsIn(v)
		}
		return parse(v)
	}
	return k
}

func wallsIn(path *value) (walls, error) {
	file, err := path.table("a table with columns x1, y1, x2, y2, and material or loss_db", readWalls)
	if err != nil {
		return walls{}, err
	}
	return walls{file.walls, file}, nil
}

func parseWalls(v *value) (w walls, err error) {
	switch file := v.get("file"); {
	case len(v.items) > scenario.MaxWalls:
		return w, v.fault("there are more than the limit of %d walls; leave out those that take little", scenario.MaxWalls)
	case file == nil:
		w.Walls, err = wallList.parse(v)
	case len(v.keys) > 1:
		err = v.isNot(wallsForms)
	default:
		return wallsIn(file)
	}
	return w, err
}

func parseWall(v *value) (w scenario.Wall, err error) {
	if err := v.expectKeys(wallForms, []string{"from", "to"}, "material", "loss_db"); err != nil {
		return w, err
	}
	if len(v.keys) != 3 {
		return w, v.fault("a wall needs either material or loss_db; give one, as in {from: [60, 0], to: [60, 90], material: brick}")
	}
	err = cmp.Or(read(v, "from", position, &w.From), read(v, "to", position, &w.To), read(v, "loss_db", wallLoss, &w.LossDB))
	if named := v.get("material"); named != nil && err == nil {
		w.LossDB, err = materialLoss(named)
	}
	if err == nil && w.From == w.To {
		err = v.fault(noLength)
	}
	return w, err
}

const noLength = "the wall ends where it starts; correct one end, or remove it"

func materialLoss(v *value) (float64, error) {
	if v.shape == scalar {
		v = v.withText(strings.NewReplacer(" ", "-", "_", "-").Replace(v.text))
	}
	m, err := material.parse(v)
	if err != nil {
		return 0, v.fault("%v; for any other material, give loss_db", err)
	}
	dB, _ := m.LossDB()
	return dB, nil
}

func wallEnd(axis, number string, words ...string) sheet.Quantity {
	names := []string{axis + number}
	for _, word := range words {
		names = append(names, axis+" "+word, word+" "+axis)
	}
	return sheet.Quantity{Names: names, Units: sheet.Metres}
}

var (
	wallEnds       = []sheet.Quantity{wallEnd("x", "1", "from", "start"), wallEnd("y", "1", "from", "start"), wallEnd("x", "2", "to", "end"), wallEnd("y", "2", "to", "end")}
	lossColumn     = sheet.Quantity{Names: []string{"loss_db", "loss", "wall loss", "attenuation", "db"}, Units: map[string]float64{"db": 1}}
	materialColumn = []string{"material", "wall material", "wall type", "type"}
)

func readWalls(path string) (*floorFile, error) {
	reader, err := sheet.Open(path, wallEnds...)
	if err != nil {
		return nil, err
	}
	if !reader.HasHeader() {
		return nil, problem.At(path, reader.Header.Line, "the table has no header; add a first line such as x1,y1,x2,y2,material")
	}
	r := floorReader{Reader: reader}
	var ends []*sheet.Column
	for _, q := range wallEnds {
		ends = append(ends, r.required(q))
	}
	loss, named, name := r.optional(lossColumn), r.label(materialColumn), r.label([]string{"name", "wall", "label", "id"})
	if loss == nil && named == nil && r.problems == nil {
		return nil, problem.At(path, r.Header.Line, "there is no column for what the walls take; add one named material or loss_db")
	}
	if r.problems != nil {
		return r.result()
	}
	rows, err := r.All(scenario.MaxWalls, "walls")
	if err = cmp.Or(err, r.RefuseSummary(rows)); err != nil {
		return nil, err
	}
	if len(rows) == 0 {
		r.note("there is no wall below the header")
	}
	r.noteUnused(rows, "walls are read for x1, y1, x2, y2, and material or loss_db")
	for i := 0; i < len(rows) && r.more(); i++ {
		subject := fmt.Sprintf("wall %d", i+1)
		if own := text(name, rows[i]); own != "" {
			subject = "wall " + sheet.Quote(own)
		}
		wall, err := r.readWall(rows[i], ends, loss, named)
		r.fail(rows[i], subject, err)
		r.file.walls = append(r.file.walls, wall)
	}
	return r.result()
}

// readWall lets a loss, which may have been measured, overrule a material.
func (r *floorReader) readWall(row sheet.Row, ends []*sheet.Column, loss, named *sheet.Column) (w scenario.Wall, err error) {
	for i, into := range []*float64{&w.From.X, &w.From.Y, &w.To.X, &w.To.Y} {
		if *into, err = r.Number(row, *ends[i]); err != nil {
			return w, err
		}
	}
	switch {
	case w.From == w.To:
		err = problem.New(noLength)
	case text(loss, row) != "":
		var v *value
		if v, err = r.value(loss, row, loss.Cell(row)); err == nil {
			w.LossDB, err = wallLoss.parse(v)
		}
	case text(named, row) != "":
		w.LossDB, err = materialLoss(&value{shape: scalar, text: text(named, row)})
	default:
		err = problem.New("it has neither a material nor a loss_db; fill in one")
	}
	return w, err
}

func wallsCSV(all scenario.Walls) []byte {
	columns := output.NewColumns("x1", "y1", "x2", "y2", "loss_db")
	for _, w := range all {
		columns.Add(w.From.X, w.From.Y, w.To.X, w.To.Y, w.LossDB)
	}
	return columns.Table().CSV()
}

// notes adds to the file's own the first wall that is there twice, as happens
// where rooms are listed one by one.
func (w walls) notes() (notes []string) {
	if w.file != nil {
		notes = append(notes, w.file.notes...)
	}
	numbers := map[[2]scenario.Position]int{}
	for i, wall := range w.Walls {
		if first := numbers[[2]scenario.Position{wall.From, wall.To}]; first > 0 {
			return append(notes, fmt.Sprintf("Walls %d and %d stand in the same place, so a link through them loses both", first, i+1))
		}
		numbers[[2]scenario.Position{wall.From, wall.To}], numbers[[2]scenario.Position{wall.To, wall.From}] = i+1, i+1
	}
	return notes
}

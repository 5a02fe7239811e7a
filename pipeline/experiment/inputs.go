package experiment

import (
	"fmt"
	"path/filepath"
	"strings"

	"lorarelay/figures/table"
	"lorarelay/internal/input/sheet"
	"lorarelay/model/scenario"
)

// inputsFolder is where resolved.yaml finds copies of the files that it names.
const inputsFolder = "inputs/"

// inputs are the files that an experiment names, each read once.
type inputs struct {
	names    map[string]string // by path
	contents map[string][]byte // by name
	fixed    map[string][]scenario.Position
}

func newInputs() *inputs {
	return &inputs{names: map[string]string{}, contents: map[string][]byte{}, fixed: map[string][]scenario.Position{}}
}

// add keeps a file under its base name, numbered if another file has that
// name in any letter case, which some file systems ignore. A workbook's copy is CSV.
func (in *inputs) add(path string, content []byte) {
	if in.names[path] == "" {
		extension := filepath.Ext(path)
		stem := strings.TrimSuffix(filepath.Base(path), extension)
		if strings.EqualFold(extension, ".xlsx") {
			extension = ".csv"
		}
		name := stem + extension
		for n := 2; in.holds(name); n++ {
			name = fmt.Sprintf("%s-%d%s", stem, n, extension)
		}
		in.names[path], in.contents[name] = name, content
	}
}

func (in *inputs) holds(name string) bool {
	for taken := range in.contents {
		if strings.EqualFold(taken, name) {
			return true
		}
	}
	return false
}

func (in *inputs) positions(file *value) (name string, positions []scenario.Position, err error) {
	if file.text == "" {
		return "", nil, file.isNot("the path of a CSV file with columns x and y")
	}
	path := file.path()
	if in.fixed[path] == nil {
		if in.fixed[path], err = sheet.Positions(path); err != nil {
			return "", nil, atReference(file, err)
		}
		var clean strings.Builder
		clean.WriteString("x,y\n")
		for _, p := range in.fixed[path] {
			clean.WriteString(table.Exact(p.X) + "," + table.Exact(p.Y) + "\n")
		}
		in.add(path, []byte(clean.String()))
	}
	return in.names[path], in.fixed[path], nil
}

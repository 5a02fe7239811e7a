package workbench

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"lorarelay/figures"
	"lorarelay/figures/table"
	"lorarelay/internal/output"
)

// Markdown is lab.Markdown.
type Markdown string

// An Output takes what a program shows. Names are safe as file names, and used once.
type Output interface {
	Figure(name string, f *figures.Figure) error
	Data(file string, content []byte) error
	Markdown(text string)
}

// Show is lab.Show.
func (b *Bench) Show(name string, f *figures.Figure) {
	if f == nil {
		panic(errors.New("the figure is nil; make it with figures.Of or Chart.Draw"))
	}
	b.showing.Lock()
	defer b.showing.Unlock()
	check(b.Output.Figure(b.claim(name, ".svg", ".png", ".pdf"), f))
}

// Save is lab.Save.
func (b *Bench) Save(name string, t table.Table) { b.save(name, ".csv", t.CSV()) }

// SaveLaTeX is lab.SaveLaTeX.
func (b *Bench) SaveLaTeX(name string, t table.Table) { b.save(name, ".tex", []byte(t.LaTeX())) }

func (b *Bench) save(name, extension string, content []byte) {
	b.showing.Lock()
	defer b.showing.Unlock()
	check(b.Output.Data(b.claim(name, extension)+extension, content))
}

// Table is lab.Table.
func (b *Bench) Table(t table.Table) { b.Write(Markdown(t.Markdown())) }

// Write is lab.Write.
func (b *Bench) Write(text Markdown) {
	b.showing.Lock()
	defer b.showing.Unlock()
	b.Output.Markdown(string(text))
}

// claim returns a name without its extension, once it is sure to be a new file
// in the output folder on any system.
func (b *Bench) claim(name string, extensions ...string) string {
	const longest = 200
	if extension := filepath.Ext(name); slices.Contains(extensions, extension) {
		name = strings.TrimSuffix(name, extension)
	}
	if !filepath.IsLocal(name) || name[0] == '.' || len(name) > longest ||
		strings.ContainsAny(name, `/\:*?"<>|`) || strings.ContainsFunc(name, unicode.IsControl) {
		panic(fmt.Errorf("%q cannot name a file in the output folder; use a short name with no folder, such as \"loss-by-relays\"", name))
	}
	key := strings.ToLower(name) + extensions[0]
	if slices.Contains(b.names, key) {
		panic(fmt.Errorf("the name %q is taken, and its file would be lost; give each its own name", name))
	}
	b.names = append(b.names, key)
	return name
}

// Folder is the Output of a script: it writes files there, and prints the rest.
type Folder string

// Figure implements Output.
func (folder Folder) Figure(name string, f *figures.Figure) error {
	files, err := f.Files(name)
	if err != nil {
		return err
	}
	return folder.write(files, name+".svg, .png and .pdf")
}

// Data implements Output.
func (folder Folder) Data(file string, content []byte) error {
	return folder.write(output.Files{file: content}, file)
}

// Markdown implements Output.
func (Folder) Markdown(text string) { fmt.Print(strings.TrimRight(text, "\n"), "\n\n") }

func (folder Folder) write(files output.Files, names string) error {
	if err := files.WriteTo(string(folder)); err != nil {
		return err
	}
	fmt.Println("Wrote", filepath.Join(string(folder), names))
	return nil
}

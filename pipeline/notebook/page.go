package notebook

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"reflect"
	"strings"
	"sync"

	"lorarelay/figures"
	"lorarelay/figures/table"
	"lorarelay/internal/output/markdown"
	"lorarelay/internal/usergo/workbench"
)

// A page gathers the document and its files as the notebook runs.
type page struct {
	texts   []string
	formats []string // of figures
	// stdout is a real file, so that cells can hand os.Stdout to any writer.
	stdout *os.File

	mutex    sync.Mutex
	printed  int64 // how much of stdout is on the page
	document strings.Builder
	files    map[string][]byte
}

func (p *page) symbols() map[string]reflect.Value {
	return map[string]reflect.Value{
		"Text":  reflect.ValueOf(func(i int) { p.write(p.texts[i]) }),
		"Value": reflect.ValueOf(func(value any) { p.write(inline(value)) }),
	}
}

// write adds text, after whatever has been printed since the last.
func (p *page) write(text string) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	printed, _ := io.ReadAll(io.NewSectionReader(p.stdout, p.printed, math.MaxInt64-p.printed)) // a cell may have closed it
	p.printed += int64(len(printed))
	if output := strings.Trim(strings.ToValidUTF8(string(printed), "\uFFFD"), "\n"); strings.TrimSpace(output) != "" {
		p.document.WriteString(apart(markdown.Code("text", output)))
	}
	p.document.WriteString(text)
}

func apart(block string) string { return "\n\n" + block + "\n\n" }

func (p *page) Markdown(text string) { p.write(apart(text)) }

func (p *page) Figure(name string, f *figures.Figure) error {
	for _, format := range p.formats {
		content, err := f.Render(format)
		if err != nil {
			return err
		}
		p.files["figures/"+name+"."+format] = content
	}
	p.Markdown(markdown.Image(name, "figures/"+name+".svg"))
	return nil
}

func (p *page) Data(file string, content []byte) error {
	p.files["data/"+file] = content
	return nil
}

// inline writes the value of {{ expression }}.
func inline(value any) string {
	switch v := value.(type) {
	case workbench.Markdown:
		return string(v)
	case table.Table:
		return apart(v.Markdown())
	case *figures.Figure:
		panic(errors.New("a figure is no inline value; pass it to lab.Show in a cell"))
	case fmt.Stringer, error:
		return markdown.Escape(fmt.Sprint(v))
	}
	switch v := reflect.ValueOf(value); v.Kind() {
	case reflect.Float32, reflect.Float64:
		return number(v.Float())
	case reflect.Slice, reflect.Array:
		items := make([]string, v.Len())
		for i := range items {
			items[i] = inline(v.Index(i).Interface())
		}
		return strings.Join(items, ", ")
	case reflect.Func, reflect.Chan, reflect.Pointer:
		panic(fmt.Errorf("a %s has no text to show; call the function, or pick a number or a string", v.Kind()))
	}
	return markdown.Escape(fmt.Sprint(value))
}

// number spells out what a table leaves empty, which would be a silent gap in a sentence.
func number(value float64) string {
	switch {
	case math.IsNaN(value):
		return "n/a"
	case math.IsInf(value, 1):
		return "∞"
	case math.IsInf(value, -1):
		return "−∞"
	}
	return table.Short(value)
}

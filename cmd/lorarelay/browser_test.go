package main

import (
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const browserNotebook = "# A page\n\n```go\n" +
	`t := table.New(table.Numbers("x", []float64{1, 2}), table.Numbers("y", []float64{3, 4}))
lab.Show("f", figures.Chart{X: "x", Y: "y"}.Draw(t))
` + "```\n\n{{ `<script>document.title = 'ran'</script>` }}\n\n```math\n\\frac{a}{b}\n```\n"

// The page forbids scripts, so one in a frame around it does the measuring.
const probe = `<!doctype html><iframe src="page.html" width="900" height="900"></iframe><pre></pre><script>
onload = () => {
  const page = frames[0].document, box = element => element.getBoundingClientRect();
  const [top, bottom] = page.querySelector("mfrac").children;
  document.querySelector("pre").textContent = [
    "title=" + page.title,
    "scripts=" + page.scripts.length,
    "asText=" + page.body.innerText.includes("<script>"),
    "figures=" + [...page.images].filter(image => image.naturalWidth > 100).length,
    "stacked=" + (box(top).bottom <= box(bottom).top && box(top).height > 0),
    "fetched=" + page.querySelectorAll("link[href], [src]:not([src^='data:'])").length,
  ].join(" ");
};
</script>`

func TestHTMLStandsAloneInChromium(t *testing.T) {
	d := newDesk(t, map[string]string{"n.md": browserNotebook})
	d.run("lorarelay", "render", "n.md", "--html")
	if got, want := inChromium(d, "out/n/n.html", probe), "title=A page scripts=0 asText=true figures=1 stacked=true fetched=0"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

const (
	oddSite    = "description: <h1>mine</h1>\nsensors: {list: s.csv, redundancy: 0}\nplan: {target: 20%, vary: [gateways], sites: {file: at.csv}}\n"
	oddSensors = "name,group,x,y\n<script>document.title='ran'</script>,<b>g</b>,160,0\n![a](b.png) | **c** $x$,<b>g</b>,170,0\n"
	oddSites   = "name,x,y\n<img src=x>,100,0\n"

	// The frame is as wide as the print on a sheet of A4.
	planProbe = `<!doctype html><iframe src="page.html" width="700" height="5000"></iframe><pre></pre><script>
onload = () => {
  const page = frames[0].document, text = page.body.innerText;
  document.querySelector("pre").textContent = [
    "title=" + page.title,
    "injected=" + page.querySelectorAll("script, b, math, td img, td strong, h1 ~ h1").length,
    "asText=" + ["<script>document.title='ran'<", "![a](b.png) | **c** $x$", "<img src=x>", "<h1>mine</h1>"].every(name => text.includes(name)),
    "maps=" + [...page.images].filter(image => image.naturalWidth > 100).length,
    "tooWide=" + [page.documentElement, ...page.querySelectorAll("table")].filter(e => e.scrollWidth > e.clientWidth).length,
    "fetched=" + page.querySelectorAll("link[href], [src]:not([src^='data:'])").length,
  ].join(" ");
};
</script>`
)

func TestAPlansPageKeepsNamesAsTextInChromium(t *testing.T) {
	d := newDesk(t, map[string]string{"odd.yaml": oddSite, "s.csv": oddSensors, "at.csv": oddSites})
	d.run("lorarelay", "plan", "odd.yaml")
	if got, want := inChromium(d, "out/odd-plan/report.html", planProbe), "title=Radio plan: odd injected=0 asText=true maps=1 tooWide=0 fetched=0"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// inChromium is what a probe says of a page that has no other file beside it.
func inChromium(d desk, page, probe string) string {
	if _, err := exec.LookPath("chromium"); err != nil {
		d.Skip("chromium is not installed")
	}
	d.write("alone/probe.html", probe)
	d.write("alone/page.html", d.read(page))
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
		"--disable-sync", "--user-data-dir=" + d.TempDir(), "--allow-file-access-from-files", "--dump-dom",
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // Chromium does not start as root otherwise
	}
	address := url.URL{Scheme: "file", Path: filepath.ToSlash(filepath.Join(d.folder, "alone", "probe.html"))}
	_, said, _ := strings.Cut(d.run("chromium", append(args, address.String())...), "<pre>")
	said, _, _ = strings.Cut(said, "</pre>")
	return said
}

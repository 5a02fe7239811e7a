package main

import (
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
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
	if _, err := exec.LookPath("chromium"); err != nil {
		t.Skip("chromium is not installed")
	}
	d := newDesk(t, map[string]string{"n.md": browserNotebook, "alone/probe.html": probe})
	d.run("lorarelay", "render", "n.md", "--html")
	d.write("alone/page.html", d.read("out/n/n.html"))

	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
		"--disable-sync", "--user-data-dir=" + t.TempDir(), "--allow-file-access-from-files", "--dump-dom",
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // Chromium does not start as root otherwise
	}
	address := url.URL{Scheme: "file", Path: filepath.ToSlash(filepath.Join(d.folder, "alone", "probe.html"))}
	got := regexp.MustCompile(`<pre>.*</pre>`).FindString(d.run("chromium", append(args, address.String())...))
	if want := "<pre>title=A page scripts=0 asText=true figures=1 stacked=true fetched=0</pre>"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

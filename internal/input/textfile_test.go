package input

import (
	"strings"
	"testing"

	"lorarelay/internal/input/problem"
	"lorarelay/internal/testkit"
)

func readBack(t *testing.T, content string) (string, error) {
	return Read(testkit.Saved(t, "file", content), 1<<20)
}

func TestEverySavedFormGivesTheSameText(t *testing.T) {
	for name, content := range map[string]string{
		"UTF-8":            "aé\nb",
		"BOM":              "\xef\xbb\xbfaé\nb",
		"CRLF":             "aé\r\nb",
		"CR":               "aé\rb",
		"Windows-1252":     "a\xe9\nb",
		"UTF-16 LE":        "\xff\xfea\x00\xe9\x00\r\x00\n\x00b\x00",
		"UTF-16 BE":        "\xfe\xff\x00a\x00\xe9\x00\n\x00b",
		"UTF-16 LE no BOM": "a\x00\xe9\x00\n\x00b\x00",
		"UTF-16 BE no BOM": "\x00a\x00\xe9\x00\n\x00b",
	} {
		if got, err := readBack(t, content); err != nil || got != "aé\nb" {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for want, content := range map[string]string{
		"not a text file": "PK\x03\x04\x14\x00\x00\x00\x08",
		"limit of 1 MB":   strings.Repeat("a", 1<<20+1),
	} {
		if _, err := readBack(t, content); !problem.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestMixedEncodings(t *testing.T) {
	for raw, want := range map[string]string{
		"Größe \xe9":         "Größe é",
		"\x84Gr\xfc\xdf\x93": "„Grüß“", // its last two bytes happen to be valid UTF-8
	} {
		if got := ToUTF8([]byte(raw)); got != want {
			t.Errorf("%q is read as %q, want %q", raw, got, want)
		}
	}
}

func TestOtherCodePagesAreNamed(t *testing.T) {
	for line, want := range map[string]string{
		"name: \xce\xc2\xb6\xc8\xb4\xab\xb8\xd0\xc6\xf7":         "looks like GBK",
		"name: \x89\xb7\x93\x78\x83\x5a\x83\x93\x83\x54\x81\x5b": "Shift JIS",
		"name: \xe4\xe0\xf2\xf7\xe8\xea\xe8":                     "Windows-1251",
		"name: \x84Gr\xfc\xdf\x93 und Gr\xf6\xdfe":               "Windows-1252; if",
	} {
		if got := CodePageDoubt([]byte(line)); !strings.Contains(got, want) {
			t.Errorf("%q: got %q, want %q", line, got, want)
		}
	}
}

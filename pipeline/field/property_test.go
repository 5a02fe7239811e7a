package field

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

// A logLine is an uplink as a log shows it, or some other event.
type logLine struct {
	counter, second int
	other           string
}

// A truth is what a device really did, as far as its received frames can show.
type truth struct {
	sessions      int
	lost, counted [redundancies]int64
}

// drawHistory makes sessions of a periodic device, some short, with losses alone and in bursts.
func drawHistory(random *rand.Rand) (lines []logLine, want truth) {
	second, period := 1_740_000_000, []int{60, 300, 3600}[random.IntN(3)]
	want.sessions = 1 + random.IntN(3)
	for n := range want.sessions {
		received, first := make([]bool, []int{4, 20, 150}[random.IntN(3)]+random.IntN(10)), random.IntN(3)
		if n == 0 {
			first = []int{0, 40, 1000}[random.IntN(3)]
		}
		if n == 0 && len(received) > 100 && random.IntN(2) == 0 {
			first = 65500 // it wraps
		}
		lossRate, outage := 0.4*random.Float64(), 0
		for k := range received {
			if outage--; random.IntN(200) == 0 {
				outage = random.IntN(60)
			}
			// Sessions from 0 share frame 2, or nothing could tell them from one.
			if received[k] = k == 0 || first+k == 2 || k == len(received)-1 || outage < 0 && random.Float64() > lossRate; received[k] {
				lines = append(lines, logLine{counter: (first + k) % 65536, second: second + random.IntN(3)})
			}
			second += period
		}
		second += random.IntN(2) * 86400
		for r := range redundancies {
			for k := 0; k+r < len(received); k++ {
				if want.counted[r]++; !slices.Contains(received[k:k+r+1], true) {
					want.lost[r]++
				}
			}
		}
	}
	return lines, want
}

type disturbance func(*rand.Rand, []logLine) []logLine

func duplicated(random *rand.Rand, lines []logLine) (out []logLine) {
	for _, l := range lines {
		for out = append(out, l); random.IntN(5) == 0; {
			out = append(out, l)
		}
	}
	return out
}

func withOtherEvents(random *rand.Rand, lines []logLine) (out []logLine) {
	others := []string{
		`app/1/device/a1/command/down {"devEui":"00000000000000a1","confirmed":false,"fPort":10,"data":"AQ=="}`,
		`{"devEUI":"00000000000000a1","fCnt":7000}`, `{"devEUI":"00000000000000a1","fCnt":3,"acknowledged":true}`,
		`{"deviceInfo":{"devEui":"00000000000000a1"},"margin":5}`, `connection lost`,
	}
	for _, l := range lines {
		if out = append(out, l); random.IntN(10) == 0 {
			out = append(out, logLine{other: others[random.IntN(len(others))]})
		}
	}
	return out
}

func reversed(_ *rand.Rand, lines []logLine) []logLine {
	slices.Reverse(lines)
	return lines
}

func shuffled(random *rand.Rand, lines []logLine) []logLine {
	random.Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
	return lines
}

// withWrongClock has one gateway, which heard some frames first, off by an hour, a day or years.
func withWrongClock(random *rand.Rand, lines []logLine) []logLine {
	offset, share := []int{3600, 86400, 200_000_000}[random.IntN(3)]*(1-2*random.IntN(2)), 0.5*random.Float64()
	for i := range lines {
		if random.Float64() < share {
			lines[i].second += offset
		}
	}
	return lines
}

func inOrderOfTime(_ *rand.Rand, lines []logLine) []logLine {
	slices.SortStableFunc(lines, func(a, b logLine) int { return a.second - b.second })
	return lines
}

func untimed(_ *rand.Rand, lines []logLine) []logLine {
	for i := range lines {
		lines[i].second = 0
	}
	return lines
}

// saveInFiles cuts the log into files, and returns them in any order.
func saveInFiles(t *testing.T, random *rand.Rand, folder string, lines []logLine, files int) (paths []string) {
	for part := range slices.Chunk(lines, (len(lines)+files-1)/files) {
		text := []byte("{}\n")
		for _, l := range part {
			moment := ""
			if l.second != 0 {
				moment = time.Unix(int64(l.second), 0).UTC().Format(time.RFC3339)
			}
			if text = append(text, l.other...); l.other == "" {
				text = fmt.Appendf(text, `{"time":%q,"deviceInfo":{"devEui":"00000000000000a1"},"fCnt":%d,"fPort":1}`, moment, l.counter)
			}
			text = append(text, '\n')
		}
		paths = append(paths, filepath.Join(folder, fmt.Sprint(len(paths))))
		if err := os.WriteFile(paths[len(paths)-1], text, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	random.Shuffle(len(paths), func(i, j int) { paths[i], paths[j] = paths[j], paths[i] })
	return paths
}

// A wrong answer must name a doubt. So that doubting everything cannot pass, a
// share must be true, and most clean logs must raise none.
func TestTheAnswerIsTrueOrNamesItsDoubt(t *testing.T) {
	seeds, folder := 80, t.TempDir()
	for name, c := range map[string]struct {
		disturbances []disturbance
		files        int
		leastTrue    float64
	}{
		"clean":                   {nil, 1, 0.98},
		"copies and other events": {[]disturbance{duplicated, withOtherEvents}, 1, 0.98},
		"newest first, in files":  {[]disturbance{duplicated, reversed}, 4, 0.98},
		"shuffled, in files":      {[]disturbance{duplicated, withOtherEvents, shuffled}, 3, 0.98},
		"wrong clock":             {[]disturbance{withWrongClock}, 1, 0.85},
		"wrong clock and copies":  {[]disturbance{duplicated, withWrongClock, withOtherEvents}, 1, 0.75},
		"wrong clock, in files":   {[]disturbance{withWrongClock}, 3, 0.85},
		"sorted by a wrong clock": {[]disturbance{withWrongClock, inOrderOfTime}, 1, 0.5},
		"wrong clock, shuffled":   {[]disturbance{duplicated, withWrongClock, shuffled}, 2, 0},
		"no times":                {[]disturbance{duplicated, untimed}, 1, 0.85},
		"no times, in files":      {[]disturbance{untimed}, 3, 1. / 3},
		"no times, shuffled":      {[]disturbance{duplicated, untimed, shuffled}, 1, 0},
	} {
		right, doubted := 0, 0
		for seed := range uint64(seeds) {
			random := rand.New(rand.NewPCG(seed, 5))
			lines, want := drawHistory(random)
			for _, disturb := range c.disturbances {
				lines = disturb(random, lines)
			}
			got, err := ReplayLogs(context.Background(), saveInFiles(t, random, folder, lines, c.files), LogOptions{})
			if err != nil {
				t.Fatal(err)
			}
			d, doubts := got.Devices[0], strings.Contains(strings.Join(got.Notes, " "), "In doubt")
			if doubts {
				doubted++
			}
			if (truth{d.Sessions, d.Lost, d.Counted}) == want {
				right++
			} else if !doubts {
				t.Errorf("%s, seed %d: want %v, got %+v and %q", name, seed, want, d, got.Notes)
			}
		}
		t.Logf("%s: %d of %d true, %d doubted", name, right, seeds, doubted)
		if float64(right) < c.leastTrue*float64(seeds) || c.disturbances == nil && doubted > seeds/3 {
			t.Errorf("%s: of %d answers, %d are true and %d doubted", name, seeds, right, doubted)
		}
	}
}

package field

import (
	"bytes"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat/distuv"
)

var update = flag.Bool("update", false, "write the files in examples/field again")

// A site draws readings as the simulator does: mean power, times shadowing once
// for each link, times fading for each frame.
type site struct{ exponent, lossAt1mDB, shadowingDB, nakagamiM float64 }

func (s site) draw(seed uint64, distances []float64, each int) []reading {
	random := rand.New(rand.NewPCG(seed, 1))
	fading := distuv.Gamma{Alpha: s.nakagamiM, Beta: s.nakagamiM, Src: random}
	var readings []reading
	for _, distance := range distances {
		meanDBm := 14 - s.lossAt1mDB - 10*s.exponent*math.Log10(distance) + s.shadowingDB*random.NormFloat64()
		for range each {
			readings = append(readings, reading{distance, meanDBm + 10*math.Log10(fading.Rand())})
		}
	}
	return readings
}

func exampleSurvey() []byte {
	text := []byte("# Synthetic, not measured: 14 dBm, 68 dB of loss at 1 m, exponent 3.6, shadowing 3 dB, Nakagami m = 1.5.\nDistance [m],RSSI (dBm)\n")
	for _, r := range (site{3.6, 68, 3, 1.5}).draw(2, []float64{3, 4, 6, 8, 10, 13, 16, 20, 25, 30, 40, 50}, 25) {
		text = fmt.Appendf(text, "%g,%.0f\n", r.distanceM, r.rssiDBm)
	}
	return text
}

// exampleLog is ChirpStack v4 events of two devices. Each loses a frame with one
// probability after a received frame, and with another after a lost one.
func exampleLog() []byte {
	random := rand.New(rand.NewPCG(1, 2))
	devices := []struct {
		name                     string
		afterReceived, afterLost float64
		lost                     bool
	}{{"synthetic-hall", 0.2, 0.2, false}, {"synthetic-cellar", 0.08, 0.68, false}}
	var text []byte
	for counter := range 200 {
		moment := time.Date(2025, 1, 1, 0, 5*counter, 0, 0, time.UTC).Format(time.RFC3339)
		for i := range devices {
			d, chance := &devices[i], devices[i].afterReceived
			if d.lost {
				chance = d.afterLost
			}
			if d.lost = random.Float64() < chance; !d.lost {
				text = fmt.Appendf(text, `{"time":%q,"deviceInfo":{"deviceName":%q,"devEui":"%016x"},"fCnt":%d,"fPort":1}`+"\n", moment, d.name, 0xa1+i, counter)
			}
		}
	}
	return text
}

func TestExamplesComeFromTheirGenerator(t *testing.T) {
	for name, want := range map[string][]byte{"survey.csv": exampleSurvey(), "uplinks.ndjson": exampleLog()} {
		path := filepath.Join("..", "..", "examples", "field", name)
		if *update {
			if err := os.WriteFile(path, want, 0o666); err != nil {
				t.Fatal(err)
			}
		}
		if got, err := os.ReadFile(path); err != nil || !bytes.Equal(got, want) {
			t.Errorf("%s differs from its generator (error %v); run this test with -update", name, err)
		}
	}
}

package field

import (
	"bufio"
	"fmt"
	"io"
	"runtime"
	"testing"
)

// streamedLog writes events as they are read, so that the log itself takes no memory.
func streamedLog(header, format string, events, devices int) io.Reader {
	reader, writer := io.Pipe()
	go func() {
		buffered := bufio.NewWriter(writer)
		fmt.Fprint(buffered, header)
		for i := range events {
			fmt.Fprintf(buffered, format, i%devices, i/devices*5/4)
		}
		writer.CloseWithError(buffered.Flush())
	}()
	return reader
}

// BenchmarkReplay reports the time per event, which should not grow with the
// log, and all the memory that the process has taken from the system so far.
func BenchmarkReplay(b *testing.B) {
	const chirpStack = `{"time":"2025-01-01T00:00:00Z","deviceInfo":{"deviceName":"door","devEui":"%016x"},"devAddr":"01020304","fCnt":%d,"fPort":1,` +
		`"data":"AAECAw==","rxInfo":[{"gatewayId":"0102030405060708","rssi":-101,"snr":4.5}],"txInfo":{"frequency":868100000}}` + "\n"
	for _, c := range []struct {
		name, header, format string
		events, devices      int
	}{
		{"json", "", chirpStack, 10_000, 100}, {"json", "", chirpStack, 100_000, 100}, {"json", "", chirpStack, 1_000_000, 100},
		{"csv", "device,fcnt\n", "node-%d,%d\n", 1_000_000, 100}, {"json", "", chirpStack, 1_000_000, 1},
	} {
		b.Run(fmt.Sprintf("%s/events=%d/devices=%d", c.name, c.events, c.devices), func(b *testing.B) {
			for b.Loop() {
				replay, err := replayStream(streamedLog(c.header, c.format, c.events, c.devices))
				if err != nil || replay.Devices[0].FramesReceived != int64(c.events/c.devices) {
					b.Fatalf("got %v, error %v", replay, err)
				}
			}
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*c.events), "ns/event")
			b.ReportMetric(float64(memory.Sys)/1e6, "peak-MB")
		})
	}
}

func TestAJumpAllocatesNothingForItsLength(t *testing.T) {
	allocated := func(jump int) uint64 {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		if _, err := replayText(counterTable([]int{1, 2, jump})); err != nil {
			t.Fatal(err)
		}
		runtime.ReadMemStats(&after)
		return after.TotalAlloc - before.TotalAlloc
	}
	if short, wild := allocated(4), allocated(2_000_000_000); wild > short+1<<20 {
		t.Errorf("a wild jump took %d bytes, a short one %d", wild, short)
	}
}

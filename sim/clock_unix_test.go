//go:build unix

package sim

import (
	"syscall"
	"time"
)

// processorTime is what the benchmarks' rates go by, so that other work on the
// machine hardly moves them.
func processorTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it cannot fail for the process itself
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

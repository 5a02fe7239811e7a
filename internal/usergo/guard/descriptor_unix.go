//go:build unix

package guard

import (
	"os"
	"os/exec"
	"syscall"
)

// passOn lets the child inherit a file, and returns its descriptor there.
func passOn(child *exec.Cmd, file *os.File) (uintptr, error) {
	const firstExtra = 3
	child.ExtraFiles = []*os.File{file}
	return firstExtra, nil
}

func inherited(descriptor uintptr) *os.File {
	syscall.CloseOnExec(int(descriptor))
	return os.NewFile(descriptor, "/dev/stderr")
}

package guard

import (
	"os"
	"os/exec"
	"syscall"
)

// passOn lets the child inherit a file, and returns its handle there.
func passOn(child *exec.Cmd, file *os.File) (uintptr, error) {
	handle := syscall.Handle(file.Fd())
	child.SysProcAttr = &syscall.SysProcAttr{AdditionalInheritedHandles: []syscall.Handle{handle}}
	return file.Fd(), syscall.SetHandleInformation(handle, syscall.HANDLE_FLAG_INHERIT, syscall.HANDLE_FLAG_INHERIT)
}

func inherited(handle uintptr) *os.File { return os.NewFile(handle, "/dev/stderr") }

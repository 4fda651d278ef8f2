//go:build unix

package compare

import (
	"os/exec"
	"syscall"
)

// cancelWithChildren makes cancelling the command end the processes that it started too,
// such as the passes of a compiler.
func cancelWithChildren(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
}

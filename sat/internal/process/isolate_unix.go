//go:build unix

package process

import (
	"os/exec"
	"runtime"
	"syscall"
)

// runIsolated runs a command in a process group of its own, and ends the whole group when the
// command ends or is cancelled.
func runIsolated(command *exec.Cmd) error {
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	dieWithParent(command.SysProcAttr)
	// Linux takes the thread that starts a process for its parent, so that thread must live on.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	command.Cancel = func() error { return syscall.Kill(-command.Process.Pid, syscall.SIGKILL) }
	if err := command.Start(); err != nil {
		return err
	}
	defer func() { _ = command.Cancel() }() // fails if the group is already gone
	return command.Wait()
}

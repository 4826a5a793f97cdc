package process

import "syscall"

// dieWithParent has the kernel end the solver even if this process is killed outright.
func dieWithParent(attributes *syscall.SysProcAttr) { attributes.Pdeathsig = syscall.SIGKILL }

package main

import (
	"runtime"
	"runtime/debug"
	"syscall"
)

// preferHugePages asks for the heap to be backed by 2 MB pages, which spares a
// compile thousands of page faults: a fifth of its time in a virtual machine.
//
// Go has no setting for that. So this marks one large block, which takes no
// memory as it is never touched, and frees it for all that follows to reuse.
func preferHugePages() {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	_ = syscall.Madvise(make([]byte, 256<<20), syscall.MADV_HUGEPAGE) // only advice
	runtime.GC()
}

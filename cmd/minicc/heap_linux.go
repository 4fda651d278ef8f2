package main

import (
	"math"
	"syscall"
	"unsafe"
)

// ballast keeps the compiler from placing the blocks of preferHugePages on the stack.
var ballast []byte

// preferHugePages asks for the heap to be backed by 2 MB pages, which spares a compile
// thousands of page faults: a fifth of its time in a virtual machine. It returns the bytes
// that it has allocated, and how many more the program can before it should collect them.
//
// Go has no setting for that, and maps its heap only as it grows, in steps of 4 MB. A block that
// is a little larger than all the free room leaves one more step free. So this allocates a few,
// and advises the kernel about them and the room. They take no memory, as they are never touched,
// and after the first collection they are the heap of a large compile. If Go's allocator changes,
// only time is lost.
func preferHugePages(expected int64) (allocated, room int) {
	const step, hugePage, little = 4 << 20, 2 << 20, 8 << 10
	var low, high uintptr
	grow := func(size int) {
		ballast = make([]byte, size)
		start := uintptr(unsafe.Pointer(unsafe.SliceData(ballast)))
		if ballast, allocated, high = nil, allocated+size, start+uintptr(size); low == 0 {
			low = start
		}
	}
	for _, steps := range [...]int{1, 2, 3, 4, int(largeHeap(expected) / step)} {
		grow(steps*step + little)
		room += step
	}
	grow(int(hugePage - high%hugePage))
	if low < high {
		_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, low, high-low+uintptr(room+step), syscall.MADV_HUGEPAGE) // only advice
	}
	return allocated, room
}

// largeHeap returns how much of the expected heap may be mapped at once, without risk of a refusal.
func largeHeap(expected int64) uint64 {
	const least, most = 256 << 20, 2 << 30
	var system syscall.Sysinfo_t
	if expected <= least || syscall.Sysinfo(&system) != nil {
		return least
	}
	for _, resource := range [...]int{syscall.RLIMIT_AS, syscall.RLIMIT_DATA} {
		var limit syscall.Rlimit
		if syscall.Getrlimit(resource, &limit) != nil || limit.Cur != math.MaxUint64 {
			return least
		}
	}
	return max(least, min(uint64(expected), most, uint64(system.Totalram)*uint64(system.Unit)/8))
}

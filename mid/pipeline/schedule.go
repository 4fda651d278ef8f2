package pipeline

import (
	"runtime"
	"sync"
)

// schedule calls work for each task, on up to the given number of threads. Task
// i starts once those in waitsFor[i], which all come before it, have succeeded.
// If one of them fails it never starts, so which tasks fail does not depend on timing.
func schedule(threads int, waitsFor [][]int, work func(task int) (ok bool)) {
	waiting, unblocks := make([]int, len(waitsFor)), make([][]int, len(waitsFor))
	ready := make(chan int, len(waitsFor))
	var outstanding sync.WaitGroup
	for i, earlier := range waitsFor {
		for _, j := range earlier {
			unblocks[j] = append(unblocks[j], i)
		}
		if waiting[i] = len(earlier); waiting[i] == 0 {
			outstanding.Add(1)
			ready <- i
		}
	}
	var mu sync.Mutex
	worker := func() {
		GrowStack()
		for task := range ready {
			if work(task) {
				mu.Lock()
				for _, next := range unblocks[task] {
					if waiting[next]--; waiting[next] == 0 {
						outstanding.Add(1)
						ready <- next
					}
				}
				mu.Unlock()
			}
			outstanding.Done()
		}
	}
	for range max(1, min(threads, len(waitsFor))) {
		go worker()
	}
	outstanding.Wait()
	close(ready)
}

// GrowStack gives the calling goroutine at once the stack that a small compile needs. Go would
// otherwise double it several times, and adjust each frame of a deep recursion every time.
//
//go:noinline
func GrowStack() {
	var room [48 << 10]byte
	runtime.KeepAlive(&room)
}

package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

// tuneHeap lets a small compile end before the first collection. After
// that one the collector keeps to a pace that suits a large compile.
func tuneHeap() {
	if os.Getenv("GOGC") != "" {
		return
	}
	const (
		firstPercent = 2000 // of the runtime's smallest heap of 4 MB
		laterPercent = 200
	)
	preferHugePages()
	debug.SetGCPercent(firstPercent)
	runtime.AddCleanup(new(*int), func(percent int) { debug.SetGCPercent(percent) }, laterPercent)
}

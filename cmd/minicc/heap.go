package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

// tuneHeap lets a small compile end before the first collection, and a medium one before
// the second. After that the collector keeps to a pace that suits a large compile.
func tuneHeap() {
	if os.Getenv("GOGC") != "" {
		return
	}
	const smallestHeap = 4 << 20 // the first collection comes at a percentage of this
	debug.SetGCPercent(-1)
	allocated, room := preferHugePages()
	debug.SetGCPercent((allocated + room) / (smallestHeap / 100))
	afterCollection([]int{700, 200})
}

// afterCollection sets the collector's pace to the next of percents each time that it has run.
func afterCollection(percents []int) {
	runtime.AddCleanup(new(*int), func(percents []int) {
		if debug.SetGCPercent(percents[0]); len(percents) > 1 {
			afterCollection(percents[1:])
		}
	}, percents)
}

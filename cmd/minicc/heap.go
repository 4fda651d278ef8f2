package main

import (
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
)

// tuneHeap lets a small compile end before the first collection, and a medium one before
// the second. After that the collector keeps to a pace that suits a large compile.
func tuneHeap(args []string) {
	if os.Getenv("GOGC") != "" {
		return
	}
	const smallestHeap = 4 << 20 // the first collection comes at a percentage of this
	debug.SetGCPercent(-1)
	allocated, room := preferHugePages(expectedHeap(args))
	debug.SetGCPercent((allocated + room) / (smallestHeap / 100))
	runtime.AddCleanup(new(*int), setPace, slowestPace)
}

// expectedHeap guesses generously how many bytes it takes to compile the C files among args.
func expectedHeap(args []string) (bytes int64) {
	const perByte = 1000
	for _, arg := range args {
		if filepath.Ext(arg) != ".c" {
			continue
		}
		if info, err := os.Stat(arg); err == nil {
			bytes += perByte * info.Size()
		}
	}
	return bytes
}

// A pace is how much the heap grows between collections, as a percentage of what is live.
const fastestPace, slowestPace = 200, 700

// setPace holds until the next collection, and then one that lets the heap grow by about 128 MB. More
// would cost as much in fresh pages as it saves in collections.
func setPace(pace int) {
	debug.SetGCPercent(pace)
	runtime.AddCleanup(new(*int), func(pace int) {
		const growth = 128 << 20
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		live := stats.NextGC / uint64(100+pace) * 100
		setPace(int(min(max(100*growth/live, fastestPace), slowestPace)))
	}, pace)
}

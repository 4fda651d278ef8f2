package pipeline

import (
	"fmt"
	"io"
	"sync"
	"time"

	"minicc/mid/il"
)

// Times adds up the time that each step of a compilation takes, over all
// threads. The zero Times is ready for use, and a nil one records nothing.
type Times struct {
	mu    sync.Mutex
	names []string // in the order of their first run
	spent map[string]time.Duration
}

// Add charges d to the step with the given name.
func (t *Times) Add(name string, d time.Duration) {
	if t == nil {
		return
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.spent == nil {
		t.spent = make(map[string]time.Duration)
	}
	if _, seen := t.spent[name]; !seen {
		t.names = append(t.names, name)
	}
	t.spent[name] += d
}

// start returns a function that charges the time since now to a pass, less the part that its checks took.
func (t *Times) start(checks *il.Checks) func(name string) {
	if t == nil {
		return func(string) {}
	}
	began, checking := time.Now(), new(time.Duration)
	checks.Time = checking
	return func(name string) {
		t.Add(name, time.Since(began)-*checking)
		if *checking > 0 {
			t.Add("check "+name, *checking)
		}
	}
}

// Print writes a table of the steps.
func (t *Times) Print(w io.Writer) {
	t.mu.Lock()
	defer t.mu.Unlock()
	var total time.Duration
	for _, d := range t.spent {
		total += d
	}
	line := func(name string, d time.Duration) {
		fmt.Fprintf(w, "%-24s %10.2f ms %5.1f%%\n", name, d.Seconds()*1000, 100*d.Seconds()/max(total.Seconds(), 1e-9))
	}
	for _, name := range t.names {
		line(name, t.spent[name])
	}
	line("total", total)
}

package check

import (
	"time"

	"minicc/mid/il"
)

// Enforce runs a checker on a step that has changed p, or is about to, unless p's
// checks are off. If the checker objects, Enforce panics with its verdict, so that no caller can go on.
func Enforce(p *il.Proc, checker func() error) {
	if err := Record(p, func(*il.Proc) error { return checker() }); err != nil {
		panic(err)
	}
}

// Record returns what a checker will need of p as it is now, or nothing if p's checks are off.
func Record[T any](p *il.Proc, take func(*il.Proc) T) (record T) {
	if p.Checks.Off {
		return record
	}
	if total := p.Checks.Time; total != nil {
		defer func(start time.Time) { *total += time.Since(start) }(time.Now())
	}
	return take(p)
}

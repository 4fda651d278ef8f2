package interp

import (
	"errors"
	"fmt"
	"slices"

	"minicc/mid/il"
)

// A Run runs some IL on fixed inputs. It completes the Config, with the semantics
// for one, and passes that to [Call], [Term] or [Program].
type Run func(Config) Outcome

// Original is a run of the IL before a pass. Its trace has the volatile and
// atomic operations, the system calls and each byte of output too.
type Original struct{ Outcome }

// Record runs the IL before a pass, for at most so many steps.
func Record(before Run, fuel int64) Original {
	return Original{before(Config{Fuel: fuel, DetectLoops: true, watched: true})}
}

// IsComplete reports whether the original says how the run after a pass must end.
// If it is stuck, is out of fuel, or takes a course that depends on an arbitrary
// value, it says only which events come before that.
func (o Original) IsComplete() bool { return o.End != Stuck && o.End != OutOfFuel && !o.forked }

// The run after a pass may take so many times the original's steps, and a few more, before it is held to diverge.
const (
	slowdown   = 16
	spareSteps = 10_000
)

// garbageRuns is the number of runs for IL that seems to depend on its choices.
const garbageRuns = 24

// RefinedBy returns an error if the IL after a pass is seen not to refine the
// original. It must make the same events and end in the same way, whatever is
// chosen for its arbitrary values; store to no other bytes that are shared; and,
// if it returns, leave the same in the symbols that other modules can name.
func (o Original) RefinedBy(after Run) error {
	config := Config{Fuel: slowdown*o.Steps + spareSteps, watched: true}
	if o.forked {
		o.Trace = o.Trace[:o.beforeFork]
	}
	if !o.IsComplete() {
		if config.enough = len(o.Trace); config.enough == 0 {
			return nil
		}
	}
	for config.Garbage = 1; config.Garbage <= garbageRuns; config.Garbage++ {
		c := comparison{before: o, after: after(config)}
		if err := c.compare(); err != nil {
			return err
		}
		if !c.wasLucky && !c.after.forked {
			break
		}
	}
	return nil
}

type comparison struct {
	before Original
	after  Outcome
	// wasLucky is set if bits were right that may depend on a choice.
	wasLucky bool
}

func (c *comparison) compare() error {
	before, after := &c.before, &c.after
	for i, want := range before.Trace {
		if i == len(after.Trace) {
			return fmt.Errorf("event %d should be %v, but the run ends: %s", i, want, after.located())
		}
		if got := after.Trace[i]; got.Action != want.Action || got.Result != want.Result || !c.agree(want.Args, want.unsettled, got.Args, got.unsettled) {
			return fmt.Errorf("event %d is %v, not %v", i, got, want)
		}
	}
	switch n := len(before.Trace); {
	case !before.IsComplete():
		return nil
	case len(after.Trace) > n:
		return fmt.Errorf("event %d is %v, but the original ends: %v", n, after.Trace[n], before)
	case before.End == Diverges && (after.End == OutOfFuel || after.End == Diverges):
		return nil
	case after.End != before.End || after.Status != before.Status || !c.agree(before.Results, before.unsettled, after.Results, after.unsettled):
		return fmt.Errorf("the end is %s, not %v", after.located(), before)
	case before.End == Returned:
		return errors.Join(c.inventedStore(), c.compareSymbols())
	}
	return c.inventedStore()
}

// located is String, with the procedure in which the run stopped.
func (o *Outcome) located() string {
	if len(o.Stack) == 0 || o.End == Exited {
		return o.String()
	}
	return fmt.Sprintf("%v (in @%s)", o, o.Stack[0].Proc.Sym.Name)
}

// agree compares the bits that the original settles.
func (c *comparison) agree(want []Value, free []words, got []Value, unsettled []words) bool {
	if len(want) != len(got) {
		return false
	}
	for i := range want {
		if want[i].Type != got[i].Type || !want[i].words.xor(got[i].words).without(free[i]).isZero() {
			return false
		}
		c.wasLucky = c.wasLucky || !unsettled[i].without(free[i]).isZero()
	}
	return true
}

// compareSymbols looks at the bytes that the original stores to, as its caller could.
func (c *comparison) compareSymbols() error {
	for _, key := range c.before.memory.storeKeys() {
		stores := c.before.memory.stores[key]
		want := stores.object
		if want.kind != symbol || want.sym.Linkage == il.Local {
			continue
		}
		got := c.after.memory.counterpart(want)
		for offset := range stores.offsets(nil) {
			if err := c.compareBytes(place{want, offset}, place{got, offset}); err != nil {
				return fmt.Errorf("byte %d of %v is left %w", offset, want, err)
			}
		}
	}
	return nil
}

// counterpart returns the object for a symbol of another run. If this run never named it, it is as it began.
func (m *memory) counterpart(o *object) *object {
	if own := m.objectAt(o.address); own != nil && own.size == o.size {
		return own
	}
	return &object{size: o.size, contents: contents{initial: o.initial}}
}

func (c *comparison) compareBytes(want, got place) error {
	x, y := want.run(1)[0], got.run(1)[0]
	c.wasLucky = c.wasLucky || y.arbitrary&^x.arbitrary != 0
	switch {
	case (x.bits^y.bits)&^x.arbitrary != 0 && !holdsStackAddress(want):
		return fmt.Errorf("as %#x, not %#x", y.bits, x.bits)
	case x.arbitrary != 0xff && y.mark.Common(x.mark) != y.mark:
		return fmt.Errorf("with the mark %+v, not %+v", y.mark, x.mark)
	}
	return nil
}

// holdsStackAddress reports whether a byte is part of one.
func holdsStackAddress(p place) bool {
	return slices.ContainsFunc([]int64{0, 1, 2, 3, 4, 5, 6, 7}, func(back int64) bool {
		start := p.plus(-back)
		return p.object.holds(p.object.address+start.offset, 8) && isOnStack(start.read(il.I64).Bits())
	})
}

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
type Original struct {
	Outcome
	// moved is the memory of a run with another layout of the stack, if that was needed.
	moved *memory
}

// Record runs the IL before a pass, for at most so many steps.
func Record(before Run, fuel int64) Original {
	config := Config{Fuel: fuel, DetectLoops: true, watched: true}
	o := Original{Outcome: before(config)}
	if o.usedLayout {
		config.otherLayout = true
		o.discountLayout(before(config))
	}
	return o
}

// discountLayout gives up all that differs in a run with another layout of the stack.
func (o *Original) discountLayout(other Outcome) {
	unsettle := func(values, others []Value, unsettled []words) {
		for i, v := range values {
			if v != others[i] {
				unsettled[i] = allBits(v.Type)
			}
		}
	}
	same := 0
	for ; same < min(len(o.Trace), len(other.Trace)); same++ {
		e, f := o.Trace[same], other.Trace[same]
		if e.Action != f.Action || len(e.Args) != len(f.Args) || e.Action == outputAction && e.Args[1] != f.Args[1] {
			break
		}
		unsettle(e.Args, f.Args, e.unsettled)
	}
	if same == max(len(o.Trace), len(other.Trace)) && o.End == other.End && o.Status == other.Status {
		unsettle(o.Results, other.Results, o.unsettled)
		o.moved = other.memory
	} else if o.Fork == nil || same < o.Fork.events {
		o.Fork = &Dependence{What: "by way of the stack's layout, the trace", events: same}
	}
}

// IsComplete reports whether the original says how the run after a pass must end.
// If it is stuck, is out of fuel, or takes a course that depends on an arbitrary
// value, it says only which events come before that.
func (o Original) IsComplete() bool { return o.End != Stuck && o.End != OutOfFuel && o.Fork == nil }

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
	if o.Fork != nil {
		o.Trace = o.Trace[:o.Fork.events]
	}
	if !o.IsComplete() {
		if len(o.Trace) == 0 {
			return nil
		}
		if !slices.ContainsFunc(o.Trace, Event.isBlock) {
			config.enough = len(o.Trace)
		}
	}
	for config.Garbage = 1; config.Garbage <= garbageRuns; config.Garbage++ {
		c := comparison{before: o, after: after(config)}
		if err := c.compare(); err != nil {
			return err
		}
		if !c.wasLucky && c.after.Fork == nil {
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
	rest := after.Trace
	for i, want := range before.Trace {
		switch {
		case want.isBlock() && (len(rest) == 0 || !rest[0].isBlock()):
			rest = rest[piecesOf(want, rest):]
		case len(rest) == 0:
			return fmt.Errorf("event %d should be %v, but the run ends: %s", i, want, after.located())
		case rest[0].Action != want.Action || rest[0].Result != want.Result || !c.agree(want.Args, want.unsettled, rest[0].Args, rest[0].unsettled):
			return fmt.Errorf("event %d is %v, not %v", i, rest[0], want)
		default:
			rest = rest[1:]
		}
	}
	switch {
	case !before.IsComplete():
		return nil
	case len(rest) > 0:
		return fmt.Errorf("event %d is %v, but the original ends: %v", len(before.Trace), rest[0], before)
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
		t := want[i].Type
		if t != got[i].Type {
			return false
		}
		isAnyNaN := t.IsFloat() && !free[i].isZero() && isNaN(want[i]) && isNaN(got[i]) // a signalling one too
		if !isAnyNaN && !want[i].words.xor(got[i].words).without(free[i]).isZero() {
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
	case (x.bits^y.bits)&^x.arbitrary != 0 && !c.followsFromLayout(want):
		return fmt.Errorf("as %#x, not %#x", y.bits, x.bits)
	case x.arbitrary != 0xff && y.mark.Common(x.mark) != y.mark:
		return fmt.Errorf("with the mark %+v, not %+v", y.mark, x.mark)
	}
	return nil
}

// followsFromLayout reports whether a byte of the original is part of a word that holds an address on the stack, or changes with one.
func (c *comparison) followsFromLayout(p place) bool {
	for start := max(p.offset-7, 0); start <= p.offset; start++ {
		t := il.I64
		if start+8 > p.object.size {
			t = il.I8
		}
		word := place{p.object, start}.read(t).Value
		if moved := c.before.moved; isOnStack(word.Bits()) || moved != nil && word != (place{moved.counterpart(p.object), start}).read(t).Value {
			return true
		}
	}
	return false
}

package interp

import (
	"slices"

	"minicc/mid/il"
)

// unsettledBits returns the bits of d that another run need not repeat: the
// arbitrary ones, and all of an address on the stack, whose layout is a pass's to choose.
func unsettledBits(d *datum) words {
	if d.Type == il.I64 && isOnStack(d.Bits()) {
		return allBits(il.I64)
	}
	return d.arbitraryBits()
}

func split(data []datum) (values []Value, unsettled []words) {
	values, unsettled = make([]Value, len(data)), make([]words, len(data))
	for i := range data {
		values[i], unsettled[i] = data[i].Value, unsettledBits(&data[i])
	}
	return values, unsettled
}

// show gives values to the outside.
func (m *machine) show(what string, data []datum) (values []Value, unsettled []words) {
	for i := range data {
		if data[i].escape(); data[i].isArbitrary() {
			m.depend(what)
		}
	}
	return split(data)
}

// event runs an action of the papers.
func (m *machine) event(action string, args []datum) datum {
	e := Event{Action: action}
	e.Args, e.unsettled = m.show("an action", args)
	if m.Extern != nil {
		var ok bool
		if e.Result, ok = m.Extern(action, e.Args); !ok {
			m.unsupported("no result is left for the action %s(%s)", action, join(e.Args))
		}
	}
	m.record(e)
	return number(e.Result)
}

func (m *machine) record(e Event) {
	if m.Observe != nil {
		m.Observe(e)
	} else if m.outcome.Trace = append(m.outcome.Trace, e); len(m.outcome.Trace) == m.enough {
		m.end(OutOfFuel, "")
	}
}

const outputAction = "output"

// output makes an event of each byte, since it is of no account how they are buffered.
func (m *machine) output(descriptor int64, b datum) {
	if b.isArbitrary() {
		m.depend("the output")
	}
	if m.watched {
		e := Event{Action: outputAction}
		e.Args, e.unsettled = split([]datum{number(descriptor), b})
		m.record(e)
	}
}

// watch makes an event of what only refinement compares. What the library does is its own affair.
func (m *machine) watch(e Event, args []datum) {
	if m.watched && !m.isLibrary {
		e.Args, e.unsettled = split(args)
		m.record(e)
	}
}

// watchLet is for a volatile or atomic operation. An address on the stack is given as an offset within its object.
func (m *machine) watchLet(l *il.Let, args []datum) {
	e, addresses := Event{Action: l.Op.Info().Name + "." + l.Type.String(), op: l.Op, size: l.Type.StoredSize()}, 1
	switch {
	case l.Op == il.MemCopy || l.Op == il.MemSet:
		if e.Action, e.size = l.Op.Info().Name, args[2].Bits(); l.Op == il.MemCopy {
			addresses = 2
		}
	case l.Op == il.Cmp:
		e.Action, addresses = l.Cond.String(), 0
	case l.Op.Is(il.Computes) || l.Op == il.Fence:
		addresses = 0
	}
	args = slices.Clone(args)
	for i := range addresses {
		if o := m.objectAt(args[i].Bits()); o != nil && o.isOnStack() {
			args[i].Value = Int(args[i].Bits() - o.address)
		}
	}
	m.watch(e, args)
}

// piecesOf returns how many of the first events are the loads and stores that a volatile
// memcopy or memset has been split into. There are none if it has become a call.
func piecesOf(block Event, events []Event) int {
	toStore, toLoad := block.size, block.size
	if block.op == il.MemSet {
		toLoad = 0
	}
	for i, e := range events {
		isWithin := func(start Value) bool {
			offset := e.Args[0].Bits() - start.Bits()
			return 0 <= offset && offset+e.size <= block.size
		}
		switch {
		case e.op == il.Store && isWithin(block.Args[0]):
			toStore -= e.size
		case e.op == il.Load && toLoad > 0 && isWithin(block.Args[1]):
			toLoad -= e.size
		default:
			return 0
		}
		if toStore <= 0 && toLoad <= 0 {
			return i + 1
		}
	}
	return 0
}

func (e Event) isBlock() bool { return e.op == il.MemCopy || e.op == il.MemSet }

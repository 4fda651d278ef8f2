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

// output makes an event of each byte, since it is of no account how they are buffered.
func (m *machine) output(descriptor int64, b datum) {
	if b.isArbitrary() {
		m.depend("the output")
	}
	if m.watched {
		e := Event{Action: "write"}
		e.Args, e.unsettled = split([]datum{number(descriptor), b})
		m.record(e)
	}
}

// watch makes an event of what only refinement compares. What the library does is its own affair.
func (m *machine) watch(action string, args ...datum) {
	if m.watched && !m.isLibrary {
		e := Event{Action: action}
		e.Args, e.unsettled = split(args)
		m.record(e)
	}
}

// watchLet is for a volatile or atomic operation.
func (m *machine) watchLet(l *il.Let, args []datum) {
	name := l.Op.Info().Name
	if l.Op == il.Cmp {
		name = l.Cond.String()
	}
	if args = slices.Clone(args); l.Op >= il.Load && len(args) > 0 && isOnStack(args[0].Bits()) {
		if o := m.objectAt(args[0].Bits()); o != nil {
			args[0].Value = Int(args[0].Bits() - o.address)
		}
	}
	m.watch(name+"."+l.Type.String(), args...)
}

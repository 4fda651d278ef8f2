// Package interp runs IL, as IL/F or as IL/I.
//
// The two readings differ in two rules. Under IL/F a definition makes a closure,
// and an application goes back to that closure's environment; under IL/I a
// definition does nothing, and an application is a goto. All else is shared.
//
// The input is well-typed IL from before instruction selection. The output is a
// trace: the events of the extern actions, and how the run ended. A run that
// the semantics gives no next step is stuck, and the outcome says why. [Call]
// runs one procedure, [Term] a bare term, and [Program] a whole C program with
// its runtime, on a few emulated system calls.
//
// This is the reference for docs/meaning.md, with a file for each of its
// subjects. [Original.RefinedBy] tests what that page asks of a pass.
package interp

import (
	"fmt"
	"io"
	"slices"

	"minicc/mid/il"
)

// Semantics is a reading of IL.
type Semantics uint8

// The two readings.
const (
	Functional Semantics = iota // IL/F
	Imperative                  // IL/I
)

func (s Semantics) String() string { return [...]string{"IL/F", "IL/I"}[s] }

// Config says how to run. The zero Config runs IL/F without a bound, with no input or output.
type Config struct {
	Semantics Semantics
	// Fuel bounds the number of lets and terminators that run. Zero is no bound.
	Fuel int64
	// Extern gives the result of an action, or reports that it has none to give,
	// which leaves the run stuck. If Extern is nil, every result is zero.
	Extern func(name string, args []Value) (result int64, ok bool)
	// Observe, if not nil, is told of each event in place of Outcome.Trace.
	Observe func(Event)
	// OpenWorld makes a call of an undefined procedure an action. Otherwise it is stuck.
	OpenWorld bool
	// DetectLoops ends a run that comes back to a configuration without having acted.
	DetectLoops bool

	// Garbage seeds the choice of arbitrary values. With zero, undef and unwritten
	// bytes are zero, and the others are what a processor might give.
	Garbage uint64
	// Tolerant lets pass the breaches that are harmless in IL which is not optimised
	// further. Poison counts only while some bit depends on it, and not in a branch
	// just before a loop; an address may reach any object that has escaped, and any
	// live one if it belongs to none; every procedure may load vectors as the library
	// does; restrict promises nothing; and the ranges of a memcopy may overlap.
	Tolerant bool
	// AsC holds a [Program] to the rules of C: it is stuck at once at an overflow, and at a decision on an
	// arbitrary value. The module is to be as the front end has made it, with the actions from [CheckShift] on.
	AsC bool
	// Library holds the symbols of the module that stand for the outside: the C library's.
	Library map[*il.Symbol]bool

	// Stdin, Stdout and Stderr are file descriptors 0, 1 and 2. Each may be nil.
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	// Environment holds a program's variables, as NAME=VALUE.
	Environment []string
	// Kernel, if not nil, is offered each system call before it is emulated.
	Kernel func(SystemCall) (result int64, ok bool)

	// watched makes the outcome hold all that refinement compares.
	watched bool
	// enough, unless it is zero, ends the run after so many events.
	enough int
	// otherLayout moves the objects on the stack, and keeps the output from the streams.
	otherLayout bool
}

// Event is the papers' v = α(arguments).
type Event struct {
	Action string
	Args   []Value
	Result int64

	unsettled []words // the bits of each argument that another run need not repeat
	// op is that of a volatile or atomic let, and size the number of bytes that it accesses.
	op   il.Op
	size int64
}

func (e Event) String() string { return fmt.Sprintf("%d = %s(%s)", e.Result, e.Action, join(e.Args)) }

// Equal reports whether two events are the same.
func (e Event) Equal(other Event) bool {
	return e.Action == other.Action && e.Result == other.Result && slices.Equal(e.Args, other.Args)
}

// End is the way in which a run ends.
type End uint8

// The ends.
const (
	Returned End = iota
	Exited       // by the system call
	Trapped      // by a trap, or by a signal that the program sent to itself
	Stuck
	OutOfFuel
	Diverges // silently, and for certain
)

// Outcome is the trace of a run.
type Outcome struct {
	Trace   []Event
	End     End
	Results []Value // if it Returned
	Status  int     // if it Exited
	Signal  int     // if it Trapped by one
	Reason  string  // if it Trapped or is Stuck
	Notes   []Note  // on the Reason
	// Unsupported marks a run that is Stuck for want of something outside the
	// program, such as a file or a definition, and not by its own fault.
	Unsupported bool
	// Stack is where the run stopped, and then the calls that led there. It is empty if the run Returned.
	Stack []Site
	// Dependence is the first point at which an arbitrary value mattered, or nil. Fork is
	// the first at which it did more than show: from there on the run is only one of many.
	Dependence, Fork *Dependence
	// Steps is the fuel that the run used.
	Steps int64

	unsettled []words // of the Results, as for an Event
	// usedLayout is set if the program computed with an address on the stack.
	usedLayout bool
	memory     *memory // if the run was watched
}

// Site is a let or a terminator.
type Site struct {
	Proc *il.Proc
	Let  *il.Let
}

// Callee returns the symbol that a site calls by name, or nil.
func (s Site) Callee() *il.Symbol {
	if s.Let.Op != il.Call {
		return nil
	}
	return s.Proc.Callee(s.Let)
}

// Dependence is a point at which a branch, an address or an output depended on an arbitrary value.
type Dependence struct {
	What   string
	Stack  []Site // as in Outcome
	events int    // that came before
}

// String describes the end of the run.
func (o Outcome) String() string {
	switch o.End {
	case Returned:
		return join(o.Results)
	case Exited:
		return fmt.Sprint("exit status ", o.Status)
	case Trapped:
		return "trapped: " + o.Reason
	case Stuck:
		return "stuck: " + o.Reason
	case Diverges:
		return "diverges"
	}
	return fmt.Sprintf("out of fuel after %d steps", o.Steps)
}

// Agrees reports whether two runs may have the same trace. A run that is out of
// fuel is known only as far as it got. All stuck runs end alike.
func (o Outcome) Agrees(other Outcome) bool {
	if len(o.Trace) > len(other.Trace) {
		o, other = other, o
	}
	switch {
	case !slices.EqualFunc(o.Trace, other.Trace[:len(o.Trace)], Event.Equal):
		return false
	case o.End == OutOfFuel:
		return true
	case len(o.Trace) < len(other.Trace):
		return false
	}
	return other.End == OutOfFuel || o.End == other.End && o.Status == other.Status && slices.Equal(o.Results, other.Results)
}

// Call runs p on args. The procedures and data that it names get memory as they are reached.
func Call(p *il.Proc, config Config, args ...Value) Outcome {
	m := newMachine(config)
	return m.run(func() { m.push(p, plain(args...), m.sp) })
}

// Term runs a bare term. An input that inputs lacks has no value, and using it is stuck.
func Term(p *il.Proc, config Config, inputs map[string]Value) Outcome {
	args := make([]Value, len(p.Entry().Params))
	for i, v := range p.Entry().Params {
		args[i] = inputs[p.Values[v].Name]
	}
	return Call(p, config, args...)
}

package interp

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"minicc/mid/il"
)

// A machine is the state of a run.
type machine struct {
	Config
	memory
	signals
	outcome Outcome

	// frames is the call stack, and the embedded frame its top.
	*frame
	frames     []*frame
	calls      uint64 // numbers the frames
	cellsUsed  int
	procedures map[*il.Proc]*procedure
	operands   []datum // of the let being run

	landmark    landmark
	resumptions []resumption
	environment environment
	target      string // numbers the system calls
	now         time.Duration
}

// A frame is the papers' configuration (F, V, s), for one call of a procedure.
//
// Closures are not copies of the environment. Under IL/F each binding logs what
// it hides on the trail, so a closure is the length that the trail had when its
// group was defined, and going back to it is undoing the bindings since.
type frame struct {
	*procedure
	block *il.Block
	next  int // indexes the block's lets

	cells    []cell // V, by Value
	trail    []hidden
	closures []int // by the ID of the defining block

	serial    uint64
	slots     []*object
	base      int64 // the stack pointer at the call
	varargs   datum
	promises  []*promise
	reentries []*reentry
	// interrupted is nil except in the frame of a signal's handler.
	interrupted *interruption
}

// A cell holds a variable's value only if it has the serial number of its
// frame, so a frame can be used again without being cleared.
type cell struct {
	value  datum
	serial uint64
}

type hidden struct {
	variable il.Value
	cell     cell
}

// A stop is the panic that ends a run, after the outcome has been filled in.
type stop struct{}

func newMachine(config Config) *machine {
	if config.otherLayout {
		config.Stdout, config.Stderr = nil, nil
	}
	return &machine{Config: config, procedures: make(map[*il.Proc]*procedure), memory: newMemory(config), signals: signals{actions: make(map[int64]action)}}
}

func (m *machine) end(how End, format string, args ...any) {
	m.outcome.End, m.outcome.Reason = how, fmt.Sprintf(format, args...)
	panic(stop{})
}

func (m *machine) stuck(format string, args ...any) { m.end(Stuck, format, args...) }

func (m *machine) unsupported(format string, args ...any) {
	m.outcome.Unsupported = true
	m.stuck(format, args...)
}

// sites returns the current let, and the calls that led to it.
func (m *machine) sites() []Site {
	var sites []Site
	for _, f := range slices.Backward(m.frames) {
		sites = append(sites, Site{f.proc, f.current()})
	}
	return sites
}

// run calls start, which pushes the first frame, and takes steps until the run ends.
func (m *machine) run(start func()) (outcome Outcome) {
	defer func() {
		if failure := recover(); failure != nil && failure != (stop{}) {
			panic(failure)
		}
		if m.outcome.Stack = m.sites(); m.watched {
			m.outcome.memory = &m.memory
		}
		outcome = m.outcome
	}()
	for start(); m.frame != nil; m.outcome.Steps++ {
		if m.outcome.Steps == m.Fuel && m.Fuel > 0 {
			m.end(OutOfFuel, "")
		}
		m.step(m.current())
	}
	return
}

func (f *frame) current() *il.Let {
	if f.next < len(f.block.Lets) {
		return f.block.Lets[f.next]
	}
	return f.block.Term
}

func (m *machine) step(l *il.Let) {
	if l.Op >= il.FirstMachineOp {
		m.unsupported("%s is an operation of the %s machine; only IL from before instruction selection runs", m.proc.Info(l.Op).Name, m.proc.Machine.Name)
	}
	args := m.evaluate(l.Args)
	switch {
	case l == m.block.Term:
		m.define()
		m.terminate(l, args)
	case l.Op.Is(il.Computes) && !l.Mem.Volatile:
		m.complete(m.compute(l, args))
	case l.Op == il.ThreadAddr: // there is one thread
		m.complete(args[0])
	case l.Op == il.Overestimate || l.Op == il.Underestimate:
		m.complete(args[0])
	case l.Op.Is(il.Assembles):
		m.landmark.isCurrent = false
		m.asm(l, args)
	default:
		m.landmark.isCurrent = false
		switch m.refusePoison(args, l.Op); l.Op {
		case il.Call:
			m.call(l, args)
		case il.Syscall:
			m.endSystemCall(m.syscall(args))
		default:
			m.complete(m.act(l, args))
		}
	}
}

// complete binds the results of the current let, and moves on. Results that are missing are arbitrary.
func (m *machine) complete(results ...datum) {
	for i, v := range m.current().Outs {
		switch t := m.proc.TypeOf(v); {
		case i >= len(results):
			m.bind(v, m.arbitrary(Value{Type: t}))
		case results[i].Type != t:
			m.bind(v, results[i].as(t))
		default:
			m.bind(v, results[i])
		}
	}
	m.next++
}

func (m *machine) bind(v il.Value, value datum) {
	if m.Semantics == Functional {
		m.trail = append(m.trail, hidden{v, m.cells[v]})
	}
	m.cells[v] = cell{value, m.serial}
}

// define is the first rule that differs: under IL/F, the functions that the
// current block defines close over the environment.
func (m *machine) define() {
	if m.Semantics == Functional {
		m.closures[m.block.ID] = len(m.trail)
	}
}

// apply is the second rule that differs: under IL/F, the body runs in its closure's environment.
func (m *machine) apply(e *il.Edge) {
	args := m.evaluate(e.Args)
	if m.Semantics == Functional {
		closure := m.closures[cmp.Or(e.To.Parent, m.proc.Entry()).ID]
		for ; len(m.trail) > closure; m.trail = m.trail[:len(m.trail)-1] {
			last := &m.trail[len(m.trail)-1]
			m.cells[last.variable] = last.cell
		}
	}
	for i, v := range e.To.Params {
		m.bind(v, args[i])
	}
	m.block, m.next = e.To, 0
}

// evaluate returns the values of operands. The result lasts until the next call.
func (m *machine) evaluate(operands []il.Value) []datum {
	m.operands = resized(m.operands, len(operands))
	for i, v := range operands {
		switch info, value := &m.proc.Values[v], &m.operands[i]; {
		case info.Kind == il.Variable && m.cells[v].serial == m.serial:
			*value = m.cells[v].value
		case info.Kind == il.SlotAddr:
			*value = m.slots[info.Slot].pointer(info.Bits)
		case info.Kind == il.Variable && m.proc.Bare:
			m.stuck("%s has no value", cmp.Or(info.Name, "a variable"))
		case info.Kind == il.Variable || info.Kind == il.Undef: // C may copy an indeterminate value
			*value = m.arbitrary(Value{Type: info.Type})
		default:
			*value = m.constants[v]
		}
	}
	return m.operands
}

func (m *machine) terminate(l *il.Let, args []datum) {
	succ := 0
	switch l.Op {
	case il.If:
		if args[0].flaws != nil {
			args[0] = m.truthOf(args[0])
		}
		if m.Tolerant && args[0].flawsOrNone().poison != 0 && mayBeUnswitched(m.proc, m.block) {
			args[0] = m.freeze(args[0])
		}
		if m.refusePoison(args, l.Op); m.decide(&args[0], "a branch") == 0 {
			succ = 1
		}
	case il.Switch:
		m.refusePoison(args, l.Op)
		n := m.decide(&args[0], "a branch")
		i, _ := slices.BinarySearchFunc(l.Cases, n, func(c il.Case, n int64) int { return cmp.Compare(c.Hi, n) })
		if i < len(l.Cases) && l.Cases[i].Lo <= n {
			succ = l.Cases[i].Succ
		}
	case il.Return:
		m.refusePoison(args, l.Op)
		if m.AsC && m.proc.Sym.Name == "main" && m.frames[max(len(m.frames)-2, 0)].isLibrary {
			args = m.checkStatus(l, args)
		}
		m.leave(args)
		return
	case il.Trap:
		m.end(Trapped, "a trap in @%s", m.proc.Sym.Name)
	case il.Unreachable:
		m.stuck("control reached 'unreachable'")
	}
	if m.apply(&m.block.Succs[succ]); m.DetectLoops {
		m.detectLoop()
	}
}

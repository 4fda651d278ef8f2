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
	outcome Outcome

	// frames is the call stack, and the embedded frame its top.
	*frame
	frames    []*frame
	calls     uint64 // numbers the frames
	cellsUsed int
	constants map[*il.Proc][]Value
	operands  []Value // of the let being run

	landmark    landmark
	resumptions map[int64]resumption
	target      string // numbers the system calls
	now         time.Duration
}

// A frame is the papers' configuration (F, V, s), for one call of a procedure.
//
// Closures are not copies of the environment. Under IL/F each binding logs what
// it hides on the trail, so a closure is the length that the trail had when its
// group was defined, and going back to it is undoing the bindings since.
type frame struct {
	proc  *il.Proc
	block *il.Block
	next  int // indexes the block's lets

	cells    []cell // V, by Value
	trail    []hidden
	closures []int // by the ID of the defining block

	serial  uint64
	fixed   []Value // the procedure's constants, by Value
	slots   []int64
	base    int64 // the stack pointer at the call
	varargs int64
}

// A cell holds a variable's value only if it has the serial number of its
// frame, so a frame can be used again without being cleared.
type cell struct {
	value  Value
	serial uint64
}

type hidden struct {
	variable il.Value
	cell     cell
}

// A stop is the panic that ends a run, after the outcome has been filled in.
type stop struct{}

func newMachine(config Config) *machine {
	return &machine{Config: config, constants: make(map[*il.Proc][]Value), memory: newMemory()}
}

func (m *machine) end(how End, format string, args ...any) {
	m.outcome.End, m.outcome.Reason = how, fmt.Sprintf(format, args...)
	panic(stop{})
}

func (m *machine) stuck(format string, args ...any) { m.end(Stuck, format, args...) }

// run calls start, which pushes the first frame, and takes steps until the run ends.
func (m *machine) run(start func()) (outcome Outcome) {
	defer func() {
		switch failure := recover().(type) {
		case nil, stop:
		case fault:
			m.outcome.End, m.outcome.Reason = Stuck, string(failure)
		default:
			panic(failure)
		}
		if m.frame != nil {
			m.outcome.Proc, m.outcome.Let = m.proc, m.current()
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
		m.stuck("%s is an operation of the %s machine; only IL from before instruction selection runs", m.proc.Info(l.Op).Name, m.proc.Machine.Name)
	}
	args := m.evaluate(l.Args)
	switch {
	case l == m.block.Term:
		m.define()
		m.terminate(l, args)
	case l.Op == il.Call:
		m.landmark.isCurrent = false
		m.call(l, args)
	case l.Op > il.SlideOut:
		m.landmark.isCurrent = false
		m.complete(m.act(l, args))
	default:
		v, err := Eval(l.Op, l.Type, l.Cond, args...)
		if err != nil && err != ErrUnspecified {
			m.stuck("%v", err)
		}
		m.complete(v)
	}
}

// complete binds the results of the current let, and moves on. Results that are missing are zero.
func (m *machine) complete(results ...Value) {
	for i, v := range m.current().Outs {
		result := Value{Type: m.proc.TypeOf(v)}
		if i < len(results) {
			result = results[i].as(result.Type)
		}
		m.bind(v, result)
	}
	m.next++
}

func (m *machine) bind(v il.Value, value Value) {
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
func (m *machine) evaluate(operands []il.Value) []Value {
	values := m.operands[:0]
	for _, v := range operands {
		switch info := &m.proc.Values[v]; {
		case info.Kind == il.SlotAddr:
			values = append(values, Int(m.slots[info.Slot]+info.Bits))
		case info.Kind != il.Variable:
			values = append(values, m.fixed[v])
		case m.cells[v].serial == m.serial:
			values = append(values, m.cells[v].value)
		case m.proc.Bare:
			m.stuck("%s has no value", cmp.Or(info.Name, "a variable"))
		default: // C may copy an indeterminate value
			values = append(values, Value{Type: info.Type})
		}
	}
	m.operands = values
	return values
}

func (m *machine) terminate(l *il.Let, args []Value) {
	succ := 0
	switch l.Op {
	case il.If:
		if args[0].unsigned() == 0 {
			succ = 1
		}
	case il.Switch:
		n := args[0].Bits()
		i, _ := slices.BinarySearchFunc(l.Cases, n, func(c il.Case, n int64) int { return cmp.Compare(c.Hi, n) })
		if i < len(l.Cases) && l.Cases[i].Lo <= n {
			succ = l.Cases[i].Succ
		}
	case il.Return:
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

// act runs an operation that concerns memory, the stack or the outside world.
func (m *machine) act(l *il.Let, args []Value) (result Value) {
	var x int64
	if len(args) > 0 {
		x = args[0].Bits()
	}
	switch l.Op {
	case il.Load, il.AtomicLoad:
		return m.load(l.Type, x)
	case il.Store, il.AtomicStore:
		m.store(x, args[1])
	case il.MemCopy:
		copy(m.writable(x, args[2].Bits()), m.readable(args[1].Bits(), args[2].Bits()))
	case il.MemSet:
		bytes := m.writable(x, args[2].Bits())
		for i := range bytes {
			bytes[i] = byte(args[1].Bits())
		}
	case il.AtomicSwap, il.AtomicAdd, il.AtomicCAS:
		return m.update(l, x, args[1:])
	case il.Extern:
		return m.event(m.proc.Values[l.Args[0]].Sym.Name, args[1:])
	case il.Syscall:
		return Int(m.syscall(x, args[1:]))
	case il.Alloca:
		return Int(m.allocate(x, args[1].Bits()))
	case il.StackSave:
		return Int(m.sp)
	case il.StackRestore:
		m.sp = x
	case il.VaStart:
		m.store(x, Int(m.varargs))
	case il.VaArg:
		return Int(m.nextArgument(x, l.Sig.Params[0]))
	case il.ThreadAddr: // there is one thread
		return args[0]
	case il.FrameAddr:
		return Int(m.base)
	case il.ReturnAddr:
		return Int(m.addressOf(m.frames[max(len(m.frames)-2, 0)].proc.Sym))
	}
	return Value{}
}

// update runs an atomic read-modify-write, and returns the old value.
func (m *machine) update(l *il.Let, address int64, args []Value) Value {
	old := m.load(l.Type, address)
	switch {
	case l.Op == il.AtomicSwap:
		m.store(address, args[0])
	case l.Op == il.AtomicAdd:
		m.store(address, FromBits(l.Type, old.Bits()+args[0].Bits()))
	case old == args[0]:
		m.store(address, args[1])
	}
	return old
}

// event runs an action of the papers.
func (m *machine) event(action string, args []Value) Value {
	e := Event{Action: action, Args: slices.Clone(args)}
	if m.Extern != nil {
		var ok bool
		if e.Result, ok = m.Extern(action, e.Args); !ok {
			m.stuck("no result is left for the action %s(%s)", action, join(args))
		}
	}
	if m.Observe != nil {
		m.Observe(e)
	} else {
		m.outcome.Trace = append(m.outcome.Trace, e)
	}
	return Int(e.Result)
}

// Package emit takes procedures whose variables are locations to machine code. It lays out
// their frames and blocks, settles the distances of branches, and gathers code and data into
// an object, or into assembly text from which GNU as makes the same instructions.
package emit

import (
	"minicc/backend/asm"
	"minicc/backend/inline"
	"minicc/backend/lower"
	"minicc/backend/obj"
	"minicc/mid/il"
	"minicc/mid/machine"
)

// Target is what emission needs to know of a machine.
type Target interface {
	asm.Target
	Registers() *lower.Registers
	Description() *machine.Description
	Inline() *inline.Target
	NewEmitter(a *Assembler, frame *Frame) Emitter
	BranchForms
	// Stubs returns the procedures of the runtime that cannot be written in C.
	Stubs() []Stub
	// LandingPad writes the instruction that an indirect branch must come to.
	LandingPad(a *Assembler, how Arrival)
	// CanaryScratch holds the assignable registers that are lost in setting and checking a canary.
	CanaryScratch() il.RegSet
}

// Emitter writes the instructions of one procedure, whose variables are locations.
type Emitter interface {
	// Prologue builds the frame. A let that leaves the procedure takes it down, and calls [Assembler.Resume].
	Prologue()
	// FrameRules returns how to unwind while the frame exists: the rule for the CFA, and one for each saved register.
	FrameRules() []obj.Unwind
	// FromFramePointer returns the distance from the frame pointer to an address in a slot.
	FromFramePointer(address il.Value) int64
	// LocalsFromCFA returns the distance from the CFA to the start of the area [Local].
	LocalsFromCFA() int64
	// DwarfNumber returns the number by which a debugger knows a register for integers, floats or vectors.
	DwarfNumber(reg il.Location) uint8
	// Let writes a let or a terminator, other than a jump or a two-way branch.
	Let(l *il.Let)
	// BeforeTemplate prepares for the text of an asm let, which Let is not given.
	BeforeTemplate(l *il.Let)
	// Branch goes to a label if the terminator l would take the given successor.
	Branch(l *il.Let, successor int, to Label)
	Jump(to Label)
	// Clear makes a register zero.
	Clear(reg il.Location)
	// Abort calls a procedure that does not return.
	Abort(sym *il.Symbol)
}

// Stub is a procedure that the target writes instruction by instruction.
type Stub struct {
	Names []string
	Write func(a *Assembler)
}

// Runtime holds the stubs that the runtime asks of a target, which writes them with an A. Only DivideWide may be nil.
type Runtime[A any] struct {
	Start, Load, Setjmp, Longjmp, Vfork, SignalReturn, SetThreadPointer, GetFloatState, SetFloatState, DivideWide func(A)
}

const signalReturn = "__minicc_sigreturn"

// Stubs gives them their names.
func (r Runtime[A]) Stubs(assembler func(*Assembler) A) (stubs []Stub) {
	add := func(write func(A), names ...string) {
		if write != nil {
			stubs = append(stubs, Stub{names, func(a *Assembler) { write(assembler(a)) }})
		}
	}
	add(r.Start, "_start")
	add(r.Load, "__minicc_load")
	add(r.Setjmp, "setjmp", "_setjmp")
	add(r.Longjmp, "longjmp", "_longjmp")
	add(r.Vfork, "vfork")
	add(r.SignalReturn, signalReturn)
	add(r.SetThreadPointer, "__minicc_set_thread_pointer")
	add(r.GetFloatState, "__minicc_get_fp_state")
	add(r.SetFloatState, "__minicc_set_fp_state")
	add(r.DivideWide, "__minicc_divide_wide")
	return stubs
}

// Options are the choices that hold for a whole module.
type Options struct {
	lower.Addressing
	Hardening
	// Debug adds line tables, and the places of variables. It does not change the code.
	Debug bool
	// DebugVersion is that of DWARF, and Dir the folder from which it counts relative names.
	DebugVersion int
	Dir          string
	// Assembly keeps the text of the instructions, which [Module.Assembly] would have to encode again for.
	Assembly bool
}

// Module collects the code of one module. Different procedures may be encoded at once.
type Module struct {
	target   Target
	arch     *obj.Architecture
	module   *il.Module
	options  Options
	index    map[*il.Proc]int
	code     []*code // by index
	hasAlias map[*il.Symbol]bool
	needsPad map[*il.Symbol]bool // nil without landing pads
	stubs    []stubCode
	byName   map[string]*il.Symbol // made on first use
	// addressable is nil without debug information.
	addressable map[*il.Symbol]bool
}

type stubCode struct {
	names []string
	code  *code
}

// NewModule prepares to encode source. From here on no procedure may be added or removed.
func NewModule(target Target, source *il.Module, options Options) *Module {
	m := &Module{target: target, arch: target.Architecture(), module: source, options: options, index: map[*il.Proc]int{}, hasAlias: map[*il.Symbol]bool{}}
	for _, sym := range source.Symbols {
		if sym.AliasOf != nil {
			m.hasAlias[aliased(sym)] = true
		}
	}
	for i, p := range source.Procs() {
		m.index[p] = i
	}
	if options.Features&obj.LandingPads != 0 {
		m.needsPad = calledIndirectly(source)
	}
	if m.code = make([]*code, len(m.index)); options.Debug {
		m.findAddressable()
	}
	return m
}

func (m *Module) codeOf(sym *il.Symbol) *code { return m.code[m.index[sym.Proc]] }

// AddStubs adds the target's part of the runtime.
func (m *Module) AddStubs() {
	for i, stub := range m.target.Stubs() {
		a := m.newAssembler(len(m.code) + i)
		if stub.Names[0] != signalReturn { // which is only returned to, and which debuggers know by its instructions
			a.land(ByCall)
		}
		stub.Write(a)
		m.stubs = append(m.stubs, stubCode{stub.Names, a.finish()})
	}
}

package emit

import (
	"slices"

	"minicc/backend/obj"
	"minicc/mid/il"
)

// Hardening holds the protections that are written with the instructions. None changes what a
// defined program does, so they are no part of IL, and no pass can take one for useless.
type Hardening struct {
	Protector Protector
	// ProbesStack closes the last gap between the pages that a growing stack touches: that before an Alloca.
	ProbesStack bool
	// Features is what the code is to be fit for, and says so in its object.
	Features obj.Features
	// SignsLeaves extends [obj.GuardedReturns] to the procedures that need not save their return address.
	SignsLeaves bool
	Wipe        Wipe
}

// Protector says which procedures get a canary: a secret word between their slots and
// their return address, which must be unchanged when they leave.
type Protector uint8

// The choices. Each takes in the procedures of the one before.
const (
	ProtectNone    Protector = iota
	ProtectMarked            // those that are il.Canary
	ProtectBuffers           // those with an Alloca, or a slot that is an il.Buffer
	ProtectStrong            // those with an il.Array, or a slot whose address is computed with or handed on
	ProtectAll
)

// The symbols that a canary needs of the C library. Some targets keep the secret with the thread instead.
const (
	CanaryFailure = "__stack_chk_fail"
	CanarySecret  = "__stack_chk_guard"
)

// Covers reports whether p, which is optimised but not yet lowered, gets a canary.
func (level Protector) Covers(p *il.Proc) bool {
	switch {
	case level == ProtectNone || p.Sym.Is(il.NoCanary):
		return false
	case level == ProtectAll || p.Sym.Is(il.Canary):
		return true
	case level == ProtectMarked:
		return false
	}
	isAtRisk := func(v il.Value, isPlain bool) bool {
		if p.Values[v].Kind != il.SlotAddr {
			return false
		}
		holds := p.Slots[p.Values[v].Slot].Holds
		return holds == il.Buffer || level == ProtectStrong && (holds == il.Array || !isPlain)
	}
	for _, b := range p.Blocks {
		for l := range b.All() {
			for i, v := range l.Args {
				if l.Op == il.Alloca || isAtRisk(v, staysWithin(p, l, i)) {
					return true
				}
			}
		}
		for _, e := range b.Succs {
			if slices.ContainsFunc(e.Args, func(v il.Value) bool { return isAtRisk(v, false) }) {
				return true
			}
		}
	}
	return false
}

// staysWithin reports whether operand i of l is the address of an access that lies within a slot.
func staysWithin(p *il.Proc, l *il.Let, i int) bool {
	info, size := &p.Values[l.Args[i]], int64(-1)
	switch {
	case (l.Op == il.Load || l.Op == il.Store) && i == 0:
		size = l.Type.Size()
	case l.Op == il.MemCopy || l.Op == il.MemSet:
		if n, isConstant := p.IntValue(l.Args[2]); isConstant {
			size = n
		}
	}
	return info.Kind == il.SlotAddr && size >= 0 && info.Bits >= 0 && info.Bits <= p.Slots[info.Slot].Size-size
}

// Wipe says which registers a return leaves zero, of those that a call may change and that hold no result.
type Wipe struct {
	Ints, Floats            bool
	OnlyUsed, OnlyArguments bool
}

// wiped returns the registers of a frame's procedure that its returns clear, unless they hold a result.
func (m *Module) wiped(fr *Frame) (regs il.RegSet) {
	wipe, machine := m.options.Wipe, fr.Proc.Machine
	if wipe.Ints {
		regs |= machine.Ints
	}
	if wipe.Floats {
		regs |= machine.Floats
	}
	if wipe.OnlyUsed {
		regs &= fr.Written | fr.clobbered
	}
	if convention := m.target.Registers(); wipe.OnlyArguments {
		regs &= il.Regs(convention.IntArgs...) | il.Regs(convention.FloatArgs...)
	}
	return regs & machine.Volatile()
}

// wipeBefore clears registers, if the terminator l is a return.
func (w *writer) wipeBefore(l *il.Let) {
	if w.wiped == 0 || l.Op != w.m.target.Description().Return {
		return
	}
	for reg := range (w.wiped &^ il.Regs(l.Regs.Args...)).All() {
		w.emitter.Clear(reg)
	}
}

// Arrival is a way in which an indirect branch comes to an instruction.
type Arrival uint8

// The arrivals.
const (
	ByCall Arrival = iota
	ByJump
)

// land marks the next instruction as one that an indirect branch may come to, if the processor is to check that.
func (a *Assembler) land(how Arrival) {
	if a.Options.Features&obj.LandingPads != 0 {
		a.m.target.LandingPad(a, how)
	}
}

// landings returns, by ID, the blocks that an indirect branch may come to: the entry, and those that jump
// tables lead to. The targets of computed gotos are among the latter.
func (w *writer) landings() []bool {
	if w.Options.Features&obj.LandingPads == 0 {
		return nil
	}
	isTarget := make([]bool, len(w.p.Blocks))
	isTarget[w.p.Entry().ID] = w.m.needsPad[w.p.Sym]
	for _, b := range w.plan.Tables {
		for _, label := range w.tableTargets(b) {
			isTarget[label] = true
		}
	}
	return isTarget
}

// calledIndirectly returns the symbols of m that may be reached other than by a direct call.
func calledIndirectly(m *il.Module) map[*il.Symbol]bool {
	taken := map[*il.Symbol]bool{}
	for _, hook := range slices.Concat(m.Constructors, m.Destructors) {
		taken[hook.Sym] = true
	}
	for _, sym := range m.Symbols {
		taken[sym], taken[sym.AliasOf] = taken[sym] || sym.Linkage != il.Local || sym.Is(il.Used), true
		if sym.Data != nil {
			for _, r := range sym.Data.Relocs {
				taken[r.Sym] = true
			}
		}
	}
	for _, p := range m.Procs() {
		note := func(operands []il.Value) {
			for _, v := range operands {
				taken[p.Values[v].Sym] = true
			}
		}
		for _, b := range p.Blocks {
			for l := range b.All() {
				if l.Op == il.Call && p.Callee(l) != nil {
					note(l.Args[1:])
				} else {
					note(l.Args)
				}
			}
			for _, e := range b.Succs {
				note(e.Args)
			}
		}
	}
	return taken
}

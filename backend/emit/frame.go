package emit

import (
	"cmp"
	"slices"

	"minicc/backend/lower"
	"minicc/mid/il"
)

// Frame is the stack frame of a procedure whose variables are locations.
//
//	| arguments of this procedure |  Incoming
//	| return address, and Saved   |  the target's business
//	| the canary, if it has one   |  \
//	| slots, the largest on top   |  |
//	| spill slots                 |  | Size
//	| arguments of its calls      |  /
type Frame struct {
	Proc *il.Proc
	// Saved holds the preserved registers that the procedure changes.
	Saved il.RegSet
	// Written holds the registers that are results of lets.
	Written il.RegSet
	// Size is a multiple of 16. Outgoing is its part for arguments, which stays at
	// the stack pointer when Alloca moves that, and is aligned to Align.
	Size, Outgoing, Align int64
	// Pointer is set if the frame has a frame pointer, and Calls if the procedure calls another.
	Pointer, Calls bool
	// HasCanary says that there is one at the offset Canary in Local, right above the slots that are
	// likeliest to be overrun. Where the procedure leaves, it goes to Smashed if that has changed.
	HasCanary bool
	Canary    int64
	Smashed   Label
	// IsSigned says that the return address has a signature while the frame exists.
	IsSigned bool

	f         *lower.Facts
	slots     []int64
	used      []bool    // by slot
	spills    []int64   // from il.FirstSpillSlot
	clobbered il.RegSet // by lets with fixed registers
}

// Area is a part of the stack.
type Area uint8

// The areas. Offsets in Local count from the bottom of the frame as the prologue leaves it.
const (
	Local Area = iota
	Incoming
	Outgoing
)

// PageSize is the most that the stack may grow without being touched.
const PageSize = 4096

const maxFrame = 1<<31 - 4*lower.MaxOffset

// Place returns where a spilled variable is, or where the address of a slot points.
func (fr *Frame) Place(v il.Value) (Area, int64) {
	switch info := &fr.Proc.Values[v]; {
	case info.Kind == il.Variable:
		return Local, fr.spills[info.Loc-il.FirstSpillSlot]
	case info.Slot == fr.f.Incoming:
		return Incoming, info.Bits
	case info.Slot == fr.f.Outgoing:
		return Outgoing, info.Bits
	default:
		return Local, fr.slots[info.Slot] + info.Bits
	}
}

// IsEmpty reports whether there is no frame to build.
func (fr *Frame) IsEmpty() bool { return fr.Saved == 0 && fr.Size == 0 && !fr.Pointer && !fr.Calls }

// newFrame lays out the frame of p, and reports which blocks need it.
func newFrame(p *il.Proc, f *lower.Facts, hasCanary bool) (fr *Frame, needed []bool) {
	fr = &Frame{Proc: p, Pointer: f.FramePointer, HasCanary: hasCanary, Calls: hasCanary, f: f, slots: make([]int64, len(p.Slots))}
	needed = make([]bool, len(p.Blocks))
	used := make([]bool, len(p.Slots))
	var spillSizes []int64
	touches := func(v il.Value) bool {
		switch info := &p.Values[v]; {
		case info.Kind == il.SlotAddr:
			used[info.Slot] = true
		case info.Kind == il.Variable && info.Loc >= il.FirstSpillSlot:
			i := int(info.Loc - il.FirstSpillSlot)
			spillSizes = append(spillSizes, make([]int64, max(0, i+1-len(spillSizes)))...)
			spillSizes[i] = info.Type.Size()
		default:
			return p.Machine.Preserved.Has(info.Loc)
		}
		return true
	}
	for _, b := range p.Blocks {
		for l := range b.All() {
			isCall := p.Info(l.Op).Is(il.Leaves) || f.HasAsm && mayCall(p.AssemblyOf(l))
			fr.noteChanges(l, b)
			fr.Calls, needed[b.ID] = fr.Calls || isCall, needed[b.ID] || isCall || l.Regs.Lost(il.I64)&p.Machine.Preserved != 0
			for _, vars := range [...][]il.Value{l.Args, l.Outs} {
				for _, v := range vars {
					needed[b.ID] = touches(v) || needed[b.ID]
				}
			}
		}
	}
	fr.Saved = (fr.Written | fr.clobbered) & p.Machine.Preserved
	for i, slot := range p.Slots {
		used[i] = used[i] || slot.Kept
	}
	fr.used = used
	fr.place(spillSizes, used)
	return fr, needed
}

// mayCall reports whether a, which may be nil, has the stack pointer as an operand. That is how a template asks for a complete frame.
func mayCall(a *il.Assembly) bool {
	return a != nil && slices.ContainsFunc(a.Operands, func(o il.AsmOperand) bool { return o.IsBare() && o.Places() != "" })
}

func (fr *Frame) noteChanges(l *il.Let, b *il.Block) {
	p := fr.Proc
	for _, v := range l.Outs {
		if loc := p.Values[v].Loc; loc.IsReg() {
			fr.Written |= il.Regs(loc)
		}
	}
	// Entry and return claim all volatile registers, but only to offer them to the copies around them.
	isEntry := b.ID == 0 && l == b.Lets[0]
	isReturn := l == b.Term && !p.Info(l.Op).Is(il.Writes)
	if l.Regs != nil && !isEntry && !isReturn {
		fr.clobbered |= l.Regs.Clobbers
	}
}

func (fr *Frame) place(spillSizes []int64, used []bool) {
	p := fr.Proc
	outgoing := p.Slots[fr.f.Outgoing]
	fr.Align, fr.Outgoing = outgoing.Align, il.AlignUp(outgoing.Size, outgoing.Align)
	top := fr.Outgoing
	allocate := func(size, align int64) int64 {
		at := il.AlignUp(top, min(max(align, 1), lower.StackAlign))
		if top = at + size; top > maxFrame || size > maxFrame {
			panic(&lower.Refusal{Pos: p.Pos, Reason: "the local variables of '" + p.Sym.Name + "' take more than 1 GB"})
		}
		return at
	}
	fr.spills = make([]int64, len(spillSizes))
	for _, wide := range [...]bool{true, false} {
		for i, size := range spillSizes {
			if size > 8 == wide {
				fr.spills[i] = allocate(size, size)
			}
		}
	}
	var slots []int32
	for i := range int32(len(p.Slots)) {
		if used[i] && i != fr.f.Incoming && i != fr.f.Outgoing {
			slots = append(slots, i)
		}
	}
	slices.SortStableFunc(slots, func(a, b int32) int {
		return cmp.Or(cmp.Compare(p.Slots[a].Holds, p.Slots[b].Holds), cmp.Compare(p.Slots[a].Size, p.Slots[b].Size))
	})
	for _, i := range slots {
		slot := p.Slots[i]
		if slot.Size >= lower.StackAlign {
			slot.Align = lower.StackAlign
		}
		fr.slots[i] = allocate(max(slot.Size, 1), slot.Align)
	}
	if fr.HasCanary {
		fr.Canary = allocate(8, 8)
	}
	fr.Size = il.AlignUp(allocate(0, 1), lower.StackAlign)
}

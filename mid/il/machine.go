package il

import (
	"iter"
	"math/bits"
)

// Machine is the expression language of a target: its operations and its registers.
type Machine struct {
	Name string
	// Ops[i] describes the operation FirstMachineOp+i.
	Ops []OpInfo
	// Registers names the locations below FirstSpillSlot.
	Registers [FirstSpillSlot]string
	// Ints and Floats are the registers that may be assigned to integer
	// variables, and to floating-point and vector variables.
	Ints, Floats RegSet
	// Extended are the registers for F80, on a machine that has that type.
	Extended RegSet
	// Preserved are the registers that a procedure must give back as it found them.
	Preserved RegSet
}

// RegistersFor returns the registers that may hold a variable of type t.
func (m *Machine) RegistersFor(t Type) RegSet {
	switch {
	case t.IsInt():
		return m.Ints
	case t == F80:
		return m.Extended
	}
	return m.Floats
}

// Volatile returns the assignable registers that any call may change.
func (m *Machine) Volatile() RegSet { return (m.Ints | m.Floats | m.Extended) &^ m.Preserved }

// Location is a register, or a spill slot in the frame.
type Location int32

const (
	// Nowhere is no location.
	Nowhere Location = -1
	// FirstSpillSlot follows the registers.
	FirstSpillSlot Location = 64
)

// TiedTo stands, in the Args of a [Constraint], for whichever register result i of the let gets.
func TiedTo(i int) Location { return Nowhere - 1 - Location(i) }

// Tie is the inverse of TiedTo.
func (loc Location) Tie() (result int, ok bool) { return int(Nowhere - 1 - loc), loc < Nowhere }

// IsReg reports whether loc is a register.
func (loc Location) IsReg() bool { return uint32(loc) < uint32(FirstSpillSlot) }

// RegSet is a set of registers.
type RegSet uint64

// Regs returns the set of the given registers.
func Regs(regs ...Location) RegSet {
	var s RegSet
	for _, r := range regs {
		s |= 1 << r
	}
	return s
}

// Has reports whether loc is a register in s.
func (s RegSet) Has(loc Location) bool { return loc.IsReg() && s>>loc&1 != 0 }

// Len returns the number of registers in s.
func (s RegSet) Len() int { return bits.OnesCount64(uint64(s)) }

// First returns the lowest register of a set that is not empty.
func (s RegSet) First() Location { return Location(bits.TrailingZeros64(uint64(s))) }

// All yields the registers of s in ascending order.
func (s RegSet) All() iter.Seq[Location] {
	return func(yield func(Location) bool) {
		for rest := s; rest != 0 && yield(rest.First()); rest &= rest - 1 {
		}
	}
}

// Constraint ties the operands and results of a let to registers. Constraints
// are shared and never changed.
type Constraint struct {
	// Args[i] is the register of operand i, and Outs[i] that of result i. Those
	// that are Nowhere, or beyond the end, may be in any register that is not
	// among Clobbers. An operand of an EarlyOut operation may also be [TiedTo] such a result.
	Args, Outs []Location
	// Clobbers holds the registers of Args and Outs, and all others whose contents are lost.
	Clobbers RegSet
	// ClobbersWide holds the registers of which only the low eight bytes survive.
	ClobbersWide RegSet
}

// Arg returns the register of operand i, or Nowhere.
func (c *Constraint) Arg(i int) Location {
	if c == nil || i >= len(c.Args) {
		return Nowhere
	}
	return c.Args[i]
}

// Out returns the register of result i, or Nowhere.
func (c *Constraint) Out(i int) Location {
	if c == nil || i >= len(c.Outs) {
		return Nowhere
	}
	return c.Outs[i]
}

// Lost returns the registers in which a value of type t does not survive the let.
func (c *Constraint) Lost(t Type) RegSet {
	switch {
	case c == nil:
		return 0
	case t.Size() > 8:
		return c.Clobbers | c.ClobbersWide
	}
	return c.Clobbers
}

// ReadsLate reports whether l still reads operand i after it has begun to write
// its results, so that the operand must not share a register with one.
func (p *Proc) ReadsLate(l *Let, i int) bool {
	info := p.Info(l.Op)
	return info.Is(EarlyOut) && l.Regs.Arg(i) >= Nowhere || info.Is(Tied) && !info.Is(Commutative) && l.Args[i] != l.Args[0]
}

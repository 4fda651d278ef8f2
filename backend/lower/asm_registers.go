package lower

import (
	"cmp"
	"slices"

	"minicc/backend/inline"
	"minicc/mid/il"
)

// This file makes sure that an asm let can be given registers. The allocator can put an operand in
// any register of a file, in one that is named, or in that of a result. So the operands that ask
// for more get fixed registers here, and if registers are scarce, all do.

// allocate tries ever more frugal ways.
func (s *statement) allocate() {
	if s.mergeEqualInputs(); s.target.AddressesFreely && !s.borrowsFrame && s.fix(false) && s.hasRoom(true) {
		s.finish(true)
		return
	}
	for {
		for _, o := range s.operands {
			if o.role == address && s.addressRegisters(o) > 0 {
				s.useBase(o)
			}
		}
		if s.mergeEqualInputs(); s.fix(false) && s.hasRoom(false) || s.fix(true) {
			s.finish(false)
			return
		}
		s.giveUpRegister()
	}
}

// giveUpRegister moves one operand out of the way: to memory, or by way of memory to a reserved vector register.
func (s *statement) giveUpRegister() {
	var reserved il.RegSet
	if s.target.AddressesFreely && !s.borrowsFrame {
		reserved = s.target.Vectors &^ s.assignable
	}
	for _, o := range s.operands {
		if (o.role == input || o.role == result) && (o.Memory || o.isCarrier && o.Registers&reserved != 0) {
			s.putInMemory(o)
			return
		}
	}
	for _, o := range s.operands {
		if free := o.Registers & reserved &^ s.clobbers; (o.role == input || o.role == result) && free != 0 && o.After == 0 && s.follower(o) == nil {
			s.carryTo(o, free.First())
			return
		}
	}
	s.refuse("the operands of this asm statement cannot all be given registers")
}

// finish leaves the choice of memory to at most one input, and keeps the results that are not fixed out of the registers of addresses.
func (s *statement) finish(mayFold bool) {
	hasAddress := slices.ContainsFunc(s.operands, func(o *asmOperand) bool { return o.role == address || o.role == unused && o.Memory })
	for _, o := range slices.Backward(s.operands) {
		o.Memory = o.Memory && o.role == input && o.reg == il.Nowhere && mayFold
		mayFold = mayFold && !o.Memory
		o.early = o.early || hasAddress && o.reg == il.Nowhere
	}
}

// addressRegisters returns how many registers the address o may take.
func (s *statement) addressRegisters(o *asmOperand) int {
	switch info := &s.Values[o.value]; {
	case !s.target.AddressesFreely:
	case info.Kind == il.SlotAddr && !s.borrowsFrame, info.Kind == il.SymAddr && !s.addressing.NeedsGOT(info.Sym):
		return 0
	}
	return 2
}

// useBase replaces the address o by an input in a register, and spells the memory in terms of that.
func (s *statement) useBase(o *asmOperand) {
	base, offset := s.SplitOffset(o.value)
	if o.BaseOnly || !s.target.Reaches(offset, o.Type) {
		base, offset = o.value, 0
	}
	register := s.add(input, base, il.I64, s.target.Ints)
	o.role, register.isOwn = unused, o.isOwn
	o.spell = func(modifier byte) string {
		return s.target.Memory(s.mention(register, s.target.Whole), offset, o.Type, modifier)
	}
	s.respell(o)
}

// respell applies the spelling of o to the lines that have been added to the template.
func (s *statement) respell(o *asmOperand) {
	for _, lines := range [...][]string{s.before, s.after} {
		for i, line := range lines {
			lines[i] = ""
			for piece := range inline.Pieces(line) {
				if piece.Kind == inline.Operand && piece.Index == o.index {
					piece.Text = o.spell(piece.Modifier)
				}
				lines[i] += piece.Text
			}
		}
	}
}

// mention returns what stands for o in the template.
func (s *statement) mention(o *asmOperand, modifier byte) string {
	if o.spell != nil {
		return o.spell(modifier)
	}
	return inline.Reference(o.index, modifier)
}

// mergeEqualInputs lets one register serve two inputs that have the same value.
func (s *statement) mergeEqualInputs() {
	isFollowed := func(o *asmOperand) bool {
		return o.After > 0 || slices.ContainsFunc(s.operands, func(next *asmOperand) bool { return next.After == o.index+1 })
	}
	serves := func(other, o *asmOperand) bool {
		if other.role != tied {
			return other.role == input && other.index < o.index && other.Registers&^o.Registers == 0
		}
		result := s.operands[other.Places.Tie-1]
		// A longer template may write the result first, and have been lucky with gcc.
		return result.Registers&^o.Registers == 0 && (o.Registers.Len() == 1 || s.l.Op == il.TotalAsm && !result.early)
	}
	for _, o := range s.operands {
		j := slices.IndexFunc(s.operands, func(other *asmOperand) bool {
			return other.value == o.value && serves(other, o) && other.spell == nil && !isFollowed(other)
		})
		if j < 0 || o.role != input || o.spell != nil || isFollowed(o) {
			continue
		}
		same := s.operands[j]
		o.role, o.Memory, same.Memory, same.isOwn = unused, false, false, same.isOwn || o.isOwn
		o.spell = func(modifier byte) string { return s.mention(same, modifier) }
		s.respell(o)
	}
}

// hasRoom reports whether the allocator has a register for each operand that is not fixed, with none shared.
// If it is to be generous, an input that may be in memory needs those of an address.
func (s *statement) hasRoom(generous bool) bool {
	free, ints, vectors := s.assignable&^s.clobbers, 0, 0
	for _, o := range s.operands {
		switch {
		case o.role == address:
			ints += s.addressRegisters(o)
		case o.role < input, o.role == tied && s.operands[o.Places.Tie-1].reg == il.Nowhere:
		case o.reg != il.Nowhere && free.Has(o.reg): // the second to have a register counts on, as in the spiller
			free &^= il.Regs(o.reg)
		case o.Type.IsInt():
			ints++
		default:
			vectors++
		}
		if generous && o.role == input && o.Memory {
			ints += 2
		}
	}
	return ints <= (free&s.target.Ints).Len() && vectors <= (free&s.target.Vectors).Len()
}

// occupancy says which registers the template reads at its start, and which it has written at its end.
type occupancy struct{ read, written il.RegSet }

// fix chooses the registers of all operands, or of only those for which the allocator cannot. It reports whether it has found some.
func (s *statement) fix(all bool) bool {
	var wanted []*asmOperand
	for _, o := range s.operands {
		if o.role != input && o.role != result {
			continue
		}
		isChoosy := s.fileOf(o)&s.assignable&^o.Registers != 0 || s.follower(o) != nil
		if o.reg = il.Nowhere; o.After == 0 && (all || isChoosy) {
			wanted = append(wanted, o)
		}
	}
	slices.SortStableFunc(wanted, func(x, y *asmOperand) int { return cmp.Compare(s.freedom(x), s.freedom(y)) })
	// A register is shared only if it must be, which is kind to a template that lacks an &.
	for _, shares := range [...]bool{false, true} {
		taken := occupancy{s.clobbers, s.clobbers}
		if !slices.ContainsFunc(wanted, func(o *asmOperand) bool { return !s.choose(o, &taken, shares) }) {
			return true
		}
	}
	return false
}

func (s *statement) follower(o *asmOperand) *asmOperand {
	for _, next := range s.operands[o.index:] {
		if next.After == o.index+1 && next.role == o.role {
			return next
		}
	}
	return nil
}

// freedom orders the operands, so that those with the fewest choices choose first.
func (s *statement) freedom(o *asmOperand) int {
	rank := 4*(o.Registers&^s.clobbers).Len() + 3
	if s.follower(o) != nil {
		rank -= 2
	}
	if o.early || o.isOwn || s.tiedTo(o) != nil {
		rank--
	}
	return rank
}

// occupy adds reg for o, and the next registers for its followers. It reports whether they were free.
func (s *statement) occupy(o *asmOperand, reg il.Location, taken *occupancy) bool {
	for ; o != nil; o, reg = s.follower(o), s.target.After(reg) {
		reads, writes := o.role == input || o.early || s.tiedTo(o) != nil, o.role == result || o.isOwn
		if !(o.Registers & s.assignable).Has(reg) || reads && taken.read.Has(reg) || writes && taken.written.Has(reg) {
			return false
		}
		if o.reg = reg; reads {
			taken.read |= il.Regs(reg)
		}
		if writes {
			taken.written |= il.Regs(reg)
		}
	}
	return true
}

// choose gives o the best of the registers that are left.
func (s *statement) choose(o *asmOperand, taken *occupancy, shares bool) bool {
	var candidates il.RegSet
	for reg := range (o.Registers & s.assignable).All() {
		if trial := *taken; s.occupy(o, reg, &trial) {
			candidates |= il.Regs(reg)
		}
	}
	if candidates == 0 {
		return false
	}
	prefer := func(regs il.RegSet) { candidates = cmp.Or(candidates&regs, candidates) }
	if used := taken.read | taken.written; shares {
		prefer(used)
	} else {
		prefer(^used)
	}
	if reg, ok := s.leftIn[cmp.Or(s.tiedTo(o), o).value]; ok {
		prefer(il.Regs(reg))
	}
	prefer(^s.preserved)
	// The low registers have other jobs. Taking the rest in turn keeps neighbouring statements out of each other's way.
	regs := slices.Collect(candidates.All())
	regs = regs[len(regs)/2:]
	if s.turn++; s.follower(o) != nil {
		return s.occupy(o, regs[0], taken)
	}
	return s.occupy(o, regs[s.turn%len(regs)], taken)
}

package emit

import (
	"fmt"
	"slices"

	"minicc/backend/locate"
	"minicc/backend/obj"
	"minicc/mid/il"
)

// step marks the start of some code for b, in a procedure with debug information.
func (w *writer) step(kind locate.StepKind, b *il.Block, index int) {
	if c := w.described; c != nil {
		w.mark(stepMark, int32(len(c.Steps)), 0)
		c.Steps = append(c.Steps, locate.Step{Kind: kind, Block: b, Index: index})
	}
}

// begin marks the start of the code for l, which is let i of b.
func (w *writer) begin(b *il.Block, i int, l *il.Let) {
	if w.described != nil {
		w.step(locate.Let, b, i)
	} else if l.Op != il.Jump && l.Op != il.Barrier {
		w.line(l.Pos)
	}
}

// frameView is the [locate.Frame] of a procedure.
type frameView struct {
	*Frame
	emitter Emitter
	m       *Module
}

func (v frameView) Register(reg il.Location) (uint8, bool) {
	if v.Proc.Machine.Extended.Has(reg) { // they are a stack, whose numbers shift
		return 0, false
	}
	return v.emitter.DwarfNumber(reg), true
}

func (v frameView) Spill(loc il.Location) (int64, bool) {
	if i := int(loc - il.FirstSpillSlot); i < len(v.spills) {
		return v.emitter.LocalsFromCFA() + v.spills[i], true
	}
	return 0, false
}

func (v frameView) Slot(slot int32) (int64, bool) {
	if slot == v.f.Incoming {
		return 0, true
	}
	return v.emitter.LocalsFromCFA() + v.slots[slot], v.used[slot] && slot != v.f.Outgoing
}

func (v frameView) HasAddress(sym *il.Symbol) bool { return v.m.addressable[sym] }

// findAddressable notes the symbols whose addresses are known once the module is linked.
func (m *Module) findAddressable() {
	m.addressable = map[*il.Symbol]bool{}
	for _, sym := range m.module.Symbols {
		m.addressable[sym] = sym.IsFinal() && sym.IsDefined() && !sym.Is(il.ThreadLocal|il.PerFrame)
	}
}

// describe gives the atom its lines and scopes, once the steps have their offsets.
func (c *code) describe(described locate.Code) {
	described.Size = int32(c.atom.Size)
	d := locate.Describe(described)
	c.atom.Lines, c.atom.Scope, c.addresses = d.Lines, d.Scope, d.Addresses
}

// linkLocations fills in the relocations within the scopes. All symbols have been defined.
func (b *objectBuilder) linkLocations() {
	for _, c := range b.m.code {
		if c == nil {
			continue
		}
		for _, address := range c.addresses {
			address.Reloc.Type, address.Reloc.Symbol = b.Arch.Absolute64, b.symbol(address.Sym)
		}
	}
}

// address returns the assembly text for an offset at which one of the ranges in the atom's Scope starts or ends.
func (c *code) address(offset int32) string {
	if _, found := slices.BinarySearch(c.starts, offset); !found {
		return c.address(offset-1) + "+1"
	}
	return fmt.Sprintf(".L%d_at%d", c.index, offset)
}

// A stepListing writes the lines of a procedure and the labels of its ranges among its instructions.
type stepListing struct {
	c     *code
	steps []locate.Step
	lines []obj.Line
	// The assembler keeps this from one .loc to the next.
	isMidway bool
}

// newStepListing finds the offsets that need labels.
func newStepListing(c *code, steps []locate.Step) *stepListing {
	named := map[int32]bool{}
	var visit func(*obj.Scope)
	visit = func(s *obj.Scope) {
		for _, r := range s.Ranges {
			named[r.Start], named[r.End] = true, true
		}
		for _, l := range slices.Concat(s.Locations...) {
			named[l.Start], named[l.End] = true, true
		}
		for _, inner := range s.Inner {
			visit(inner)
		}
	}
	visit(c.atom.Scope)
	for _, step := range steps {
		if named[step.Offset] || named[step.Offset+1] {
			c.starts = append(c.starts, step.Offset)
		}
	}
	c.starts = slices.Compact(append(c.starts, int32(c.atom.Size)))
	return &stepListing{c: c, steps: steps, lines: c.atom.Lines}
}

// before writes what stands before step i, unless the next starts at the same offset.
func (s *stepListing) before(out *listing, i int) {
	offset := s.steps[i].Offset
	if i+1 < len(s.steps) && s.steps[i+1].Offset == offset || int64(offset) == s.c.atom.Size {
		return
	}
	if _, found := slices.BinarySearch(s.c.starts, offset); found {
		out.WriteString(s.c.address(offset) + ":\n")
	}
	for ; len(s.lines) > 0 && s.lines[0].Offset == offset; s.lines = s.lines[1:] {
		line, option := s.lines[0], ""
		if line.Midway != s.isMidway || offset == 0 {
			option, s.isMidway = fmt.Sprintf(" is_stmt %d", il.Truth(!line.Midway)), line.Midway
		}
		out.directive(".loc %d %d%s", line.File+1, line.Line, option)
	}
}

func (s *stepListing) end(out *listing) { out.WriteString(s.c.address(int32(s.c.atom.Size)) + ":\n") }

package asm

import (
	"debug/elf"
	"iter"

	"minicc/backend/obj"
)

// A tail is the end of a fragment.
type tail struct {
	kind     tailKind
	pos      Position
	amount   Expr
	most     int64  // of an alignTail: the most padding, or 0 for any
	pattern  []byte // what fills it; nil for instructions
	isSigned bool   // of a numberTail
	forms    *[2]Form
	isLong   bool  // of a branchTail: it takes the second of its forms
	size     int64 // in the present layout
}

type tailKind uint8

const (
	fillTail   tailKind = iota // amount times the pattern
	alignTail                  // up to a multiple of amount
	originTail                 // up to the place that amount names
	numberTail                 // amount, as LEB128
	branchTail
)

func (t *tail) form() *Form { return &t.forms[truth(t.isLong)] }

func (s *section) fragments() iter.Seq[*fragment] {
	return func(yield func(*fragment) bool) {
		for _, sub := range s.subsections {
			for _, f := range sub.fragments {
				if !yield(f) {
					return
				}
			}
		}
	}
}

// layOut gives every fragment its offset. All branches start short, and one that has become
// long stays so. Other sizes could depend on each other for ever, which the limit on work ends.
//
// Padding can shrink when code grows, so there may be several right layouts. To find
// that of GNU as, each pass settles the branches in order, with what it knows so far.
func (a *assembler) layOut() {
	a.isLaidOut = true
	a.epoch++
	for _, s := range a.sections {
		a.setOffsets(s)
	}
	for changed := true; changed && a.err == nil; {
		a.epoch++
		changed = false
		for _, s := range a.sections {
			for f := range s.fragments() {
				changed = f.tail != nil && a.resize(f) || changed
			}
		}
		for _, s := range a.sections {
			changed = a.setOffsets(s) || changed
		}
	}
}

// setOffsets lays a section out once more, and reports whether a branch has grown. Padding follows at
// once from where it starts. The first time, the only branches that grow are those left to the linker.
func (a *assembler) setOffsets(s *section) (grown bool) {
	s.size = 0
	s.passes++
	region := 0
	for f := range s.fragments() {
		moved := s.size - f.offset
		f.offset, f.pass, f.region, s.size = s.size, s.passes, region, s.size+int64(len(f.bytes))
		if t := f.tail; t != nil {
			switch a.pos = t.pos; t.kind {
			case alignTail:
				if t.size = -s.size & (t.amount.addend - 1); t.most > 0 && t.size > t.most {
					t.size = 0
				}
				region++
			case branchTail:
				if !t.isLong && !a.mayReach(f, moved) {
					t.isLong, grown = true, true
				}
				t.size = int64(len(t.form().Code))
			}
			s.size += t.size
		}
		if s.size > obj.MaxSize {
			a.failf("%w: the section '%s' is too large", ErrLimit, s.name)
		}
		if !a.spend(1) {
			break
		}
	}
	return grown
}

// mayReach reports whether the branch that ends f can stay short for now. The pass has
// moved f by some bytes, and will move a later target as far unless padding takes that up.
func (a *assembler) mayReach(f *fragment, moved int64) bool {
	short := f.tail.forms[0].Fixup
	distance, target := a.branchDistance(short, place{f, int64(len(f.bytes))})
	switch {
	case target == nil:
		return false
	case f.pass == 1:
		return true
	case target.fragment.pass == f.pass || moved == 0:
	case moved < 0 || target.fragment.region == f.region:
		distance += moved
	default:
		distance = max(distance, 0)
	}
	return fits(distance, short.Size, true)
}

// resize brings a tail that has an amount up to date with the present layout, and reports whether that changed it.
func (a *assembler) resize(f *fragment) bool {
	t, start := f.tail, place{f, int64(len(f.bytes))}
	a.pos = t.pos
	size := t.size
	switch t.kind {
	case fillTail:
		size = min(max(a.numberOf(t.amount), 0), obj.MaxSize+1) * int64(len(t.pattern))
	case originTail:
		size = min(max(a.origin(t.amount, f.owner)-start.address(), 0), obj.MaxSize+1)
	case numberTail: // it never shrinks
		size = int64(len(appendLEB128(nil, a.numberOf(t.amount), t.isSigned, t.size)))
	}
	changed := size != t.size
	t.size = size
	return changed
}

// origin returns the offset that e stands for, which is a number or a place in s.
func (a *assembler) origin(e Expr, s *section) int64 {
	if v := a.valueOf(e); v.minus == nil && v.plus != nil && v.plus.fragment != nil && v.plus.section() == s {
		return v.plus.address() + v.n
	}
	return a.numberOf(e)
}

// branchDistance returns the value of the fixup of a branch at start, and its target; or nil if the linker has a say.
// As with GNU as, it has none in a jump to a global symbol of the same section that does not ask for the PLT.
func (a *assembler) branchDistance(f Fixup, start place) (int64, *symbol) {
	v := a.valueOf(f.Value)
	s := v.plus
	if v.minus != nil || !s.isFixedIn(start.section()) || s.binding != obj.Local && f.Value.Modifier != "" && s.visibility == elf.STV_DEFAULT {
		return 0, nil
	}
	return s.address() + v.n - start.address() - int64(f.Offset), s
}

// isFixedIn reports whether s, which may be nil, is a place in a section that no other definition takes from it.
func (s *symbol) isFixedIn(in *section) bool {
	return s != nil && s.fragment != nil && s.section() == in && s.binding != obj.Weak && s.typ != elf.STT_GNU_IFUNC
}

// fillSections turns the fragments of each section into its contents and relocations.
func (a *assembler) fillSections() {
	for _, s := range a.sections {
		if s.typ == elf.SHT_NOBITS {
			continue
		}
		for f := range s.fragments() {
			s.contents = append(s.contents, f.bytes...)
			for _, fix := range f.fixups {
				a.settle(fix, f)
			}
			if f.tail != nil && a.err == nil {
				a.fillTail(f.tail, place{f, int64(len(f.bytes))})
			}
			if a.err != nil {
				return
			}
		}
	}
}

func (a *assembler) fillTail(t *tail, start place) {
	s := start.section()
	if a.pos = t.pos; !a.reserve(t.size) {
		return
	}
	switch {
	case t.kind == branchTail:
		f := t.form().Fixup
		s.contents = append(s.contents, t.form().Code...)
		if distance, target := a.branchDistance(f, start); target != nil {
			a.store(s.contents[start.address():], f, distance)
		} else {
			f.Offset += int(start.offset)
			a.settle(fixup{Fixup: f, start: int(start.offset), pos: t.pos}, start.fragment)
		}
	case t.kind == numberTail:
		s.contents = appendLEB128(s.contents, a.numberOf(t.amount), t.isSigned, t.size)
	case t.kind == originTail && a.origin(t.amount, s) < start.address():
		a.failf("'.org' cannot move backwards")
	case t.pattern == nil:
		s.contents = a.appendPadding(s.contents, t.size)
	default:
		s.contents = append(s.contents, make([]byte, t.size)...)
		if room := s.contents[start.address()+t.size%int64(len(t.pattern)):]; !isZero(t.pattern) {
			for done := copy(room, t.pattern); done < len(room); done *= 2 {
				copy(room[done:], room[:done])
			}
		}
	}
}

// appendPadding appends n bytes that execution may run through.
func (a *assembler) appendPadding(code []byte, n int64) []byte {
	end := int64(len(code)) + n
	code = append(code, make([]byte, n%a.dialect.InstructionAlign)...)
	if a.dialect.SkipPadding != nil {
		code = a.dialect.SkipPadding(code, n)
	}
	return a.target.AppendPadding(code, end-int64(len(code)))
}

func isZero(bytes []byte) bool {
	for _, b := range bytes {
		if b != 0 {
			return false
		}
	}
	return true
}

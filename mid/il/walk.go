package il

import "iter"

// All yields the lets of b and then its terminator.
func (b *Block) All() iter.Seq[*Let] {
	return func(yield func(*Let) bool) {
		for _, l := range b.Lets {
			if !yield(l) {
				return
			}
		}
		yield(b.Term)
	}
}

// Operands yields the operand lists of b: those of its lets, of its terminator
// and of its edges. The caller may change their elements.
func (b *Block) Operands() iter.Seq[[]Value] {
	return func(yield func([]Value) bool) {
		for _, l := range b.Lets {
			if !yield(l.Args) {
				return
			}
		}
		if !yield(b.Term.Args) {
			return
		}
		for i := range b.Succs {
			if !yield(b.Succs[i].Args) {
				return
			}
		}
	}
}

// HasLet reports whether some let of p applies op.
func (p *Proc) HasLet(op Op) bool {
	for _, b := range p.Blocks {
		for _, l := range b.Lets {
			if l.Op == op {
				return true
			}
		}
	}
	return false
}

// UseCounts returns how often each value stands as an operand.
func (p *Proc) UseCounts() []int32 {
	counts := make([]int32, len(p.Values))
	for _, b := range p.Blocks {
		for operands := range b.Operands() {
			for _, v := range operands {
				counts[v]++
			}
		}
	}
	return counts
}

// DefBlocks returns the block that binds each variable of a procedure that is
// renamed apart. It holds nil for constants.
func (p *Proc) DefBlocks() []*Block {
	home := make([]*Block, len(p.Values))
	for _, b := range p.Blocks {
		for _, v := range b.Params {
			home[v] = b
		}
		for _, l := range b.Lets {
			for _, v := range l.Outs {
				home[v] = b
			}
		}
	}
	return home
}

// Subst replaces variables by other values. There are no lists of uses: a pass
// records replacements as it finds them, and applies them all in one sweep. The
// zero Subst is empty.
type Subst struct{ to []Value }

// Set records that from is to be replaced by to.
func (s *Subst) Set(from, to Value) {
	if int(from) >= len(s.to) {
		s.to = append(s.to, make([]Value, int(from)+1-len(s.to))...)
	}
	if to = s.Get(to); to != from {
		s.to[from] = to
	}
}

// Get returns the value that finally stands for v.
func (s *Subst) Get(v Value) Value {
	final := v
	for int(final) < len(s.to) && s.to[final] != None {
		final = s.to[final]
	}
	for v != final {
		v, s.to[v] = s.to[v], final
	}
	return final
}

// Rewrite replaces the elements of operands.
func (s *Subst) Rewrite(operands []Value) {
	for i, v := range operands {
		operands[i] = s.Get(v)
	}
}

// Apply replaces every operand of p, and reports whether that changed any.
func (s *Subst) Apply(p *Proc) (changed bool) {
	if len(s.to) == 0 {
		return false
	}
	p.Debug.Follow(s)
	for _, b := range p.Blocks {
		for operands := range b.Operands() {
			for i, v := range operands {
				if to := s.Get(v); to != v {
					operands[i], changed = to, true
				}
			}
		}
	}
	return changed
}

package ilgen

import (
	"minicc/frontend/ctype"
	"minicc/frontend/tree"
	"minicc/mid/il"
)

// Prefill is the choice of -ftrivial-auto-var-init.
type Prefill uint8

// The choices.
const (
	NoPrefill Prefill = iota
	PrefillZero
	PrefillPattern
)

// filler returns the byte with which the stack is filled for objects of type t, or for Alloca if that is nil.
// The pattern is gcc's, which makes a pointer that leads nowhere. A _Bool has no room for it.
func (f *function) filler(t *ctype.Type) il.Value {
	if f.options.Prefill == PrefillPattern && (t == nil || t.Kind != ctype.Bool) {
		return f.Int(il.I8, 0xfe)
	}
	return f.Int(il.I8, 0)
}

// prefill gives a value to a variable that is declared without one.
func (f *function) prefill(v *tree.Var) {
	target := f.variablePlace(v)
	filled := target
	if target.address == il.None {
		filled = f.scratch(v.Type)
	}
	if v.Type.Size() > 0 {
		f.Let(il.MemSet, il.Void, il.None, filled.address, f.filler(v.Type), f.Int(il.I64, v.Type.Size()))
	}
	if target.address == il.None {
		f.store(target, f.load(filled))
	}
}

// prefillSkipped does so for the variables that the body of a switch declares, since its cases may jump past them.
func (f *function) prefillSkipped(body tree.Stmt) {
	if block, ok := body.(*tree.Block); ok && f.options.Prefill != NoPrefill {
		for _, s := range block.Stmts {
			if declaration, ok := s.(*tree.Prefill); ok {
				f.prefill(declaration.Var)
			}
		}
	}
}

// slotFor returns the address of a new slot for an object of type t. The stack protector needs to know what it holds.
func (f *function) slotFor(name string, t *ctype.Type, align int64) il.Value {
	slot := f.NewSlot(name, t.Size(), align)
	if f.options.LeastBuffer > 0 {
		f.Slots[slot].Holds = f.contentsOf(t)
	}
	return f.SlotAddr(slot, 0)
}

// mayBeOverrun reports whether the stack protector wants an object of type t below a canary.
func (g *generator) mayBeOverrun(t *ctype.Type) bool {
	return g.options.LeastBuffer > 0 && g.contentsOf(t) != il.Scalars
}

func (g *generator) contentsOf(t *ctype.Type) il.Contents {
	switch {
	case t.Kind == ctype.Array && t.Size() >= g.options.LeastBuffer && isBytes(t):
		return il.Buffer
	case t.Kind == ctype.Array:
		return max(il.Array, g.contentsOf(t.Elem))
	case !t.IsRecord():
		return il.Scalars
	}
	holds, isKnown := g.contents[t.Record]
	if !isKnown {
		for i := range t.Record.Fields {
			holds = max(holds, g.contentsOf(t.Record.Fields[i].Type))
		}
		g.contents[t.Record] = holds
	}
	return holds
}

// isBytes reports whether t is an array, in any number of dimensions, of characters.
func isBytes(t *ctype.Type) bool {
	for t.Kind == ctype.Array {
		t = t.Elem
	}
	return t.IsInteger() && t.Size() == 1
}

package ilgen

import (
	"minicc/frontend/tree"
	"minicc/mid/il"
)

// With [Options.InMemory] each variable that the source names has a slot for as long as its function
// runs. A debugger can then show it and change it anywhere, also after its last use.

// keepsInMemory reports whether that holds for a function. It does not for one that is always inlined, and
// whose parameters may have to become constants: for an asm statement, or for a callee of the same kind.
func (g *generator) keepsInMemory(definition *tree.Function) bool {
	if !g.options.InMemory || g.options.Watch || definition.Intrinsic || definition.Symbol.Name == "" {
		return false
	}
	needsConstants := false
	if definition.Symbol.AlwaysInline {
		tree.Walk(definition.Body, func(e tree.Element) {
			_, isAsm := e.(*tree.Asm)
			ref, isRef := e.(*tree.SymbolRef)
			needsConstants = needsConstants || isAsm || isRef && ref.Symbol.AlwaysInline
		})
	}
	return !needsConstants
}

// isKept reports whether v has a slot for that reason, if for no other.
func (f *function) isKept(v *tree.Var) bool {
	return f.inMemoryOnly && (v.Name != "" || v.Counts != nil) && !v.IsLink
}

// keepVariables gives room also to those that nothing uses.
func (f *function) keepVariables() {
	for _, v := range f.definition.Vars {
		if f.isKept(v) {
			if address := f.Values[f.homeOf(v).address]; address.Kind == il.SlotAddr {
				f.Slots[address.Slot].Kept = true
			}
		}
	}
}

package calls

import (
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/il"
)

// Internalise makes local each definition in m that no other object refers to.
// It is for a module that is the whole program, and exported tells the
// exceptions, such as main. Passes can then see every use of the rest.
func Internalise(m *il.Module, exported func(name string) bool) {
	for _, sym := range m.Symbols {
		if sym.IsDefined() && !sym.Is(il.Used) && !exported(sym.Name) && sym.Linkage == il.Global {
			sym.Linkage = il.Local
			sym.Traits &^= il.Tentative | il.Preemptible | il.Hidden | il.Protected | il.Internal
		}
	}
}

// Prune removes the symbols that nothing outside m can get to, such as a static
// procedure once all its calls are inlined. It takes procedures in any form.
func Prune(m *il.Module) {
	reached := make(map[*il.Symbol]bool, len(m.Symbols))
	var work []*il.Symbol
	reach := func(sym *il.Symbol) {
		if sym != nil && !reached[sym] {
			reached[sym] = true
			work = append(work, sym)
		}
	}
	for _, sym := range m.Symbols {
		if sym.IsDefined() && analysis.IsRoot(sym) {
			reach(sym)
		}
	}
	for _, hook := range slices.Concat(m.Constructors, m.Destructors) {
		reach(hook.Sym)
	}
	for len(work) > 0 {
		sym := work[len(work)-1]
		work = work[:len(work)-1]
		visitMentions(sym, reach)
	}
	m.Symbols = slices.DeleteFunc(m.Symbols, func(sym *il.Symbol) bool { return !reached[sym] })
}

// visitMentions calls visit for each symbol that the definition of sym names, and perhaps for nil.
func visitMentions(sym *il.Symbol, visit func(*il.Symbol)) {
	visit(sym.AliasOf)
	if sym.Data != nil {
		for _, r := range sym.Data.Relocs {
			visit(r.Sym)
		}
	}
	if sym.Proc == nil {
		return
	}
	for _, b := range sym.Proc.Blocks {
		for operands := range b.Operands() {
			for _, v := range operands {
				visit(sym.Proc.Values[v].Sym)
			}
		}
	}
}

// DropInlineBodies forgets the bodies that served only for inlining.
func DropInlineBodies(m *il.Module) {
	for _, sym := range m.Symbols {
		if sym.Is(il.InlineOnly) {
			sym.Proc = nil
			sym.Traits &^= il.InlineOnly
		}
	}
}

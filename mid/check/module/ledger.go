// Package module checks the passes that work on a whole module.
//
// A [Ledger] holds the symbols as they were last accepted, and a seal of each procedure
// that no audit is following. A procedure must be picked up as it was put down. So no
// pass changes one behind the audit's back, and a body that the inliner has emptied is
// neither copied nor compiled.
package module

import (
	"slices"

	"minicc/mid/check"
	"minicc/mid/check/objects"
	"minicc/mid/il"
)

// Ledger follows one module. Several threads may use it at once, each for its own procedures.
type Ledger struct {
	m *il.Module
	// exported is nil unless m is the whole program. It then tells the names that other objects have.
	exported func(name string) bool
	entries  []entry
	hooks    []il.Hook
	seals    map[*il.Symbol]*seal
}

type entry struct {
	sym  *il.Symbol
	was  il.Symbol
	data il.Data
}

// NewLedger accepts m as it is.
func NewLedger(m *il.Module, exported func(name string) bool) *Ledger {
	l := &Ledger{m: m, exported: exported, hooks: slices.Concat(m.Constructors, m.Destructors), seals: map[*il.Symbol]*seal{}}
	for _, p := range m.Procs() {
		l.seals[p.Sym] = new(seal)
		l.PutDown(p)
	}
	l.Add(m.Symbols)
	return l
}

// Add accepts new symbols, which stand at the end of the module.
func (l *Ledger) Add(symbols []*il.Symbol) {
	l.entries = slices.Grow(l.entries, len(symbols))
	for _, sym := range symbols {
		l.entries = append(l.entries, entry{sym: sym, was: *sym})
		if d := sym.Data; d != nil {
			l.entries[len(l.entries)-1].data = il.Data{Size: d.Size, Align: d.Align, Bytes: d.Bytes, Relocs: d.Relocs, ReadOnly: d.ReadOnly}
		}
	}
}

// PutDown seals p as it is.
func (l *Ledger) PutDown(p *il.Proc) { l.seals[p.Sym].take(p, nil) }

// PickUp checks that p is as it was put down.
func (l *Ledger) PickUp(p *il.Proc) error {
	if s := l.seals[p.Sym]; s == nil || !s.fits(p) {
		return check.Site{Proc: p}.Violates("unchanged", "@%s has changed, and no witness says how", p.Sym.Name)
	}
	return nil
}

// Vouch checks that the callees of p, but for p itself, are as they were put down. A nil Ledger trusts them.
func (l *Ledger) Vouch(p *il.Proc, callees []*il.Proc) error {
	for _, callee := range callees {
		if l != nil && callee.Sym != p.Sym {
			if err := l.PickUp(callee); err != nil {
				return err
			}
		}
	}
	return nil
}

// Symbols decides on what has happened to the symbols since it was last asked. The summaries may be nil.
//
// A symbol may go if nothing that stays can reach it. One may come if it declares a function of the
// C library, by a name that the program does not use. The rest keep their order, and change only as allowed says.
func (l *Ledger) Symbols(summaries *objects.Summaries) error {
	fault := func(sym *il.Symbol, what string) error {
		return check.Site{}.Violates("symbols", "@%s %s", sym.Name, what)
	}
	gone, rest := map[*il.Symbol]bool{}, l.m.Symbols
	for i := range l.entries {
		switch e := &l.entries[i]; {
		case len(rest) > 0 && rest[0] == e.sym:
			if rest = rest[1:]; !l.allowed(e, summaries) {
				return fault(e.sym, "may not change so")
			}
		case e.was.IsDefined() && objects.IsRoot(&e.was):
			return fault(e.sym, "has gone, but can be used from outside")
		default:
			gone[e.sym] = true
		}
	}
	for _, sym := range rest {
		if *sym != (il.Symbol{Name: sym.Name, Traits: il.Library}) || l.m.Lookup(sym.Name) != sym || l.exported == nil || l.exported(sym.Name) {
			return fault(sym, "may not be added")
		}
	}
	if !slices.Equal(l.hooks, slices.Concat(l.m.Constructors, l.m.Destructors)) {
		return check.Site{}.Violates("symbols", "the constructors or destructors have changed")
	}
	if sym := l.stillNamed(gone); sym != nil {
		return fault(sym, "has gone, but is still named")
	}
	l.entries = l.entries[:0]
	l.Add(l.m.Symbols)
	return nil
}

func (l *Ledger) allowed(e *entry, summaries *objects.Summaries) bool {
	sym, want, data := e.sym, e.was, &e.data
	if sym.Linkage == il.Local && want.Linkage == il.Global && want.IsDefined() && !want.Is(il.Used) && l.exported != nil && !l.exported(want.Name) {
		want.Linkage = il.Local // no other object names it, so none has a rival definition
		want.Traits &^= il.Tentative | il.Preemptible | il.Hidden | il.Protected | il.Internal
	}
	if sym.Proc == nil && want.Is(il.InlineOnly) {
		want.Proc, want.Traits = nil, want.Traits&^il.InlineOnly
	}
	if *sym != want || sym.Data == nil {
		return *sym == want
	}
	now := sym.Data
	mayFreeze := now.ReadOnly && summaries.IsNeverWritten(sym) && !sym.Is(il.ThreadLocal)
	return (now.ReadOnly == data.ReadOnly || mayFreeze) && now.Size == data.Size && now.Align == data.Align &&
		string(now.Bytes) == string(data.Bytes) && slices.Equal(now.Relocs, data.Relocs)
}

// stillNamed returns a symbol that has gone and that the module names, or nil.
func (l *Ledger) stillNamed(gone map[*il.Symbol]bool) (named *il.Symbol) {
	if len(gone) == 0 {
		return nil
	}
	note := func(sym *il.Symbol) {
		if gone[sym] {
			named = sym
		}
	}
	for sym := range objects.Exposed(l.m) {
		note(sym)
	}
	for _, p := range l.m.Procs() {
		for _, sym := range l.seals[p.Sym].symbols {
			note(sym)
		}
	}
	return named
}

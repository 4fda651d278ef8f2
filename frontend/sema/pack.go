package sema

import (
	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// An inline function may hand its variable arguments on, as __builtin_va_arg_pack(). It then has
// no code of its own, but a copy for each call: see [tree.Symbol.Forwarder].

// packUses holds the uses of the pack, or of its length, in one body.
type packUses struct {
	first  diag.Pos
	passed map[*tree.Builtin]bool // the packs that end the arguments of a call
	state  forwarderState
}

// A forwarderState says how far the search for recursion has come.
type forwarderState uint8

const (
	unsearched forwarderState = iota
	beingSearched
	searched
)

func (b *builtinCall) usePack(op tree.BuiltinOp) tree.Expr {
	f := b.c.fn
	if !f.variadic || f.outer != nil {
		return b.c.errorf(b.pos, "'%s' needs an inline function that has variable arguments", b.name)
	}
	if f.global.packs == nil {
		f.global.packs = &packUses{first: b.pos, passed: map[*tree.Builtin]bool{}}
	}
	return builtin(b.pos, intType(), op)
}

// notePackArgument notes a pack that stands where it may: last, and in place of variable arguments. It reports whether one does.
func (c *checker) notePackArgument(sig *ctype.Signature, args []tree.Expr) bool {
	if len(args) > len(sig.Params) {
		if last, ok := args[len(args)-1].(*tree.Builtin); ok && last.Op == tree.VaPack {
			c.fn.global.packs.passed[last] = true
			return true
		}
	}
	return false
}

func isForwarder(g *global) bool { return g.packs != nil && g.Function != nil }

// checkForwarders refuses the needed functions that use a pack, and would have to exist without a call.
func (m *marker) checkForwarders() {
	var forwarders []*global
	for i, g := range m.c.globals.all {
		if m.reached[i] && isForwarder(g) {
			forwarders = append(forwarders, g)
		}
	}
	if len(forwarders) == 0 {
		return
	}
	pointedTo := m.pointedTo()
	for _, g := range forwarders {
		if !g.Function.InlineOnly && (isRoot(g) || pointedTo[&g.Symbol]) {
			m.c.log.Errorf(g.packs.first, "'%s' hands on its variable arguments, and so can only be inlined", g.identifier)
		}
		m.searchForwarder(g)
	}
}

// pointedTo returns the symbols that needed code and data mention, other than by calling them.
func (m *marker) pointedTo() map[*tree.Symbol]bool {
	found, isCalled := map[*tree.Symbol]bool{}, map[tree.Lvalue]bool{}
	for i, g := range m.c.globals.all {
		switch {
		case !m.reached[i]:
		case g.Data != nil:
			for _, r := range g.Data.Relocs {
				found[r.Symbol] = true
			}
		case g.Function != nil:
			tree.Walk(g.Function.Body, func(e tree.Element) {
				if call, ok := e.(*tree.Call); ok && tree.AddressedSymbol(call.Callee) != nil {
					isCalled[call.Callee.(*tree.Address).Of] = true
				} else if ref, ok := e.(*tree.SymbolRef); ok && !isCalled[ref] {
					found[ref.Symbol] = true
				}
			})
		default:
			found[g.AliasOf] = true
		}
	}
	return found
}

func (m *marker) searchForwarder(g *global) {
	if g.packs.state == beingSearched {
		m.c.log.Errorf(g.packs.first, "'%s' hands on its variable arguments, and so cannot be recursive", g.identifier)
	}
	if g.packs.state != unsearched {
		return
	}
	g.packs.state = beingSearched
	tree.Walk(g.Function.Body, func(e tree.Element) {
		switch e := e.(type) {
		case *tree.Builtin:
			if e.Op == tree.VaPack && !g.packs.passed[e] {
				m.c.log.Errorf(e.Pos, "'__builtin_va_arg_pack' must be the last of the variable arguments of a call")
			} else if e.Op == tree.VaStart {
				m.c.log.Errorf(e.Pos, "'%s' hands on its variable arguments, and so cannot use va_start", g.identifier)
			}
		case *tree.SymbolRef:
			if callee := m.c.globals.of(e.Symbol); isForwarder(callee) && !isWrapper(callee) {
				m.searchForwarder(callee)
			}
		}
	})
	g.packs.state = searched
}

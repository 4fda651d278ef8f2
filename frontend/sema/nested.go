package sema

import (
	"slices"

	"modernc.org/cc/v4"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// A nested function is checked where it stands, and so mentions the variables of the functions
// around it. When the outermost one ends, each nested function is lifted out: it gets the address
// of every such variable that it needs, for itself or its callees, as a further parameter.
//
//	int f(int n) {                           static int g.1(int *n, int k) { return *n + k; }
//	    int g(int k) { return n + k; }  =>
//	    return g(1);                         int f(int n) { return g.1(&n, 1); }
//	}
//
// A pointer has no room for those. gcc writes code on the stack that supplies them; here only a
// function that needs none can have its address taken.
//
// A goto out of a nested function is a longjmp to a buffer that belongs to the label, and is captured
// like any other variable. The label's function fills it before each call that needs it, which
// is the last moment at which its stack is as the label expects.

// A nest is an outermost function with all that are nested in it.
type nest struct {
	functions   []*function // the outermost first
	symbols     []*global   // of the nested ones, with those that are only declared
	bodies      map[*tree.Symbol]*function
	sites       []callSite
	firstGlobal int // the index of the first symbol that can hold the address of a nested function
}

// A callSite is a call of a nested function from one that has local labels.
type callSite struct {
	caller *function
	callee *tree.Symbol
	guard  *guard
	before *tree.Block // runs between the arguments and the call
}

// lifting is what a function of a nest gets for that.
type lifting struct {
	outer *function // nil unless it is nested
	// captured holds the variables of outer functions that it needs, and proxies its own variable for each.
	captured []*tree.Var
	proxies  map[*tree.Var]*tree.Var
	callers  []*function
	// cleanupCalls are those of the attribute cleanup.
	cleanupCalls []*tree.Call
}

func (f *function) owns(v *tree.Var) bool { return v.Index < len(f.Vars) && f.Vars[v.Index] == v }

// declareNested declares a nested function, or returns the one that "auto" has declared in this scope.
func (c *checker) declareNested(d *declared) *global {
	if c.nest == nil {
		c.nest = &nest{functions: []*function{c.fn}, bodies: map[*tree.Symbol]*function{}, firstGlobal: len(c.globals.all)}
	}
	var g *global
	if old := c.names.lookupAt(d.name, c.depth); old == nil || old.global == nil || !old.global.nested {
		g = c.globals.addPrivate(d.name, d.pos, d.typ)
		g.nested, c.nest.symbols = true, append(c.nest.symbols, g)
		c.declare(d.name, entity{kind: staticLocal, pos: d.pos, typ: d.typ, global: g})
	} else if g = old.global; ctype.Compatible(g.Type, d.typ) {
		g.Type = ctype.Composite(d.typ, g.Type)
		old.typ = g.Type
	} else {
		c.conflictingTypes(d, g.Type, g.Pos)
	}
	c.applyAttributes(g, d)
	c.retarget(g, d, c.features())
	return g
}

// isNestedDeclaration reports whether d is "auto int f(void);", which announces a nested function.
func (c *checker) isNestedDeclaration(d *declared) bool {
	return d.storage == autoStorage && d.typ.Kind == ctype.Func && c.fn.global != nil
}

func (c *checker) nestedDefinition(item *cc.BlockItem) {
	c.extension(c.pos(item.Declarator.NameTok()), "nested functions")
	wasUnevaluated, wasInConstant := c.isUnevaluated, c.inConstant
	c.isUnevaluated, c.inConstant = false, false
	c.functionDefinition(&cc.FunctionDefinition{
		DeclarationSpecifiers: item.DeclarationSpecifiers, Declarator: item.Declarator, CompoundStatement: item.CompoundStatement,
	})
	c.isUnevaluated, c.inConstant = wasUnevaluated, wasInConstant
}

// defineNested is defineFunction for a nested function.
func (c *checker) defineNested(d *declared) *global {
	f := c.fn
	if d.storage != noStorage && d.storage != autoStorage || d.threadLocal {
		c.log.Errorf(d.pos, "invalid storage class for the nested function '%s'", d.name)
	}
	c.fn = f.outer
	g := c.declareNested(d)
	c.fn = f
	c.define(g, d)
	g.dialect |= f.outer.global.dialect
	c.nest.functions, c.nest.bodies[&g.Symbol] = append(c.nest.functions, f), f
	return g
}

// outerLabel returns the label that __label__ has declared in a function around this one, with that function.
func (c *checker) outerLabel(name cc.Token) (*label, *function) {
	for f := c.fn; f != nil; f = f.outer {
		if local := f.localLabels.lookup(name.SrcStr()); local != nil && f == c.fn {
			break
		} else if local != nil {
			return *local, f
		}
	}
	return nil, nil
}

// gotoStatement is a goto by name, which may leave a nested function.
func (c *checker) gotoStatement(pos diag.Pos, name cc.Token) {
	l, owner := c.outerLabel(name)
	if l == nil {
		c.jumpTo(pos, c.namedLabel(name))
		return
	}
	l.noteUse(c.pos(name))
	if l.landing == nil {
		l.landing = owner.newVar(pos, "", jumpBufferType())
	}
	c.emitEval(c.jumpThrough(pos, c.addressOf(pos, varRef(pos, l.landing))))
}

// withLandings returns a call, with a place to prepare for any goto that its callee makes to this function.
func (c *checker) withLandings(call *tree.Call) tree.Expr {
	g := c.directCallee(call.Callee)
	if g == nil || !g.nested || len(c.fn.localLabels.stack) == 0 {
		return call
	}
	s := sequence{c: c}
	for i := range call.Args {
		if c.Target.ArgumentsBackwards {
			i = len(call.Args) - 1 - i
		}
		call.Args[i] = s.hold(call.Args[i])
	}
	site := callSite{c.fn, &g.Symbol, c.fn.guard, &tree.Block{At: at(call.Pos)}}
	c.nest.sites = append(c.nest.sites, site)
	s.do(&tree.StmtExpr{Node: node(call.Pos, voidType()), Body: site.before})
	return s.result(call)
}

// liftNested turns the functions of the nest that has just ended into ordinary ones.
func (c *checker) liftNested() {
	n, current := c.nest, c.fn
	c.nest = nil
	for _, g := range n.symbols {
		if g.definedAt == 0 {
			c.log.Errorf(g.Pos, "the nested function '%s' is declared but never defined", g.identifier)
		}
	}
	if c.log.Failed() {
		return
	}
	n.findCaptures()
	for _, site := range n.sites {
		c.fn = site.caller
		c.addLandings(site, n.bodies[site.callee])
	}
	for _, f := range n.functions {
		f.receiveCaptures()
	}
	for _, c.fn = range n.functions {
		c.passCaptures(n)
	}
	c.fn = current
	for _, g := range c.globals.all[n.firstGlobal:] {
		if g.Data != nil {
			for _, r := range g.Data.Relocs {
				n.checkAddress(g, g.Pos, r.Symbol)
			}
		}
	}
}

// findCaptures finds what each function needs of those around it.
func (n *nest) findCaptures() {
	for _, f := range n.functions {
		f.proxies = map[*tree.Var]*tree.Var{}
		seen := map[*function]bool{}
		note := func(e tree.Element) {
			if ref, ok := e.(*tree.SymbolRef); ok {
				if callee := n.bodies[ref.Symbol]; callee != nil && !seen[callee] {
					seen[callee], callee.callers = true, append(callee.callers, f)
				}
			}
		}
		tree.Walk(f.Body, note)
		for _, call := range f.cleanupCalls {
			tree.Walk(call, note)
		}
	}
	for _, f := range n.functions {
		tree.Walk(f.Body, func(e tree.Element) {
			if ref, ok := e.(*tree.VarRef); ok {
				f.capture(ref.Var)
			}
		})
	}
}

// capture makes v reachable from f, and so from its callers.
func (f *function) capture(v *tree.Var) {
	if f.outer == nil || f.owns(v) || f.proxies[v] != nil {
		return
	}
	proxy := f.newVar(v.Pos, v.Name, v.Type)
	proxy.Align, proxy.At = v.Align, f.newVar(v.Pos, v.Name, ctype.PointerTo(v.Type))
	v.AddressTaken, proxy.AddressTaken, proxy.At.IsLink, proxy.Block = true, true, true, f.Body
	f.captured, f.proxies[v] = append(f.captured, v), proxy
	for _, caller := range f.callers {
		caller.capture(v)
	}
}

// addLandings fills the buffer of each label to which the callee may go.
func (c *checker) addLandings(site callSite, callee *function) {
	pos := site.before.Pos
	for _, l := range site.caller.mentioned {
		if l.landing == nil || callee.proxies[l.landing] == nil {
			continue
		}
		// As in gcc, such a goto runs no cleanup.
		arrive := &tree.Block{At: at(pos)}
		for g, shared := site.guard, c.checkEntry(l.usedAt, "goto jumps", site.guard, l.guard); g != shared; g = g.outer {
			if g.kind == stackGuard && g.exit != nil {
				arrive.Stmts = []tree.Stmt{eval(g.exit)}
			}
		}
		arrive.Stmts = append(arrive.Stmts, &tree.Goto{At: at(pos), Label: &l.Label})
		returnsAgain := c.fillJumpBuffer(pos, c.addressOf(pos, varRef(pos, l.landing)))
		site.before.Stmts = append(site.before.Stmts, &tree.If{At: at(pos), Cond: returnsAgain, Then: arrive})
	}
}

// receiveCaptures adds the parameters. They come first, since the last may be variable.
func (f *function) receiveCaptures() {
	var added []*tree.Var
	for _, v := range f.captured {
		added = append(added, f.proxies[v].At)
	}
	f.Params = append(added, f.Params...)
	f.Symbol.Type = f.liftedType(f.Symbol.Type)
}

func (f *function) liftedType(t *ctype.Type) *ctype.Type {
	if len(f.captured) == 0 {
		return t
	}
	sig := *t.Sig
	sig.Params = nil
	for _, v := range f.captured {
		sig.Params = append(sig.Params, ctype.PointerTo(v.Type))
	}
	sig.Params = append(sig.Params, t.Sig.Params...)
	return ctype.FuncOf(t.Elem, &sig)
}

// passCaptures rewrites the body of the current function: it adds the arguments, and puts the proxies in.
func (c *checker) passCaptures(n *nest) {
	f, isCalled := c.fn, map[tree.Lvalue]bool{}
	pass := func(call *tree.Call) {
		callee := n.bodies[tree.AddressedSymbol(call.Callee)]
		if callee == nil || isCalled[call.Callee.(*tree.Address).Of] {
			return
		}
		var added []tree.Expr
		for _, v := range callee.captured {
			if own := f.proxies[v]; own != nil {
				v = own
			}
			added = append(added, c.addressOf(call.Pos, varRef(call.Pos, v)))
		}
		ref := symbolRef(call.Pos, callee.global, callee.liftedType(call.Callee.Type().Elem))
		call.Callee, call.Args, isCalled[ref] = c.addressOf(call.Pos, ref), append(added, call.Args...), true
	}
	for _, call := range f.cleanupCalls {
		pass(call) // which only unwinding may reach
		callee := n.bodies[tree.AddressedSymbol(call.Callee)]
		if callee != nil && slices.ContainsFunc(f.mentioned, func(l *label) bool { return callee.proxies[l.landing] != nil }) {
			c.refuse(call.Pos, "a goto out of a cleanup function")
		}
	}
	tree.Walk(f.Body, func(e tree.Element) {
		switch e := e.(type) {
		case *tree.Call:
			pass(e)
		case *tree.VarRef:
			if own := f.proxies[e.Var]; own != nil {
				e.Var = own
			}
		case *tree.SymbolRef:
			if !isCalled[e] {
				n.checkAddress(f.global, e.Pos, e.Symbol)
			}
		}
	})
}

// checkAddress refuses the address of a nested function that needs more than its arguments, if user is needed.
func (n *nest) checkAddress(user *global, pos diag.Pos, s *tree.Symbol) {
	if f := n.bodies[s]; f != nil && len(f.captured) > 0 {
		what := "a label or an array length"
		if i := slices.IndexFunc(f.captured, func(v *tree.Var) bool { return v.Name != "" }); i >= 0 {
			what = "'" + f.captured[i].Name + "'"
		}
		user.refusals = append(user.refusals, refusal{pos, "the address of the nested function '" + f.global.identifier +
			"' is not supported: it uses " + what + " of a function around it, which would take an executable stack"})
	}
}

package warn

import (
	"minicc/frontend/constant"
	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/libc"
	"minicc/frontend/tree"
)

// A walker goes once through a function in the order of its source, and builds its graph of control.
// A node is a stretch of code without branches. What the analyses ask about is noted with its node.
type walker struct {
	*Watcher
	graph
	here   node
	labels []node // by Label.Index; zero until the label is mentioned
	// indirect is the node through which every computed goto passes.
	indirect node

	returnCount            int
	hasBareReturn, hasExit bool
	hasHiddenEdges         bool // it calls setjmp, or one of its relatives

	fall
	variables
	strays []stray
}

// Function looks at a whole definition. With isCompiled, gcc would go on to make code of it.
func (w *Watcher) Function(f *tree.Function, isCompiled bool) {
	returnsValue := w.returns && f.Symbol.Type.Elem.Kind != ctype.Void && !f.Symbol.NoReturn
	isStatic := f.Symbol.Linkage == tree.Internal
	isCompiled = isCompiled && (w.isOptimising() || !f.InlineOnly) || !w.isOptimising() && !f.Symbol.Inline
	if !isCompiled && !(returnsValue && isStatic) || w.log.InSystemHeader(f.Pos) {
		return
	}
	k := w.walk(f)
	end := k.here
	k.link(end, exit)
	reached := k.reachable()
	switch {
	case returnsValue && isStatic && k.returnCount == 0 && !k.hasExit:
		w.log.Warnf(f.End, "return-type", "there is no return statement in a function that returns '%s'", f.Symbol.Type.Elem)
	case returnsValue && isCompiled && reached[end] && !k.hasBareReturn:
		w.log.Warnf(f.End, "return-type", "control reaches the end of a function that returns '%s'", f.Symbol.Type.Elem)
	}
	if !isCompiled {
		return
	}
	k.reportFalls()
	k.reportStrays(reached)
	if w.uninitialised && !k.hasHiddenEdges {
		k.reportUninitialised(reached, !isStatic && k.returnCount == 1)
	}
}

func (w *Watcher) walk(f *tree.Function) *walker {
	k := &walker{Watcher: w, graph: newGraph(), labels: make([]node, f.Labels), fall: fall{isCase: make([]bool, f.Labels)}}
	k.variables.start(f)
	k.enter(entry)
	k.indirect = k.newNode()
	for _, l := range f.AddressedLabels {
		k.link(k.indirect, k.label(l))
	}
	k.statement(f.Body)
	return k
}

func (k *walker) label(l *tree.Label) node {
	if k.labels[l.Index] == 0 {
		k.labels[l.Index] = k.newNode()
	}
	return k.labels[l.Index]
}

// enter goes on with node n.
func (k *walker) enter(n node) {
	k.here = n
	k.place(n)
}

// flowInto goes on with node n, to which control passes from here.
func (k *walker) flowInto(n node) {
	k.link(k.here, n)
	k.enter(n)
}

// jump passes control to n. Nothing leads to what follows.
func (k *walker) jump(n node) {
	k.link(k.here, n)
	k.enter(k.newNode())
}

func (k *walker) statement(s tree.Stmt) {
	switch s := s.(type) {
	case *tree.Block:
		k.block(s)
	case *tree.Eval:
		if hasEffects(s.X) {
			k.beginCode()
			k.eval(s)
			k.endCode(s.Pos)
		}
	case *tree.Init:
		k.beginCode()
		k.ignore(s.Var)
		for _, store := range s.Stores {
			k.value(store.Value)
		}
		k.endCode(s.Pos)
	case *tree.Asm:
		k.beginCode()
		k.asm(s)
		k.endCode(s.Pos)
	case *tree.If:
		k.ifStatement(s)
	case *tree.Loop:
		k.loop(s)
	case *tree.Switch:
		k.switchStatement(s)
	case *tree.Place:
		k.meetLabel(s)
		k.flowInto(k.label(s.Label))
	case *tree.Goto:
		k.leaveCase()
		k.jump(k.label(s.Label))
	case *tree.IndirectGoto:
		k.value(s.Target)
		k.leaveCase()
		k.jump(k.indirect)
	case *tree.Return:
		k.returnCount, k.hasBareReturn = k.returnCount+1, k.hasBareReturn || s.Value == nil
		if s.Value != nil {
			k.beginCode()
			k.essential(s.Value, returned)
		}
		k.leaveCase()
		k.jump(exit)
	}
}

func (k *walker) block(b *tree.Block) {
	// gcc looks for fall-through within a block that declares something, and around it, but not across its braces.
	isClosed := len(b.Vars) > 0
	if isClosed || k.announced[b] {
		k.beginCode()
		k.from = 0
	}
	for _, s := range b.Stmts {
		k.statement(s)
	}
	if isClosed && len(b.Stmts) > 0 {
		k.pending = passage{}
		switch b.Stmts[len(b.Stmts)-1].(type) {
		case *tree.If, *tree.Loop:
			if k.from != 0 {
				k.from = b.Pos
			}
		}
	}
}

func (k *walker) asm(s *tree.Asm) {
	for _, o := range s.Operands {
		if object, ok := o.X.(tree.Lvalue); ok {
			k.escape(object)
		} else if o.X != nil {
			k.value(o.X)
		}
	}
}

// branch passes control to yes or to no, as the condition e says.
func (k *walker) branch(e tree.Expr, yes, no node) {
	switch e := e.(type) {
	case *tree.Logical:
		second := k.newNode()
		if e.Op == tree.And {
			k.branch(e.X, second, no)
		} else {
			k.branch(e.X, yes, second)
		}
		k.enter(second)
		outerGuards := k.guard(e.X)
		k.branch(e.Y, yes, no)
		k.guards = outerGuards
		return
	case *tree.Unary:
		if e.Op == tree.Not {
			k.branch(e.X, no, yes)
			return
		}
	}
	r := k.rangeOf(e, maxDepth)
	if r.mayBeTrue() && r.mayBeFalse() {
		k.value(e)
	} else {
		k.effects(e)
	}
	if r.mayBeTrue() {
		k.link(k.here, yes)
	}
	if r.mayBeFalse() {
		k.link(k.here, no)
	}
}

func (k *walker) ifStatement(s *tree.If) {
	yes, no, end := k.newNode(), k.newNode(), k.newNode()
	before := k.from
	k.branch(s.Cond, yes, no)
	isChoice := k.isLive(yes) && k.isLive(no)
	if isChoice {
		k.beginCode()
		before = s.Pos
	}
	k.ifs++
	outerGuards := k.guard(s.Cond)
	var from [2]diag.Pos
	for i, arm := range [...]tree.Stmt{s.Then, s.Else} {
		k.enter([...]node{yes, no}[i])
		k.endCode(before)
		k.statement(arm)
		k.link(k.here, end)
		from[i] = k.from
	}
	k.guards = outerGuards
	k.ifs--
	k.enter(end)
	if k.from = from[1]; from[0] != 0 {
		k.from = from[0]
		if isChoice {
			k.from = s.Pos
		}
	}
}

func (k *walker) loop(s *tree.Loop) {
	top, body, out := k.newNode(), k.newNode(), k.newNode()
	isOnce := s.TestLast && s.Cond != nil && tree.IsZeroBits(s.Cond)
	outer := k.loopTop
	if !isOnce {
		if !s.TestLast && s.Cond != nil && !isConstant(s.Cond) {
			k.leaveCase() // for gcc, such a loop begins with a jump to its test
		}
		k.beginCode()
		k.from, k.loopTop = 0, top
	}
	k.flowInto(top)
	if s.Cond == nil || s.TestLast {
		k.link(top, body)
	} else {
		k.markLoopExit(out)
		k.branch(s.Cond, body, out)
	}
	k.enter(body)
	k.statement(s.Body)
	k.flowInto(k.label(s.Continue))
	if s.Step != nil {
		k.effects(s.Step)
	}
	if s.TestLast && s.Cond != nil {
		k.branch(s.Cond, top, out)
	} else {
		k.link(k.here, top)
	}
	k.enter(out)
	if !isOnce {
		k.pending = passage{}
		k.endCode(s.Pos)
	}
	k.loopTop = outer
	k.markLoopExit(k.label(s.Break))
	k.flowInto(k.label(s.Break))
}

func (k *walker) switchStatement(s *tree.Switch) {
	k.beginCode()
	k.value(s.Value)
	values := k.rangeOf(s.Value, maxDepth)
	next, isCovered := values.low, false // next is the least value that no case so far takes
	for _, c := range s.Cases {
		taken := interval{extended(c.Low, s.Value.Type()), extended(c.High, s.Value.Type())}
		if k.isCase[c.Label.Index] = true; compareRanges(tree.Eq, values, taken).mayBeTrue() {
			k.link(k.here, k.label(c.Label))
		}
		if taken.holds(only(next)) {
			next, isCovered = taken.high.Add(constant.Int{Lo: 1}), isCovered || compare(taken.high, values.high) >= 0
		}
	}
	if k.isCase[s.Default.Index] = true; !isCovered {
		k.link(k.here, k.label(s.Default))
	}
	outerIfs := k.ifs
	k.ifs, k.from = 0, 0
	outerGuards := k.guard(s.Value)
	k.enter(k.newNode())
	k.statement(s.Body)
	k.guards = outerGuards
	k.flowInto(k.label(s.Break))
	k.ifs, k.pending = outerIfs, passage{}
	k.endCode(s.Pos)
}

func extended(bound uint64, t *ctype.Type) constant.Int { return constant.Int{Lo: bound}.Wrap(t) }

// effects walks an expression whose value is not used. What has no effect in it is never computed.
func (k *walker) effects(e tree.Expr) {
	switch e := e.(type) {
	case *tree.Convert:
		k.effects(e.X)
	case *tree.Comma:
		k.effects(e.First)
		k.effects(e.Second)
	default:
		if hasEffects(e) {
			k.value(e)
		}
	}
}

// value walks an expression that is computed. It may be nil.
func (k *walker) value(e tree.Expr) {
	switch e := e.(type) {
	case *tree.Load:
		k.access(e.From, reads, nil)
	case *tree.Address:
		k.escape(e.Of)
	case *tree.Assign:
		k.value(e.Value)
		k.access(e.Target, writes, e.Value)
	case *tree.Update:
		k.value(e.Operand)
		k.access(e.Target, reads|writes, nil)
	case *tree.Logical:
		end := k.newNode()
		k.branch(e, end, end)
		k.enter(end)
	case *tree.Conditional:
		k.conditional(e)
	case *tree.Comma:
		k.effects(e.First)
		k.value(e.Second)
	case *tree.Convert:
		if e.T.Kind == ctype.Void {
			k.effects(e.X)
		} else {
			k.value(e.X)
		}
	case *tree.Binary:
		k.operands(e, e.X, e.Y)
	case *tree.Compare:
		k.operands(e, e.X, e.Y)
	case *tree.Call:
		k.call(e)
	case *tree.Builtin:
		k.values(e.Args...)
		if e.Op == tree.Unreachable || e.Op == tree.Trap {
			k.hasExit = true
			k.jump(exit)
		}
	case *tree.StmtExpr:
		k.statement(e.Body)
		k.value(e.Result)
	case *tree.Unary:
		k.value(e.X)
	case *tree.PointerAdd:
		k.values(e.Pointer, e.Index)
	case *tree.PointerDiff:
		k.values(e.X, e.Y)
	case *tree.MakeComplex:
		k.values(e.Real, e.Imag)
	case *tree.Vector:
		k.values(e.Lanes...)
	case *tree.Shuffle:
		k.values(e.X, e.Y, e.Mask)
	}
}

func (k *walker) conditional(e *tree.Conditional) {
	if _, isKnown := k.valueOf(e); isKnown && isConstant(e.Then) && isConstant(e.Else) {
		k.effects(e.Cond)
		return
	}
	yes, no, end := k.newNode(), k.newNode(), k.newNode()
	k.branch(e.Cond, yes, no)
	outerGuards := k.guard(e.Cond)
	k.enter(yes)
	k.value(e.Then)
	k.link(k.here, end)
	k.enter(no)
	k.value(e.Else)
	k.flowInto(end)
	k.guards = outerGuards
}

func (k *walker) values(list ...tree.Expr) {
	for _, e := range list {
		k.value(e)
	}
}

// operands walks those of e. If its result is plain, as that of x ^ x is, they are not read.
func (k *walker) operands(e, x, y tree.Expr) {
	const depth = 3
	if isPlain(x) && isPlain(y) && k.rangeOf(e, depth).isOneValue() {
		k.effects(x)
		k.effects(y)
	} else {
		k.value(x)
		k.value(y)
	}
}

func (k *walker) call(e *tree.Call) {
	k.value(e.Callee)
	for _, arg := range e.Args {
		if callsElsewhere(e) {
			k.essential(arg, passed)
		} else {
			k.value(arg)
		}
	}
	stays := !e.Callee.Type().Elem.Sig.NoReturn
	if callee := tree.AddressedSymbol(e.Callee); callee != nil {
		k.hasHiddenEdges = k.hasHiddenEdges || callee.ReturnsTwice
		stays = stays && !callee.NoReturn && (callee.Linkage == tree.Internal || libc.Lookup(callee.Name).Effect != libc.Exits)
	}
	if !stays {
		k.hasExit = true
		k.jump(exit)
	}
}

// callsElsewhere reports whether e calls a function by name that this unit does not define.
func callsElsewhere(e *tree.Call) bool {
	callee := tree.AddressedSymbol(e.Callee)
	return callee != nil && callee.Function == nil
}

// locate walks what finds an object, and returns the place that holds it, which has no variable if there is none.
// It also reports whether all subscripts on the way are constants. With isAccess, those must be in bounds.
func (k *walker) locate(object tree.Lvalue, isAccess bool) (p place, isFixed bool) {
	switch object := object.(type) {
	case *tree.VarRef:
		return place{v: object.Var}, true
	case *tree.Temporary:
		k.statement(object.Init)
	case *tree.Member:
		p, isFixed = k.locate(object.Of, isAccess)
		if _, isOutermost := object.Of.(*tree.VarRef); isOutermost && object.Of.Type().Kind == ctype.Struct {
			p.part = object.Field
		}
	case *tree.Deref:
		array, index := asElement(object)
		if array == nil && isAccess {
			k.essential(object.Pointer, passed)
		} else if array == nil {
			k.value(object.Pointer)
		} else {
			p, isFixed = k.locate(array, isAccess)
			isFixed = isFixed && isConstant(index)
			if k.value(index); isAccess && k.bounds {
				k.subscript(object.Pos, array, index)
			}
		}
	}
	return p, isFixed
}

package text

import (
	"cmp"
	"math"
	"slices"

	"minicc/mid/il"
)

// An open construct is a group of definitions, a branch or parentheses, one of whose
// subterms is being read. Terms nest as deeply as a procedure is long, so the
// parser keeps these on a stack of its own.
type open struct {
	kind  openKind
	block *il.Block // holds the group, or ends in the branch
}

type openKind uint8

const (
	inDefinition openKind = iota
	inThen
	inCase
	inParentheses
)

// An application is an edge whose target is looked up when all functions are known.
type application struct {
	name token
	from *il.Block
	args []openLiteral
}

// An openLiteral is an operand whose type is not known where it stands.
type openLiteral struct {
	literal *expr
	operand *il.Value
	index   int
}

type globalsAnnotation struct {
	block *il.Block
	names []token
}

func (p *procParser) enter(b *il.Block, at token) {
	p.block, p.defines = b, false
	p.File.Blocks[b] = p.position(at)
}

// nested adds a block that parent defines, and goes on in it.
func (p *procParser) nested(parent *il.Block, name string, at token) *il.Block {
	b := p.NewBlock(name)
	b.Parent = parent
	p.enter(b, at)
	return b
}

// leaveGroup makes the code after a group of definitions an anonymous block.
func (p *procParser) leaveGroup(at token) {
	if parent := p.block; p.defines {
		p.block.Term = p.newLet(il.Jump, il.Void, at)
		parent.Succs = []il.Edge{{To: p.nested(parent, "", at)}}
	}
}

func (p *procParser) newLet(op il.Op, t il.Type, at token, args ...il.Value) *il.Let {
	l := p.NewLet(op, t, il.None, args...)
	l.Pos, p.Lets[l] = p.lineOf(at), p.position(at)
	return l
}

func (p *procParser) add(l *il.Let, at token) {
	p.leaveGroup(at)
	p.block.Lets = append(p.block.Lets, l)
}

// term reads a whole term.
func (p *procParser) term() {
	var stack []open
	for {
		construct, ended := p.step()
		for ; ended && len(stack) > 0 && stack[len(stack)-1].kind == inParentheses; stack = stack[:len(stack)-1] {
			p.expect(")")
		}
		if construct.block != nil {
			stack = append(stack, construct)
		} else if ended && len(stack) == 0 {
			return
		} else if ended && p.resume(stack[len(stack)-1]) {
			stack = stack[:len(stack)-1]
		}
	}
}

// step reads a let, or the head of a construct, or the end of a term.
func (p *procParser) step() (construct open, ended bool) {
	at, second := p.peek(), p.ahead(1).text
	switch {
	case p.accept("let"):
		p.binding(at)
		p.expect("in")
	case isVariable(at) && (second == ":=" || second == "=" || second == ":"):
		p.binding(at)
		if !p.accept(";") && p.peek().line == p.tokens[p.at-1].line { // the thesis lets a new line end an assignment
			p.expected("';'")
		}
	case p.accept("fun") || p.accept("letrec"):
		p.leaveGroup(at)
		construct = open{inDefinition, p.block}
		p.definition(p.block)
	case p.accept("if"):
		construct = open{inThen, p.branch(il.If, at)}
		p.expect("then")
		p.arm(construct.block, 0)
	case p.accept("switch"):
		construct = open{inCase, p.branch(il.Switch, at)}
		construct.block.Succs = make([]il.Edge, 1)
		if p.resume(construct) {
			construct = open{}
		}
	case p.is("(") && (second == "let" || second == "if" || second == "fun" || p.isFunction(p.ahead(1))):
		p.next()
		construct = open{inParentheses, p.block}
	default:
		ended = p.tail()
	}
	return construct, ended
}

// resume goes on with c after one of its subterms. It reports whether the next subterm is the last.
func (p *procParser) resume(c open) (last bool) {
	switch c.kind {
	case inDefinition:
		if p.accept("and") {
			p.definition(c.block)
			return false
		}
		p.expect("in")
		p.block, p.defines = c.block, true
	case inThen:
		p.expect("else")
		p.arm(c.block, 1)
	case inCase:
		return p.switchArm(c.block)
	}
	return true
}

func (p *procParser) binding(at token) {
	binders := []binder{p.binder()}
	for p.accept(",") {
		binders = append(binders, p.binder())
	}
	if !p.accept(":=") {
		p.expect("=")
	}
	p.define(p.expression(), binders, at)
}

// define adds the let that evaluates e and binds its results.
func (p *procParser) define(e *expr, binders []binder, at token) {
	known := make([]il.Type, len(binders))
	for i, b := range binders {
		known[i] = p.knownType(b)
	}
	l := p.operation(e, known)
	if p.Info(l.Op).Is(il.Terminator) {
		p.failf(e.at, "%s ends a block, so it has no result and nothing follows it", e.at)
	}
	p.Lets[l] = p.position(at)
	p.letAttributes(l)
	for i, b := range binders {
		inferred := cmp.Or(l.Type, il.I64)
		if l.Op == il.Call && i < len(l.Sig.Results) {
			inferred = l.Sig.Results[i]
		}
		p.Bind(l, p.bind(b, inferred))
	}
	p.add(l, at)
}

// definition reads the head of a function of parent's group, and goes on in its body.
func (p *procParser) definition(parent *il.Block) {
	name := p.expectKind(word, "the name of a function")
	b := p.nested(parent, name.text, name)
	if p.peek().kind == word {
		b.Params = []il.Value{p.bind(binder{name: p.next()}, il.I64)}
	} else {
		p.list("(", ")", func() { p.parameter(b) })
	}
	if p.accept(":") {
		annotation := globalsAnnotation{block: b}
		p.list("{", "}", func() { annotation.names = append(annotation.names, p.binder().name) })
		p.annotations = append(p.annotations, annotation)
	}
	b.Remainder = p.accept("remainder")
	p.expect("=")
}

// branch reads what an if or a switch decides by, ends the block with it, and returns the block.
func (p *procParser) branch(op il.Op, at token) *il.Block {
	e := p.expression()
	var l *il.Let
	if p.isTerminator(e) {
		l = p.operation(e, nil)
	} else {
		l = p.newLet(op, il.Void, at, p.value(e, il.Void))
	}
	p.letAttributes(l)
	p.block.Term = l
	return p.block
}

func (p *procParser) isTerminator(e *expr) bool {
	return e.kind == operationExpr && p.Info(e.op).Is(il.Terminator)
}

// arm starts the anonymous block that is successor i of from.
func (p *procParser) arm(from *il.Block, i int) {
	if i == len(from.Succs) {
		from.Succs = append(from.Succs, il.Edge{})
	}
	from.Succs[i] = il.Edge{Unlikely: p.accept("unlikely"), To: p.nested(from, "", p.peek())}
	p.arms = append(p.arms, p.block)
}

// switchArm reads the head of an arm of the switch that ends b, and reports whether it is the last.
func (p *procParser) switchArm(b *il.Block) (last bool) {
	at, first := p.peek(), len(b.Term.Cases)
	if p.accept("case") {
		for more := !p.is("then"); more; more = p.accept(",") {
			c := il.Case{Lo: p.integer(math.MinInt64, math.MaxInt64)}
			if c.Hi = c.Lo; p.accept("..") {
				c.Hi = p.integer(c.Lo, math.MaxInt64)
			}
			b.Term.Cases = append(b.Term.Cases, c)
		}
		if p.accept("then") {
			for i := first; i < len(b.Term.Cases); i++ {
				b.Term.Cases[i].Succ = len(b.Succs)
			}
			p.arm(b, len(b.Succs))
			return false
		}
	}
	p.expect("else")
	cases := b.Term.Cases
	slices.SortFunc(cases, func(x, y il.Case) int { return cmp.Compare(x.Lo, y.Lo) })
	for i := 1; i < len(cases); i++ {
		if cases[i].Lo <= cases[i-1].Hi {
			p.failf(at, "this switch has two cases for %d", cases[i].Lo)
		}
	}
	p.arm(b, 0)
	return true
}

// tail reads what ends a term, or else an action without results.
func (p *procParser) tail() (ended bool) {
	at := p.peek()
	var l *il.Let
	switch {
	case p.accept("trap"):
		l = p.newLet(il.Trap, il.Void, at)
	case p.accept("unreachable"):
		l = p.newLet(il.Unreachable, il.Void, at)
	case p.accept("return"):
		l = p.result(at, p.returned())
	case p.is("unlikely") || p.atApplication():
		l = p.application()
	default:
		e := p.expression()
		if p.atStatementEnd() {
			p.define(e, nil, at)
			p.expect(";")
			return false
		}
		if p.isTerminator(e) {
			l = p.operation(e, nil)
		} else {
			l = p.result(at, []*expr{e})
		}
	}
	p.letAttributes(l)
	p.block.Term = l
	return true
}

// atStatementEnd reports whether a semicolon follows, perhaps after attributes.
func (p *procParser) atStatementEnd() bool {
	for n, depth := 0, 0; ; n++ {
		switch t := p.ahead(n); {
		case t.text == "{":
			depth++
		case t.text == "}":
			depth--
		case depth <= 0 || t.kind == endOfFile:
			return t.text == ";"
		}
	}
}

// returned reads the operands of a return. Without any, it is written "return ()".
func (p *procParser) returned() (results []*expr) {
	if p.is("(") && p.ahead(1).text == ")" {
		p.at += 2
		return nil
	}
	if p.at == p.end || p.is("in") || p.is("else") || p.is("and") || p.is("case") {
		return nil
	}
	for more := true; more; more = p.accept(",") {
		results = append(results, p.expression())
	}
	return results
}

func (p *procParser) result(at token, results []*expr) *il.Let {
	l := p.newLet(il.Return, il.Void, at, make([]il.Value, len(results))...)
	inferring := p.Bare && len(p.Sig.Results) == 0 && len(results) == 1
	if inferring && results[0].isOpen() {
		p.openResults = append(p.openResults, openLiteral{results[0], &l.Args[0], 0})
		return l
	}
	for i, e := range results {
		l.Args[i] = p.value(e, typeAt(p.Sig.Results, i))
	}
	if inferring {
		p.Sig.Results = []il.Type{p.TypeOf(l.Args[0])}
	}
	return l
}

func typeAt(types []il.Type, i int) il.Type {
	if i < len(types) {
		return types[i]
	}
	return il.Void
}

// atApplication reports whether a function and its arguments come next. The
// name of an operation is that operation unless some function has the name.
func (p *procParser) atApplication() bool {
	name, second := p.peek(), p.ahead(1)
	if name.kind != word {
		return false
	}
	if _, isOp := p.ops.lookup(name.text); isOp && !p.functions[name.text] {
		return false
	}
	return second.text == "(" || p.at+1 < p.end && (second.kind == word || second.kind == number) || second.text == "-" && p.isFunction(name)
}

// isFunction reports whether name can only be that of a function.
func (p *procParser) isFunction(name token) bool {
	return name.kind == word && p.functions[name.text] && p.variables[name.text] == il.None
}

func (p *procParser) application() *il.Let {
	edge := il.Edge{Unlikely: p.accept("unlikely")}
	a := application{name: p.expectKind(word, "the name of a function")}
	var args []*expr
	if p.is("(") {
		p.list("(", ")", func() { args = append(args, p.expression()) })
	} else {
		args = []*expr{p.atom()}
	}
	edge.Args = make([]il.Value, len(args))
	for i, e := range args {
		if e.isOpen() {
			a.args = append(a.args, openLiteral{e, &edge.Args[i], i})
		} else {
			edge.Args[i] = p.value(e, il.Void)
		}
	}
	a.from, p.block.Succs = p.block, []il.Edge{edge}
	p.applications = append(p.applications, a)
	return p.newLet(il.Jump, il.Void, a.name)
}

func (p *procParser) letAttributes(l *il.Let) {
	regs := func() *il.Constraint {
		if l.Regs == nil {
			l.Regs = new(il.Constraint)
		}
		return l.Regs
	}
	p.attributes(func(name string) bool {
		switch name {
		case "nowrap":
			l.NoWrap = true
		case "volatile":
			l.Mem.Volatile = true
		case "class":
			l.Mem.Class = uint8(p.integer(0, math.MaxUint8))
		case "field":
			l.Mem.Field = uint16(p.integer(0, math.MaxUint16))
			p.expect("of")
			l.Mem.Record = uint16(p.integer(0, math.MaxUint16))
		case "at":
			l.Pos = p.sourceLine()
		case "sig":
			l.Sig = p.signature(p.typeName)
		case "args":
			regs().Args = p.registers()
		case "results":
			regs().Outs = p.registers()
		case "clobbers":
			regs().Clobbers = p.registerSet()
		case "wide":
			regs().ClobbersWide = p.registerSet()
		default:
			l.Cond = condNamed(name)
			return l.Cond != 0
		}
		return true
	})
}

func (p *procParser) register() il.Location {
	name := p.expectKind(word, "a register")
	return p.registerNamed(name, name.text)
}

func (p *procParser) registers() (list []il.Location) {
	p.list("(", ")", func() {
		if p.accept("_") {
			list = append(list, il.Nowhere)
		} else if p.peek().kind == number {
			list = append(list, il.TiedTo(int(p.integer(0, int64(il.FirstSpillSlot)))))
		} else {
			list = append(list, p.register())
		}
	})
	return list
}

func (p *procParser) registerSet() (set il.RegSet) {
	p.list("(", ")", func() {
		first := p.register()
		last := first
		if p.accept("..") {
			last = p.register()
		}
		for r := first; r <= last; r++ {
			set |= il.Regs(r)
		}
	})
	return set
}

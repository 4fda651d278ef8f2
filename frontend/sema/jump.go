package sema

import (
	"cmp"

	"modernc.org/cc/v4"

	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// A guard begins a stretch of a block that jumps cannot cross freely: they may
// not enter it, or must run something when they leave. The guards in force at
// a point form a chain, innermost first, and all chains form a tree.
type guard struct {
	kind    guardKind
	name    string    // of what is variably modified
	exit    tree.Expr // run on leaving; may be nil
	outer   *guard
	cleanup *tree.Cleanup // of the innermost cleanupGuard from this one on
	depth   int
}

type guardKind uint8

const (
	variablyModifiedGuard guardKind = iota // cannot be entered (C11 6.8.6.1)
	expressionGuard                        // a statement expression: cannot be entered
	stackGuard                             // exit frees a variable-length array
	cleanupGuard                           // exit calls a cleanup function
)

func (g *guard) level() int {
	if g == nil {
		return 0
	}
	return g.depth
}

func (g *guard) cleanups() *tree.Cleanup {
	if g == nil {
		return nil
	}
	return g.cleanup
}

func (c *checker) pushGuard(g guard) {
	g.cleanup = cmp.Or(g.cleanup, c.fn.guard.cleanups())
	g.outer, g.depth = c.fn.guard, c.fn.guard.level()+1
	c.fn.guard = &g
}

// leaveGuards ends the guards inside outer, as control reaches the end of their block.
func (c *checker) leaveGuards(outer *guard, returning bool) {
	f := c.fn
	f.block.Stmts = append(f.block.Stmts, exits(f.guard, outer, returning)...)
	f.guard = outer
}

// exits returns what must run on the way from one chain out to an outer one.
func exits(from, to *guard, returning bool) []tree.Stmt {
	var code []tree.Stmt
	lastFreesStack := false
	for g := from; g != to; g = g.outer {
		freesStack := g.kind == stackGuard
		if g.exit == nil || freesStack && returning {
			continue
		}
		if freesStack && lastFreesStack {
			code = code[:len(code)-1] // this one frees that too
		}
		code, lastFreesStack = append(code, eval(g.exit)), freesStack
	}
	return code
}

// keepStack stops the enclosing blocks, out to a guard, from freeing their variable-length
// arrays, since that would free memory from alloca too.
func (c *checker) keepStack(outer *guard) {
	for g := c.fn.guard; g != outer; g = g.outer {
		if g.kind == stackGuard {
			g.exit = nil
		}
	}
}

// checkEntry reports a jump that enters what it may not, and returns the
// guards that its two ends share.
func (c *checker) checkEntry(pos diag.Pos, jumps string, from, to *guard) *guard {
	var entered *guard
	for from != to {
		if from.level() > to.level() {
			from = from.outer
			continue
		}
		if to.kind == variablyModifiedGuard || to.kind == expressionGuard {
			entered = to
		}
		to = to.outer
	}
	switch {
	case entered == nil:
	case entered.kind == expressionGuard:
		c.log.Errorf(pos, "%s into a statement expression", jumps)
	default:
		c.log.Errorf(pos, "%s into the scope of '%s', which has a variably modified type", jumps, entered.name)
	}
	return from
}

type label struct {
	tree.Label
	guard    *guard
	placedAt diag.Pos  // 0 until it is placed
	usedAt   diag.Pos  // of the first goto or && that names it
	address  int       // 0 unless its address is taken
	isSpare  bool      // it has the attribute unused
	landing  *tree.Var // the jump buffer, if a nested function goes to it
}

func (l *label) noteUse(pos diag.Pos) { l.usedAt = cmp.Or(l.usedAt, pos) }

// A jump waits for the end of the function, when its label is known.
type jump struct {
	block *tree.Block // holds the Goto, and will hold the exits before it
	from  *guard
	to    *label
}

func (c *checker) newLabelHere(pos diag.Pos) *label {
	c.fn.Labels++
	return &label{Label: tree.Label{Index: c.fn.Labels - 1}, guard: c.fn.guard, placedAt: pos}
}

func (c *checker) newNamedLabel(name cc.Token) *label {
	l := c.newLabelHere(0)
	l.Name = name.SrcStr()
	c.fn.mentioned = append(c.fn.mentioned, l)
	return l
}

func (c *checker) findLabel(name cc.Token) *label {
	f := c.fn
	if local := f.localLabels.lookup(name.SrcStr()); local != nil {
		return *local
	}
	l := f.named[name.SrcStr()]
	if l == nil {
		l = c.newNamedLabel(name)
		f.named[l.Name] = l
	}
	return l
}

// namedLabel returns the label that a goto or && refers to.
func (c *checker) namedLabel(name cc.Token) *label {
	l := c.findLabel(name)
	l.noteUse(c.pos(name))
	return l
}

func (c *checker) placeNamedLabel(name cc.Token) {
	l, pos := c.findLabel(name), c.pos(name)
	if outer, _ := c.outerLabel(name); l.placedAt != 0 || outer != nil {
		c.log.Errorf(pos, "duplicate label '%s'", l.Name)
		c.notePrevious(l.placedAt)
		return
	}
	l.placedAt, l.guard, l.isSpare = pos, c.fn.guard, c.source.IsSpareLabel(name)
	c.emit(&tree.Place{At: at(pos), Label: &l.Label})
}

// labelAddress is GNU C's &&label.
func (c *checker) labelAddress(pos diag.Pos, name cc.Token) tree.Expr {
	f := c.fn
	if f.global == nil {
		return c.errorf(pos, "the address of a label is taken outside a function")
	}
	l, owner := c.outerLabel(name)
	if l == nil {
		l = c.namedLabel(name)
	} else {
		f = owner
		l.noteUse(c.pos(name))
	}
	if l.address == 0 {
		f.AddressedLabels = append(f.AddressedLabels, &l.Label)
		l.address = len(f.AddressedLabels)
	}
	return intConst(pos, voidPointer(), int64(l.address))
}

func (c *checker) jumpTo(pos diag.Pos, to *label) {
	f := c.fn
	var s tree.Stmt = &tree.Goto{At: at(pos), Label: &to.Label}
	if to.placedAt == 0 || to.guard != f.guard {
		block := &tree.Block{At: at(pos), Stmts: []tree.Stmt{s}}
		f.jumps, s = append(f.jumps, jump{block, f.guard, to}), block
	}
	c.emit(s)
}

// resolveJumps checks the jumps of a function, and adds the exits on their way.
func (c *checker) resolveJumps() {
	for _, l := range c.fn.mentioned {
		if l.placedAt == 0 && l.usedAt != 0 {
			c.log.Errorf(l.usedAt, "label '%s' is not defined%s", l.Name, c.suggestLabel(l.Name))
		}
	}
	for _, j := range c.fn.jumps {
		if j.to.placedAt != 0 {
			shared := c.checkEntry(j.block.Pos, "goto jumps", j.from, j.to.guard)
			j.block.Stmts = append(exits(j.from, shared, false), j.block.Stmts...)
		}
	}
}

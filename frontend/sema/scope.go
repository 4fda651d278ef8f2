package sema

import (
	"minicc/frontend/constant"
	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
	"minicc/frontend/warn"
	"minicc/mid/il"
)

// An entity is what an ordinary identifier stands for (C11 6.2.3).
type entity struct {
	kind        entityKind
	pos         diag.Pos
	typ         *ctype.Type
	variable    *tree.Var
	global      *global
	value       constant.Int // of an enumerator
	isSigned    bool         // of a typedef: it is signed even as a bit-field
	restriction *restriction
	isParameter bool
	ownUsage    warn.Usage // unless it has a global
}

// applyAttributes gives an entity without a global what its declaration says about the use of its name.
func (e *entity) applyAttributes(d *declared) {
	e.restriction = stricter(e.restriction, d.ownRestriction())
	e.ownUsage.IsSpare = d.attrs.isSpare || d.attrs.used
}

type entityKind uint8

const (
	undeclared entityKind = iota // already reported
	typedefName
	enumerator
	stackPointer // a variable that is declared in that register
	automatic
	variableArray // variable holds its address
	staticLocal
	linked // a function or object with linkage
)

// A tag names a struct, union or enumeration.
type tag struct {
	typ         *ctype.Type
	pos         diag.Pos
	defined     bool // its body has begun
	restriction *restriction
}

// A namespace maps each name to its innermost declaration, in constant time
// however deep the scopes are nested.
type namespace[T any] struct {
	visible map[string]*binding[T]
	stack   []*binding[T] // in order of declaration
}

type binding[T any] struct {
	name     string
	depth    int
	meaning  T
	shadowed *binding[T]
}

// lookup returns the meaning of a name, or nil.
func (n *namespace[T]) lookup(name string) *T {
	if b := n.visible[name]; b != nil {
		return &b.meaning
	}
	return nil
}

// lookupAt returns the meaning of a name that is declared at depth, or nil.
func (n *namespace[T]) lookupAt(name string, depth int) *T {
	if b := n.visible[name]; b != nil && b.depth == depth {
		return &b.meaning
	}
	return nil
}

func (n *namespace[T]) bind(name string, depth int, meaning T) *T {
	if n.visible == nil {
		n.visible = map[string]*binding[T]{}
	}
	b := &binding[T]{name, depth, meaning, n.visible[name]}
	n.visible[name] = b
	n.stack = append(n.stack, b)
	return &b.meaning
}

// leave forgets what is declared at depth, and returns it in a slice that is
// good until the next bind.
func (n *namespace[T]) leave(depth int) []*binding[T] {
	all := n.stack
	for len(n.stack) > 0 && n.stack[len(n.stack)-1].depth >= depth {
		b := n.stack[len(n.stack)-1]
		n.visible[b.name] = b.shadowed
		n.stack = n.stack[:len(n.stack)-1]
	}
	return all[len(n.stack):]
}

// reenter declares again, at depth, what leave returned.
func (n *namespace[T]) reenter(bindings []*binding[T], depth int) {
	for _, b := range bindings {
		n.bind(b.name, depth, b.meaning)
	}
}

func (c *checker) openScope() { c.depth++ }

func (c *checker) closeScope() {
	c.watchScopeEnd(c.names.leave(c.depth))
	c.tags.leave(c.depth)
	c.fn.localLabels.leave(c.depth)
	c.depth--
}

// declare binds a name that has no linkage, and so cannot be declared twice in a scope.
func (c *checker) declare(name string, e entity) *entity {
	if old := c.names.lookupAt(name, c.depth); old != nil && old.kind != undeclared {
		c.redeclared(name, e.pos, old)
	}
	bound := c.names.bind(name, c.depth, e)
	if !c.inPrototype && c.fn.global != nil {
		c.watchHiding(c.names.stack[len(c.names.stack)-1])
	}
	return bound
}

func (c *checker) redeclared(name string, pos diag.Pos, old *entity) {
	c.log.Errorf(pos, "redeclaration of '%s'", name)
	c.notePrevious(old.pos)
}

func (c *checker) notePrevious(pos diag.Pos) {
	if pos != 0 {
		c.log.Notef(pos, "the previous one is here")
	}
}

// varFacts is what the checker knows about a few variables, beyond the tree.
type varFacts struct {
	register      bool        // its address cannot be taken
	rvalue        bool        // it only holds a value, and cannot be assigned
	inRegister    il.Location // one more than the register that it is declared in
	isKnownFormat bool        // it is const, and points to a text that is fixed at compile time
	constant      tree.Expr   // it is const, and has this constant initialiser
	constexpr     *global     // it is constexpr, and has the value of this object
}

// newVar adds a variable to the current function.
func (c *checker) newVar(pos diag.Pos, name string, t *ctype.Type) *tree.Var {
	return c.fn.newVar(pos, name, t)
}

func (f *function) newVar(pos diag.Pos, name string, t *ctype.Type) *tree.Var {
	v := &tree.Var{Index: len(f.Vars), Name: name, Pos: pos, Type: t, Align: t.Align(), Block: f.block}
	f.Vars = append(f.Vars, v)
	return v
}

func varRef(pos diag.Pos, v *tree.Var) *tree.VarRef {
	return &tree.VarRef{Node: node(pos, v.Type), Var: v}
}

func loadVar(pos diag.Pos, v *tree.Var) tree.Expr {
	return &tree.Load{Node: node(pos, v.Type.Unqualified()), From: varRef(pos, v)}
}

// setVar stores a value that has the type of v.
func setVar(v *tree.Var, value tree.Expr) tree.Expr {
	pos := value.Position()
	return &tree.Assign{Node: node(pos, v.Type.Unqualified()), Target: varRef(pos, v), Value: value}
}

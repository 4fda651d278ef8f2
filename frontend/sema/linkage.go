package sema

import (
	"cmp"
	"strings"

	"modernc.org/cc/v4"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/libc"
	"minicc/frontend/target"
	"minicc/frontend/tree"
	"minicc/frontend/warn"
)

// A global is a symbol, with what its declarations have said so far.
type global struct {
	tree.Symbol
	identifier string   // as the program spells it
	definedAt  diag.Pos // of its body, initialiser or alias attribute
	order      int      // of its definition among all, or else of its first declaration
	alias      string
	weakTarget string    // the symbol that the attribute weakref makes it another name for
	packs      *packUses // nil unless its body uses __builtin_va_arg_pack or its length
	format     formatPlace
	asksSizes  bool // its body has a tree.ObjectSize
	formatArg  int  // the argument that it translates to a format, from 1
	refusals   []refusal

	restriction              *restriction
	usage                    warn.Usage
	mustUseResult, noDiscard bool
	unusedResults            []unusedResult // in its body

	constructor, destructor int

	private   bool // a static local or literal, whose name must be made unique
	automatic bool // a compound literal in a block: a static initialiser may copy it, but not point to it
	nested    bool // a function that is defined in another
	constexpr bool
	hasLabel  bool
	tentative bool
	implicit  bool // declared only by being called
	// provisional marks a library function that the program has not declared.
	// Any declaration replaces it.
	provisional  bool
	gnuInline    bool
	naked        bool
	dialect      dialect         // of its body
	features     target.Features // likewise
	isRetargeted bool            // by an attribute or a pragma
	intrinsic    *intrinsic      // or nil
	// needsExternal is set by a declaration that makes an inline definition an
	// external one, by the rules of C99 and by those of GNU C89.
	needsExternal, needsExternalGNU bool
	// These say how needed code mentions it: through a weakref, or otherwise.
	isWeaklyReached, isReachedByName bool
	isNeeded                         bool // it is in the unit
}

type symbolTable struct {
	all      []*global // in order of first declaration; until the end, all[i].Index is i
	events   int       // declarations and definitions so far
	linked   map[string]*global
	literals map[literalKey]*global
}

func (s *symbolTable) add(name string, pos diag.Pos, t *ctype.Type) *global {
	g := &global{Symbol: tree.Symbol{Index: len(s.all), Name: name, Pos: pos, Type: t}, identifier: name, order: s.nextOrder()}
	s.all = append(s.all, g)
	return g
}

func (s *symbolTable) nextOrder() int {
	s.events++
	return s.events
}

// addPrivate makes a symbol that only one declaration or expression can refer to.
func (s *symbolTable) addPrivate(name string, pos diag.Pos, t *ctype.Type) *global {
	g := s.add(name, pos, t)
	g.Linkage, g.private = tree.Internal, true
	return g
}

func (s *symbolTable) addLinked(name string, pos diag.Pos, t *ctype.Type) *global {
	g := s.add(name, pos, t)
	s.linked[name] = g
	g.ReturnsTwice = t.Kind == ctype.Func && libc.Lookup(name).Has(libc.ReturnsTwice)
	return g
}

// of returns the global that a symbol is part of.
func (s *symbolTable) of(symbol *tree.Symbol) *global { return s.all[symbol.Index] }

func symbolRef(pos diag.Pos, g *global, t *ctype.Type) *tree.SymbolRef {
	return &tree.SymbolRef{Node: node(pos, t), Symbol: &g.Symbol}
}

// declareLinked declares a function or an object with linkage (C11 6.2.2).
func (c *checker) declareLinked(d *declared, name cc.Token) *global {
	visible := c.names.lookup(d.name)
	g := c.globals.linked[d.name]
	switch {
	case visible == nil || visible.kind == linked || visible.kind == undeclared:
	case c.names.lookupAt(d.name, c.depth) != nil:
		c.redeclared(d.name, d.pos, visible)
	case g != nil && g.Linkage == tree.Internal && d.typ.Kind != ctype.Func:
		c.log.Errorf(d.pos, "'%s' is static at file scope, but that is hidden, so here it would be external", d.name)
	}
	if g != nil && !g.provisional && !c.agreesWithEarlier(g, d) {
		g = nil
	}
	switch {
	case g == nil:
		g = c.globals.addLinked(d.name, d.pos, d.typ)
		g.ThreadLocal = d.threadLocal
	case g.provisional || g.implicit:
		g.Pos, g.Type, g.ThreadLocal = d.pos, d.typ, d.threadLocal
	default:
		g.Type = ctype.Composite(d.typ, g.Type)
		if visible != nil && visible.global == g {
			d.typ = ctype.Composite(d.typ, visible.typ)
		}
	}
	g.provisional, g.implicit = false, false
	if d.storage == staticStorage {
		g.Linkage = tree.Internal
	}
	c.applyAttributes(g, d)
	if d.typ.Kind == ctype.Func {
		c.retarget(g, d, c.source.Features(name, c.Target.Features))
	}
	if g.Visibility == tree.VisibilityUnspecified && g.Linkage == tree.External {
		g.Visibility = tree.VisibilityNamed(c.source.Visibility(name))
	}
	if c.depth == 0 {
		g.needsExternal = g.needsExternal || !d.inline || d.storage == externStorage
		g.needsExternalGNU = g.needsExternalGNU || d.inline && d.storage != externStorage
	}
	t := d.typ
	if t.Kind == ctype.Func && t.Sig.NoPrototype && t.Sig.Params != nil {
		// The parameters of an old-style definition matter only to other declarations.
		t = ctype.FuncOf(t.Elem, &ctype.Signature{NoPrototype: true})
	}
	c.names.bind(d.name, c.depth, entity{kind: linked, pos: d.pos, typ: t, global: g})
	return g
}

// agreesWithEarlier checks a declaration against the earlier ones of the same name.
func (c *checker) agreesWithEarlier(g *global, d *declared) bool {
	isFunction := d.typ.Kind == ctype.Func
	switch {
	case d.typ.Kind == ctype.Invalid || g.Type.Kind == ctype.Invalid:
		return false
	case g.implicit && isFunction && d.typ.Elem.Kind == ctype.Void && d.storage != staticStorage:
		c.warnf(c.isC89(), d.pos, "implicit-function-declaration", "'%s' returns void, but was implicitly declared to return 'int'", d.name)
		return true
	case !ctype.Compatible(g.Type, d.typ):
		c.conflictingTypes(d, g.Type, g.Pos)
		return false
	case d.storage == staticStorage && g.Linkage == tree.External && !c.isInlineOnly(g):
		c.log.Errorf(d.pos, "static declaration of '%s' follows a non-static one", d.name)
	case d.storage == noStorage && !isFunction && g.Linkage == tree.Internal:
		c.log.Errorf(d.pos, "non-static declaration of '%s' follows a static one", d.name)
	case d.threadLocal != g.ThreadLocal:
		c.log.Errorf(d.pos, "'%s' is thread-local in only some of its declarations", d.name)
	default:
		return true
	}
	c.notePrevious(g.Pos)
	return false
}

// isInlineOnly reports whether the definition of g emits no symbol (C11 6.7.4p7).
func (c *checker) isInlineOnly(g *global) bool {
	switch {
	case !g.Inline || g.Linkage == tree.Internal:
		return false
	case g.gnuInline || c.GNU89Inline:
		return !g.needsExternalGNU
	}
	return !g.needsExternal
}

func (c *checker) applyAttributes(g *global, d *declared) {
	a := &d.attrs
	if a.section != "" && g.Section != "" && a.section != g.Section {
		c.log.Errorf(d.pos, "the section of '%s' conflicts with an earlier declaration", d.name)
	}
	if a.weak && g.Linkage == tree.Internal {
		c.log.Errorf(d.pos, "'%s' is weak, and so cannot be static", d.name)
	}
	if !g.ThreadLocal && isThreadLocalSection(a.section) {
		c.log.Errorf(d.pos, "'%s' is not thread-local, and cannot be in the section '%s'", d.name, a.section)
	}
	g.Common, g.StaticTLS = cmp.Or(a.common, g.Common), cmp.Or(a.staticTLS, g.StaticTLS)
	g.Section = cmp.Or(a.section, g.Section)
	if d.typ.Kind != ctype.Func && !g.ThreadLocal {
		g.Section = cmp.Or(g.Section, a.lasting)
	}
	g.Visibility = cmp.Or(a.visibility, g.Visibility)
	g.Align = max(g.Align, a.aligned, c.checkedAlignas(d))
	g.Weak = g.Weak || a.weak
	g.Used = g.Used || a.used
	g.restriction = stricter(g.restriction, d.ownRestriction())
	g.usage.IsSpare = g.usage.IsSpare || a.isSpare || a.used
	c.applyAlias(g, d)
	for _, version := range a.versions {
		c.defineVersion(g, d, version)
	}
	if d.typ.Kind != ctype.Func {
		return
	}
	g.NoReturn = g.NoReturn || a.noReturn
	g.ReturnsTwice = g.ReturnsTwice || a.returnsTwice
	g.NoInline = g.NoInline || a.noInline
	g.AlwaysInline = (g.AlwaysInline || a.alwaysInline) && !g.NoInline
	g.Inline = g.Inline || d.inline
	g.gnuInline, g.naked = g.gnuInline || a.gnuInline, g.naked || a.naked && !g.nested
	g.dialect |= a.dialect
	g.Canary, g.AllocSize = cmp.Or(a.canary, g.Canary), cmp.Or(a.allocSize, g.AllocSize)
	g.format, g.formatArg = cmp.Or(a.format, g.format), cmp.Or(a.formatArg, g.formatArg)
	g.mustUseResult = g.mustUseResult || a.mustUseResult || d.typ.Sig.MustUseResult
	g.noDiscard = g.noDiscard || a.noDiscard
	g.CallError, g.CallWarning = cmp.Or(a.callError, g.CallError), cmp.Or(a.callWarning, g.CallWarning)
	g.constructor = cmp.Or(a.constructor, g.constructor)
	g.destructor = cmp.Or(a.destructor, g.destructor)
}

func isThreadLocalSection(name string) bool {
	return strings.HasPrefix(name+".", ".tdata.") || strings.HasPrefix(name+".", ".tbss.")
}

// define notes that d defines g, and reports whether it is the first to do so.
func (c *checker) define(g *global, d *declared) bool {
	if g.definedAt != 0 {
		c.log.Errorf(d.pos, "redefinition of '%s'", d.name)
		c.notePrevious(g.definedAt)
		return false
	}
	g.definedAt, g.order = d.pos, c.globals.nextOrder()
	return true
}

// defineLinkedObject handles the initialiser, if any, of a name with linkage (C11 6.9.2).
func (c *checker) defineLinkedObject(g *global, d *declared, init *cc.Initializer) {
	switch {
	case init == nil:
		g.tentative = g.tentative || d.storage != externStorage && d.typ.Kind != ctype.Func
	case c.depth > 0:
		c.log.Errorf(d.pos, "'%s' is extern in a block, and cannot be initialised", d.name)
	case c.define(g, d):
		d.typ = g.Type
		g.Type = c.initialisableType(d, true, maxStaticSize)
		c.defineObject(g, d, init)
		c.names.lookup(d.name).typ = g.Type
	}
}

// defineObject gives g its data; init may be nil.
func (c *checker) defineObject(g *global, d *declared, init *cc.Initializer) {
	data := &tree.Data{Symbol: &g.Symbol}
	if init != nil {
		g.Type = c.requireObjectType(d, c.initialiseStatic(data, g.Type, init, d.constexpr), maxStaticSize)
		g.constexpr = d.constexpr
	}
	data.Size = max(data.Size, g.Type.Size())
	data.ReadOnly = isReadOnly(g.Type)
	g.Data = data
}

// completeGlobals settles what can be settled only at the end of the unit.
func (c *checker) completeGlobals() {
	for from, to := range c.source.Renames {
		if g := c.globals.linked[from]; g != nil && g.Linkage == tree.External && !g.hasLabel {
			g.Name, g.hasLabel = to, true
		}
	}
	for _, pragma := range c.source.Weak {
		g := c.globals.linked[pragma.Name]
		if target := c.globals.linked[pragma.Alias]; g == nil && target != nil {
			g = c.globals.addLinked(pragma.Name, pragma.Pos, target.Type)
		}
		if g != nil && g.Linkage == tree.External {
			g.Weak = true
			if pragma.Alias != "" && g.definedAt == 0 {
				g.alias, g.definedAt = pragma.Alias, pragma.Pos
			}
		}
	}
	for _, g := range c.globals.all {
		if g.tentative && g.definedAt == 0 {
			c.completeTentative(g)
		}
		if g.Type.Kind != ctype.Func {
			g.Align = max(g.Align, g.Type.Align())
		}
		g.Used = g.Used || c.isKept(g)
		if f := g.Function; f != nil {
			f.InlineOnly, f.Wraps = c.isInlineOnly(g), g.dialect&wrapv != 0
			f.Constructor, f.Destructor = g.constructor, g.destructor
			if g.naked {
				c.undress(g)
			}
		}
	}
}

// isKept reports whether the command line asks for g even if nothing uses it.
func (c *checker) isKept(g *global) bool {
	switch {
	case g.Linkage != tree.Internal || g.private || c.log.InSystemHeader(g.Pos):
		return false
	case g.Function != nil && g.Inline:
		return c.KeepInlineFunctions && !g.AlwaysInline
	case g.Function != nil:
		return c.KeepStaticFunctions
	}
	return c.KeepStaticObjects
}

func (c *checker) completeTentative(g *global) {
	if g.Type.Kind == ctype.Array && g.Type.Len == ctype.Unknown {
		c.warnf(g.Linkage == tree.External, g.Pos, "tentative-definition-array", "array '%s' is assumed to have one element", g.identifier)
		g.Type = ctype.ArrayOf(g.Type.Elem, 1)
	}
	d := &declared{name: g.identifier}
	d.pos = g.Pos
	g.Type = c.requireObjectType(d, g.Type, maxStaticSize)
	c.defineObject(g, d, nil)
	g.Data.Tentative = true
}

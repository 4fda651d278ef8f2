package sema

import (
	"cmp"
	"slices"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// A describer gathers [tree.Declarations]. The checker has none unless it is asked for them,
// and nothing that it does depends on that.
type describer struct {
	tree.Declarations
	enumOf map[diag.Pos]*ctype.Type // the type that each enumerator belongs to
	early  []*ctype.Type            // typedefs of types that were incomplete
	locals []staticLocalIn
}

type staticLocalIn struct {
	block *tree.Block
	*global
}

func newDescriber(file string) *describer {
	return &describer{enumOf: map[diag.Pos]*ctype.Type{}, Declarations: tree.Declarations{
		File: file, Records: map[*ctype.Record]diag.Pos{}, Enums: map[*ctype.Enum]tree.EnumBody{},
		Scopes: map[*tree.Block]*tree.Scope{}, Mentions: map[*tree.Function][]*ctype.Type{},
	}}
}

func (d *describer) scope(block *tree.Block) *tree.Scope {
	if d.Scopes[block] == nil {
		d.Scopes[block] = &tree.Scope{}
	}
	return d.Scopes[block]
}

// noteType lists a type in the scope that declares it.
func (c *checker) noteType(pos diag.Pos, t *ctype.Type) {
	var block *tree.Block
	if c.depth > 0 {
		block = c.fn.block
	} else if file := c.log.FileOf(pos); file == nil || file.Name != c.describer.File {
		return
	}
	s := c.describer.scope(block)
	s.Types = append(s.Types, t)
}

// named returns the type for which a new typedef stands.
func (c *checker) named(name string, pos diag.Pos, t *ctype.Type) *ctype.Type {
	d := c.describer
	if d == nil || t.Kind == ctype.Invalid {
		return t
	}
	d.Typedefs = append(d.Typedefs, tree.Typedef{Name: name, Pos: pos, Type: t})
	if t = t.Variant(); !t.IsComplete() {
		d.early = append(d.early, t)
	}
	t.Typedef = int32(len(d.Typedefs))
	c.noteType(pos, t)
	return t
}

// noteDefinition records the struct, union or enumeration t.
func (c *checker) noteDefinition(pos diag.Pos, t *ctype.Type, members []enumMember) {
	d := c.describer
	if d == nil {
		return
	}
	if c.noteType(pos, t); t.Transparent || t.MayAlias {
		d.passOnAttributes(t)
	}
	if t.IsRecord() {
		d.Records[t.Record] = pos
		return
	}
	body := tree.EnumBody{Pos: pos}
	for _, m := range members {
		body.Enumerators, d.enumOf[m.pos] = append(body.Enumerators, tree.Enumerator{Name: m.name, Value: int64(m.value.Lo)}), t
	}
	d.Enums[t.Enum] = body
}

// passOnAttributes gives what the definition of t says to the earlier typedefs that would have been t itself.
func (d *describer) passOnAttributes(t *ctype.Type) {
	same := []*ctype.Type{t}
	for _, name := range d.early {
		if slices.Contains(same, d.Typedefs[name.Typedef-1].Type) {
			name.Transparent, name.MayAlias, same = t.Transparent, t.MayAlias, append(same, name)
		}
	}
}

func (c *checker) noteStaticLocal(g *global) {
	if d := c.describer; d != nil {
		d.locals = append(d.locals, staticLocalIn{c.fn.block, g})
	}
}

// noteMention records that an expression names the type t.
func (c *checker) noteMention(t *ctype.Type) {
	if d := c.describer; d != nil && c.fn.global != nil && !t.IsVariablyModified() {
		d.Mentions[&c.fn.Function] = append(d.Mentions[&c.fn.Function], t)
	}
}

func (c *checker) noteEnumerator(e *entity) {
	if d := c.describer; d != nil && d.enumOf[e.pos] != nil {
		c.noteMention(d.enumOf[e.pos])
	}
}

// declarations finishes the description of a unit, from which all that is not needed has gone.
func (c *checker) declarations(unit *tree.Unit) *tree.Declarations {
	d := c.describer
	if d == nil {
		return nil
	}
	add := func(block *tree.Block, g *global) {
		isNeeded := g.Index < len(unit.Symbols) && unit.Symbols[g.Index] == &g.Symbol
		if isNeeded || g.Data != nil && !c.log.InSystemHeader(g.Pos) {
			s := d.scope(block)
			s.Statics = append(s.Statics, tree.Static{Name: g.identifier, Pos: cmp.Or(g.definedAt, g.Pos), Symbol: &g.Symbol, IsNeeded: isNeeded})
		}
	}
	for _, g := range c.globals.all {
		if !g.private && g.Type.Kind != ctype.Func {
			add(nil, g)
		}
	}
	for _, l := range d.locals {
		add(l.block, l.global)
	}
	return &d.Declarations
}

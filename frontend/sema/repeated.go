package sema

import (
	"slices"

	"modernc.org/cc/v4"

	"minicc/frontend/constant"
	"minicc/frontend/ctype"
)

// A definedTag is a struct, union or enumeration that has a tag and a body.
type definedTag struct {
	typ         *ctype.Type
	enumerators []enumMember
}

// mostVariants bounds the differing definitions of one tag that a new one is compared with.
const mostVariants = 100

// settleTag makes a type that has just been defined compatible with any that has the same tag and contents
// (C23 6.2.7). If its scope has an earlier definition, it must be such a one, and that is the result.
func (c *checker) settleTag(d definedTag, earlier *tag, token cc.Token) *ctype.Type {
	name := token.SrcStr()
	if name == "" || !c.hasC23() {
		return d.typ
	}
	if variants := c.definedTags[name]; !slices.ContainsFunc(variants, d.repeat) {
		c.definedTags[name] = append(variants[max(len(variants)-mostVariants, 0):], d)
	}
	if earlier == nil {
		return d.typ
	}
	if !ctype.Compatible(d.typ, earlier.typ) {
		c.redefinedTag(earlier, token)
		return d.typ
	}
	return earlier.typ
}

// repeat marks d as a repetition of another definition, if it is one.
func (d definedTag) repeat(other definedTag) bool {
	t, u := d.typ, other.typ
	if t.IsRecord() || u.IsRecord() {
		return t.Kind == u.Kind && t.Repeat(u)
	}
	if t.Kind != u.Kind || t.Enum.IsFixed != u.Enum.IsFixed || len(d.enumerators) != len(other.enumerators) {
		return false
	}
	values := make(map[string]constant.Int, len(other.enumerators))
	for _, e := range other.enumerators {
		values[e.name] = e.value
	}
	for _, e := range d.enumerators {
		if value, ok := values[e.name]; !ok || value != e.value {
			return false
		}
	}
	t.Enum.Repeats = u.Enum
	return true
}

func (c *checker) redefinedTag(earlier *tag, token cc.Token) {
	c.log.Errorf(c.pos(token), "redefinition of '%s'", earlier.typ)
	c.notePrevious(earlier.pos)
}

// seemCompatible answers a program that asks whether two types are compatible.
// Before C23, definitions in different scopes never were.
func (c *checker) seemCompatible(a, b *ctype.Type) bool {
	if !ctype.Compatible(a, b) {
		return false
	}
	for a.Elem != nil && b.Elem != nil {
		a, b = a.Elem, b.Elem
	}
	return c.isC23() || a.Kind != b.Kind || a.Record == b.Record && (a.Enum == b.Enum || a.Enum == nil || b.Enum == nil)
}

package ctype

import (
	"cmp"
	"slices"
)

// From C23 on, two definitions with one tag and the same contents give compatible types (6.2.7).

func (e *Enum) first() *Enum { return cmp.Or(e.Repeats, e) }

// SameRecord reports whether a and b are one struct or union, but for their qualifiers.
func SameRecord(a, b *Type) bool {
	return a.IsRecord() && b.IsRecord() && cmp.Or(a.Record.repeats, a.Record) == cmp.Or(b.Record.repeats, b.Record)
}

// Repeat makes a record that has just been defined compatible with an earlier one
// of its tag, if they have the same members, and reports whether they do.
func (t *Type) Repeat(earlier *Type) bool {
	r, s := t.Record, earlier.Record
	r.repeats = cmp.Or(s.repeats, s) // supposed for now, since a member may point to its own record
	if t.Kind != earlier.Kind || !sameMembers(r, s) {
		r.repeats = nil
	}
	return r.repeats != nil
}

func sameMembers(r, s *Record) bool {
	return r.Size == s.Size && r.Align == s.Align && r.MayAlias == s.MayAlias && slices.EqualFunc(r.Fields, s.Fields, func(f, g Field) bool {
		return f.Name == g.Name && f.Offset == g.Offset && f.Bits == g.Bits && f.Align == g.Align && sameMemberType(f.Type, g.Type)
	})
}

// sameMemberType is Compatible, but compares records without tags by their members.
func sameMemberType(a, b *Type) bool {
	for a.Kind == b.Kind && (a.Kind == Array || a.Kind == Pointer) && a.Len == b.Len && a.Quals == b.Quals && a.IsNullptr == b.IsNullptr {
		a, b = a.Elem, b.Elem
	}
	if a.IsRecord() && a.Kind == b.Kind && a.Record != b.Record && a.Record.Tag == "" && b.Record.Tag == "" {
		return a.Quals == b.Quals && sameMembers(a.Record, b.Record)
	}
	return a.Len == b.Len && Compatible(a, b)
}

package ilgen

import (
	"slices"

	"minicc/frontend/ctype"
	"minicc/frontend/target"
	"minicc/frontend/tree"
	"minicc/mid/il"
)

// A convention is the way in which one function is called.
type convention struct {
	*generator
	// wide is set if 32 bytes of a vector travel in one register. gcc does that in a function with AVX, except for unnamed arguments.
	wide bool
}

// passesWhole reports whether a t travels as an IL value, and not as an aggregate.
func (c convention) passesWhole(t *ctype.Type) bool {
	if t.Kind != ctype.Vector || !t.IsShortVector() {
		return shapeOf(t) == scalarShape
	}
	return t.Size() == 16 || t.Size() == 32 && c.wide || t.Size() == 8 && (c.unit.Target.Records == target.ByHomogeneity || !isLoneFloat(t))
}

// aggregate is layout, where vectors of 32 bytes may have to be in memory.
func (c convention) aggregate(t *ctype.Type) *il.Aggregate {
	agg := c.layout(t)
	if c.wide || agg.Size != 32 || !slices.ContainsFunc(agg.Fields, func(f il.Field) bool { return f.Type.Size() == 32 }) {
		return agg
	}
	return &il.Aggregate{Size: agg.Size, Align: agg.Align, InMemory: true}
}

// isLoneFloat reports whether t is a vector of one float, which gcc passes in memory on amd64.
func isLoneFloat(t *ctype.Type) bool { return t.Len == 1 && t.Elem.IsFloat() }

// classifyVector is classifyScalar for a vector of at most 16 bytes.
func classifyVector(t *ctype.Type, offset int64) classes {
	switch {
	case offset%t.Size() != 0 || isLoneFloat(t):
		return memoryClasses
	case t.Size() == 16:
		return classes{sse, sseUpper}
	case t.Size() == 8 || t.Elem.IsFloat():
		return classes{sse}
	}
	return classes{integer}
}

// widestVector returns a vector that fills t, if all else in t would fit into its register. Otherwise it returns nil.
func (g *generator) widestVector(t *ctype.Type) (found *ctype.Type) {
	switch {
	case t.Kind == ctype.Vector && t.Len > 1 && t.Elem.Size() <= 8:
		return t
	case t.Kind == ctype.Array && t.Len == 1:
		return g.widestVector(t.Elem)
	case !t.IsRecord():
		return nil
	}
	for _, member := range t.Record.Fields {
		switch size := member.Type.Size(); {
		case member.IsBitField && member.Bits.Width == 0 && t.Kind == ctype.Struct, size == 0 && member.Offset%8 == 0:
		case size == t.Size():
			if found = g.widestVector(member.Type); found == nil {
				return nil
			}
		default:
			if c := g.classify(member.Type, member.Offset); member.Offset != 0 || c[0] > sse || c[1] > sseUpper {
				return nil
			}
		}
	}
	return found
}

// registerType returns an IL vector for the register that holds the vector t, which has 8, 16 or 32 bytes.
func registerType(t *ctype.Type) il.Type {
	if t.IsShortVector() && t.Len > 1 {
		return scalarType(t)
	}
	return il.Vector(il.I32, int(t.Size()/4))
}

// addVector is addFields for a vector. To AAPCS64 those of 8 bytes are all of one kind, and so are those of 16.
func addVector(fields []il.Field, t *ctype.Type, offset int64) []il.Field {
	if t.Size() != 8 && t.Size() != 16 {
		return addField(fields, offset, il.I8)
	}
	return addField(fields, offset, il.Vector(il.I32, int(t.Size()/4)))
}

func (g *generator) conventionOf(definition *tree.Function) convention {
	return convention{g, g.unit.Target.HasWideVectors(definition.Features)}
}

// conventionFor returns that of a call. It is the caller's, as in gcc, unless the callee is known to expect
// another. gcc's code then works only where the call is inlined, which programs count on.
func (f *function) conventionFor(callee *tree.Symbol) convention {
	c := f.conventionOf(f.definition)
	if callee != nil && callee.Function != nil {
		c.wide = c.wide && f.conventionOf(callee.Function).wide
	}
	return c
}

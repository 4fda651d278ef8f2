package ilgen

import (
	"math/bits"
	"slices"

	"minicc/frontend/ctype"
	"minicc/mid/il"
)

// The System V convention gives a class to each eight bytes of a record (psABI §3.2.3). gcc
// finds them type by type, from the inside out, and that differs from a look at the scalars:
//
//   - An array repeats the classes of its first element, wherever the others lie.
//   - An array of no elements counts as one element, unless it starts an eightbyte.
//   - A member that would be passed in memory by itself takes its record there.

// An eightbyte is a class. Of two that share a word, the later one in this list wins.
type eightbyte uint8

const (
	padding  eightbyte = iota
	sseUpper           // the second half of a _Float128 or a vector
	sseLow             // a float, and then padding
	sse
	x87Upper
	x87
	integer
	inMemory
)

func (c eightbyte) with(d eightbyte) eightbyte {
	weaker, stronger := min(c, d), max(c, d)
	if (stronger == x87 || stronger == x87Upper) && weaker != padding && weaker != stronger {
		return inMemory
	}
	if weaker == sseUpper && stronger == sseLow {
		return sse
	}
	return stronger
}

// classes holds those of the eightbytes that an object touches.
type classes [2]eightbyte

var memoryClasses = classes{inMemory}

// placedRecord is a record at an offset. The classes depend on no more than the offset's last four bits.
type placedRecord struct {
	record *ctype.Record
	offset int64
}

// scalarOfClass holds a scalar that has each class, if one starts there.
var scalarOfClass = [inMemory]il.Type{sseLow: il.F32, sse: il.F64, x87: il.F80, integer: il.I8}

func (g *generator) describeForSystemV(agg *il.Aggregate, t *ctype.Type) {
	agg.Align = t.Unqualified().NaturalAlign()
	switch found := g.classify(t, 0); {
	case (agg.Size == 32 || found[1] == sseUpper) && g.widestVector(t) != nil:
		agg.Fields = []il.Field{{Type: registerType(g.widestVector(t))}}
	case found == memoryClasses:
		agg.InMemory = true
	case found[1] == sseUpper:
		agg.Fields = []il.Field{{Type: il.F128}}
	default:
		for i, c := range found {
			field := il.Field{Offset: 8 * int64(i), Type: scalarOfClass[c]}
			if rest := agg.Size - field.Offset; (c == sse || c == sseLow) && rest%4 != 0 && rest < field.Type.Size() {
				field.Offset, field.Type = agg.Size&^1-2, il.F16 // the last of an odd number
			}
			if field.Type != il.Void {
				agg.Fields = append(agg.Fields, field)
			}
		}
	}
}

func wordsTouched(size, offset int64) int64 { return (offset%8 + size + 7) / 8 }

// classify returns the classes of a t that lies at offset.
func (g *generator) classify(t *ctype.Type, offset int64) (found classes) {
	words := wordsTouched(t.Size(), offset)
	switch {
	case words > int64(len(found)):
		return memoryClasses
	case words == 0:
		return found
	case t.Kind == ctype.Array:
		found = g.classifyArray(t, offset)
	case t.Kind == ctype.Vector:
		return classifyVector(t, offset)
	case t.IsRecord():
		key := placedRecord{t.Record, offset % 16}
		var known bool
		if found, known = g.classes[key]; !known {
			found = g.classifyMembers(t, offset)
			g.classes[key] = found
		}
	case t.Kind == ctype.Complex:
		found = g.classify(t.Elem, offset)
		found.add(g.classify(t.Elem, offset+t.Elem.Size()), (offset%8+t.Elem.Size())/8)
	default:
		return classifyScalar(t, offset)
	}
	return found.settled(words)
}

func classifyScalar(t *ctype.Type, offset int64) classes {
	switch {
	case offset%t.Size() != 0:
		return memoryClasses
	case t.Kind == ctype.Float80:
		return classes{x87, x87Upper}
	case t.Kind == ctype.Float128:
		return classes{sse, sseUpper}
	case t.Kind == ctype.Float && offset%8 == 0:
		return classes{sseLow}
	case t.IsFloat():
		return classes{sse}
	case t.Size() > 8:
		return classes{integer, integer}
	}
	return classes{integer}
}

func (g *generator) classifyArray(t *ctype.Type, offset int64) classes {
	found := g.classify(t.Elem, offset)
	if found[0] == sseLow && t.Size() != 4 {
		found[0] = sse
	}
	if wordsTouched(t.Elem.Size(), offset) == 1 {
		found[1] = found[0]
	}
	return found
}

func (g *generator) classifyMembers(t *ctype.Type, offset int64) (found classes) {
	for _, member := range t.Record.Fields {
		start, width := 8*member.Offset+int64(member.Bits.Shift), int64(member.Bits.Width)
		word := (8*(offset%8) + start) / 64
		switch {
		case isFlexible(member):
		case !member.IsBitField:
			found.add(g.classify(member.Type, offset+member.Offset), word)
		case t.Kind == ctype.Union || member.IsPlainInteger:
			size := int64(1) << bits.Len64(uint64(max(width, 8)-1)) / 8
			found.add(classifyScalar(ctype.IntegerOfSize(size, false), offset+start/8), word)
		case width > 0:
			found.add(classes{integer}, word)
			found.add(classes{integer}, (8*(offset%8)+start+width-1)/64)
		}
	}
	return found
}

// add merges the classes of a member that starts in the given word.
func (c *classes) add(member classes, word int64) {
	if member == memoryClasses {
		word = 0
	}
	for i := word; i < int64(len(c)); i++ {
		c[i] = c[i].with(member[i-word])
	}
}

// settled returns the classes of the first few words, after the psABI's last rules.
func (c classes) settled(words int64) classes {
	clear(c[words:])
	switch {
	case slices.Contains(c[:], inMemory), c[1] == x87Upper && c[0] != x87:
		return memoryClasses
	case c[1] == sseUpper && c[0] != sse:
		c[1] = sse
	}
	return c
}

package sema

import (
	"bytes"
	"cmp"
	"maps"
	"slices"

	"modernc.org/cc/v4"

	"minicc/frontend/constant"
	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

const pointerSize = 8

// anonymousName is the stem of the names of compound literals and tables of initial values.
const anonymousName = ".data"

// anonymousObject makes a static object, all zeros.
func (c *checker) anonymousObject(pos diag.Pos, t *ctype.Type) *global {
	g := c.globals.addPrivate(anonymousName, pos, t)
	g.Data = &tree.Data{Symbol: &g.Symbol, Size: t.Size(), ReadOnly: isReadOnly(t)}
	return g
}

func isReadOnly(t *ctype.Type) bool {
	return t.Quals&ctype.Const != 0 && t.DeepQualifiers()&(ctype.Volatile|ctype.Atomic) == 0
}

// initialiseStatic evaluates an initialiser into data, and returns the completed type.
func (c *checker) initialiseStatic(data *tree.Data, t *ctype.Type, init *cc.Initializer, constexpr bool) *ctype.Type {
	defer c.enterStatic(constexpr)()
	image := newImage(c, data)
	in := initializer{c: c, to: image, static: true, repeats: maxStaticRepeats}
	t = in.run(t, init)
	image.finish()
	data.Size = max(t.Size(), in.extent)
	return t
}

// enterStatic begins the initialiser of a static or constexpr object, and returns what ends it.
func (c *checker) enterStatic(constexpr bool) (leave func()) {
	wasInStatic, wasInConstexpr := c.inStatic, c.inConstexpr
	c.inStatic, c.inConstexpr = true, constexpr
	return func() { c.inStatic, c.inConstexpr = wasInStatic, wasInConstexpr }
}

// An image is the destination of a static initialiser.
type image struct {
	c      *checker
	data   *tree.Data
	relocs map[int64]tree.Reloc
	failed bool
}

func newImage(c *checker, data *tree.Data) *image { return &image{c: c, data: data} }

// at returns some bytes of the image, which grows to hold them.
func (m *image) at(pos diag.Pos, offset, size int64) []byte {
	end := offset + size
	if end > maxInitialisedSize {
		if !m.failed {
			m.c.log.Errorf(pos, "an initialiser can set only the first %d bytes of an object", maxInitialisedSize)
		}
		m.failed = true
		return make([]byte, size)
	}
	if missing := end - int64(len(m.data.Bytes)); missing > 0 {
		m.data.Bytes = append(m.data.Bytes, make([]byte, missing)...)
	}
	return m.data.Bytes[offset:end]
}

func (m *image) clear(_ diag.Pos, offset, size int64) {
	end := min(offset+size, int64(len(m.data.Bytes)))
	if offset >= end {
		return
	}
	clear(m.data.Bytes[offset:end])
	for at := offset; at < end && len(m.relocs) > 0; at++ {
		delete(m.relocs, at)
	}
}

func (m *image) store(s tree.Store) {
	pos, size := s.Value.Position(), s.Value.Type().Size()
	if s.Reversed {
		m.storeReversed(s)
		return
	}
	if s.Bits.Unit != 0 && isConstant(s.Value) {
		unit, value := m.at(pos, s.Offset, int64(s.Bits.Unit)), bigOf(s.Value)
		for i := range int(s.Bits.Width) {
			bit := i + int(s.Bits.Shift)
			unit[bit/8] = unit[bit/8]&^(1<<(bit%8)) | byte(value.Bit(i))<<(bit%8)
		}
		return
	}
	if m.clear(pos, s.Offset, size); tree.IsZeroBits(s.Value) {
		return
	}
	switch e := s.Value.(type) {
	case *tree.IntConst:
		writeInt(m.at(pos, s.Offset, size), intOf(e))
	case *tree.WideConst:
		copy(m.at(pos, s.Offset, size), e.Bytes())
	case *tree.FloatConst:
		writeInt(m.at(pos, s.Offset, size), floatOf(e).Bits)
	case *tree.MakeComplex:
		m.store(tree.Store{Offset: s.Offset, Value: e.Real})
		m.store(tree.Store{Offset: s.Offset + size/2, Value: e.Imag})
	case *tree.Vector:
		for i, lane := range e.Lanes {
			m.store(tree.Store{Offset: s.Offset + int64(i)*e.T.Elem.Size(), Value: lane})
		}
	default:
		if s.Bits.Unit != 0 || !m.storeAddress(s) && !m.storeCopy(s) {
			m.c.log.Errorf(pos, "the initialiser of a static object is not constant")
		}
	}
}

func (m *image) storeAddress(s tree.Store) bool {
	a, known := constantAddress(s.Value)
	switch pos := s.Value.Position(); {
	case known && a.symbol == nil:
		writeInt(m.at(pos, s.Offset, pointerSize), constant.FromInt64(a.offset))
	case known && m.c.globals.of(a.symbol).automatic:
		return false
	case known:
		m.relocate(pos, tree.Reloc{Offset: s.Offset, Symbol: a.symbol, Addend: a.offset})
	}
	return known
}

func (m *image) relocate(pos diag.Pos, r tree.Reloc) {
	if m.relocs == nil {
		m.relocs = map[int64]tree.Reloc{}
	}
	m.at(pos, r.Offset, pointerSize)
	m.relocs[r.Offset] = r
}

// storeCopy stores an aggregate that is read from an object of known contents.
func (m *image) storeCopy(s tree.Store) bool {
	load, ok := s.Value.(*tree.Load)
	if !ok || !hasElements(load.T) {
		return false
	}
	contents, relocs, from, known := knownContents(load.From)
	if len(contents) > 0 {
		copy(m.at(load.Pos, s.Offset, int64(len(contents))), contents)
	}
	for _, r := range relocs {
		r.Offset += s.Offset - from
		m.relocate(load.Pos, r)
	}
	return known
}

func (m *image) finish() {
	length := len(bytes.TrimRight(m.data.Bytes, "\x00"))
	if len(m.relocs) > 0 && !m.failed {
		m.data.Relocs = slices.SortedFunc(maps.Values(m.relocs), func(a, b tree.Reloc) int { return cmp.Compare(a.Offset, b.Offset) })
		length = max(length, int(m.data.Relocs[len(m.data.Relocs)-1].Offset)+pointerSize)
	}
	m.data.Bytes = m.data.Bytes[:length]
}

func writeInt(to []byte, x constant.Int) {
	for i := range to {
		to[i] = byte(x.ShiftRight(8*uint(i), false).Lo)
	}
}

func readInt(from []byte) (x constant.Int) {
	for i, b := range from {
		x = x.Or(constant.Int{Lo: uint64(b)}.ShiftLeft(8 * uint(i)))
	}
	return x
}

// knownContents returns the bytes of an lvalue, without trailing zeros, and its
// relocations, if it lies in a constant or a compound literal, at offset from.
func knownContents(object tree.Lvalue) (contents []byte, relocs []tree.Reloc, from int64, known bool) {
	place, known := constantPlace(object)
	if !known || place.symbol == nil || place.symbol.Data == nil || place.symbol.Weak {
		return nil, nil, 0, false
	}
	data, from, end := place.symbol.Data, place.offset, place.offset+object.Type().Size()
	if !data.ReadOnly && place.symbol.Name != anonymousName || from < 0 || end > data.Size {
		return nil, nil, 0, false
	}
	after := func(offset int64) int {
		i, _ := slices.BinarySearchFunc(data.Relocs, offset, func(r tree.Reloc, at int64) int { return cmp.Compare(r.Offset, at) })
		return i
	}
	relocs = data.Relocs[after(from-pointerSize+1):after(end)]
	if len(relocs) > 0 && (relocs[0].Offset < from || relocs[len(relocs)-1].Offset+pointerSize > end) {
		return nil, nil, 0, false
	}
	stored := int64(len(data.Bytes))
	return data.Bytes[min(from, stored):min(end, stored)], relocs, from, true
}

// constantContents returns the value of a constant scalar object, or nil. Like
// gcc, the checker lets a static initialiser read one.
func (c *checker) constantContents(object tree.Lvalue) tree.Expr {
	pos, t := object.Position(), object.Type().Unqualified()
	if isReversed(object.Type()) {
		return nil
	}
	if ref, ok := object.(*tree.VarRef); ok {
		return c.varFacts[ref.Var].constant
	}
	if isBitField(object) {
		return c.constantBitField(object.(*tree.Member))
	}
	contents, relocs, _, known := knownContents(object)
	switch {
	case known && t.Kind == ctype.Vector && t.Len <= maxFoldedLanes && len(relocs) == 0:
		return constantFromBytes(pos, t, contents)
	case !known || !t.IsScalar():
		return nil
	case t.IsWide() && len(relocs) == 0:
		return makeBig(pos, t, constant.FromBytes(contents))
	case t.Kind == ctype.Complex && len(relocs) == 0:
		return makeComplex(pos, c.value(c.complexPart(pos, object, false)), c.value(c.complexPart(pos, object, true)))
	case t.IsFloat() && len(relocs) == 0:
		return makeFloat(pos, t, constant.Float{Kind: t.Kind, Bits: readInt(contents)})
	case len(relocs) == 0:
		return makeInt(pos, t, readInt(contents))
	case t.Kind == ctype.Pointer:
		symbol := relocs[0].Symbol
		base := c.addressAs(pos, &tree.SymbolRef{Node: node(pos, symbol.Type), Symbol: symbol}, t)
		return &tree.PointerAdd{Node: node(pos, t), Pointer: base, Index: intConst(pos, longType(), relocs[0].Addend), Scale: 1}
	}
	return nil
}

func (c *checker) constantBitField(m *tree.Member) tree.Expr {
	bits, t := m.Field.Bits, m.T.Unqualified()
	unit := &tree.Member{Node: node(m.Pos, ctype.ArrayOf(ctype.Basic(ctype.UChar), int64(bits.Unit))), Of: m.Of, Field: m.Field}
	contents, relocs, _, known := knownContents(unit)
	if !known || len(relocs) > 0 {
		return nil
	}
	n := constant.FromBytes(contents)
	return makeBig(m.Pos, promotedType(t, m.Field), constant.WrapBig(n.Rsh(n, uint(bits.Shift)), int(bits.Width), t.IsSigned()))
}

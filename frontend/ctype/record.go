package ctype

// Record is the identity and the layout of a struct or union.
type Record struct {
	Tag      string
	Complete bool
	// Fields are in order of declaration. Unnamed bit-fields are among them,
	// because calling conventions look at those too.
	Fields      []Field
	Size, Align int64
	// MemberAlign is the largest alignment of a member: what AAPCS64 calls the
	// natural alignment, which ignores an attribute on the record itself.
	MemberAlign int64
	// Contains holds the qualifiers of all members, at any depth.
	Contains Qualifiers
	// Hollow says that no byte holds a value: all is padding and unnamed bit-fields.
	Hollow bool
	// MayAlias is that of [Type], for all types of this record, even those made before its definition.
	MayAlias bool
	// IsVariable says that a member has a variable length. Size is then 0, and the offsets of the
	// fields after that member mean nothing: only the checker knows where those are.
	IsVariable bool

	repeats *Record        // the first record that this one is compatible with, or nil
	byName  map[string]int // only for records with many fields
}

// Field is a member of a struct or union, with its place.
type Field struct {
	Name string // empty for an anonymous struct or union and an unnamed bit-field
	Type *Type
	// Offset is in bytes. For a bit-field it is that of the storage unit.
	Offset     int64
	Align      int64
	IsBitField bool
	Bits       BitField
	// IsPlainInteger marks a bit-field that gcc takes for an ordinary member, as its width and place allow.
	IsPlainInteger bool
}

// BitField places a bit-field in its storage unit: the bytes that an access may
// read and write back, taken as a little-endian integer. A unit never overlaps
// a member that is not a bit-field. The zero value means "not a bit-field".
type BitField struct {
	// Unit is the size in bytes. Nearly always it is 1, 2, 4 or 8; where no
	// such unit fits it is the number of bytes that the field touches.
	Unit  uint16
	Shift uint8 // position of the lowest bit
	Width uint16
}

// Mirrored returns where a [Reversed] bit-field lies once the bytes of its unit are reversed.
func (b BitField) Mirrored() BitField {
	b.Shift = uint8(8*b.Unit - uint16(b.Shift) - b.Width)
	return b
}

// Member is a member as it is declared.
type Member struct {
	Name       string
	Type       *Type
	IsBitField bool
	Width      int64
	Align      int64 // asked for by _Alignas or an attribute; 0 if not
	Packed     bool
}

// Packing holds what changes the layout of a whole record.
type Packing struct {
	Packed   bool  // __attribute__((packed))
	Align    int64 // __attribute__((aligned)); 0 if absent
	MaxAlign int64 // #pragma pack; 0 if not in force
	// UnnamedBitFieldsAlign is the target's choice.
	UnnamedBitFieldsAlign bool
}

// NewRecord returns a new, incomplete Struct or Union.
func NewRecord(k Kind, tag string) *Type {
	return &Type{Kind: k, Record: &Record{Tag: tag, Align: 1}}
}

// Define completes a struct or union by laying out its members.
func (t *Type) Define(packing Packing, members []Member) {
	r := t.Record
	r.Fields = make([]Field, len(members))
	starts := make([]int64, len(members)) // in bits
	var end int64
	r.MemberAlign, r.Hollow = 1, true
	for i, m := range members {
		next := end
		if t.Kind == Union {
			next = 0
		}
		var align int64
		width := 8 * m.Type.Size()
		if m.IsBitField {
			width = m.Width
			starts[i], align = packing.placeBitField(m, next)
		} else {
			align = packing.memberAlign(m)
			starts[i] = roundUp(next, 8*align)
		}
		end = max(end, starts[i]+width)
		r.MemberAlign = max(r.MemberAlign, align)
		r.Fields[i] = Field{Name: m.Name, Type: m.Type, Offset: starts[i] / 8, Align: align, IsBitField: m.IsBitField}
		r.Fields[i].IsPlainInteger = m.IsBitField && !packing.Packed && !m.Packed && fillsInteger(m.Width, starts[i])
		r.Contains |= m.Type.DeepQualifiers()
		r.IsVariable = r.IsVariable || m.Type.IsVLA()
		r.Hollow = r.Hollow && (m.IsBitField && m.Name == "" || m.Type.isHollow())
	}
	r.Align = max(r.MemberAlign, packing.Align)
	r.Size = roundUp(end, 8*r.Align) / 8
	r.Complete = true
	r.chooseUnits(t.Kind, members, starts)
	r.index()
	if r.IsVariable {
		r.Size = 0
	}
}

func (t *Type) isHollow() bool {
	if t.Kind == Array {
		return t.Len == 0 || t.Elem.isHollow()
	}
	return t.IsRecord() && t.Record.Hollow
}

// limit applies #pragma pack to an alignment.
func (p Packing) limit(align int64) int64 {
	if p.MaxAlign != 0 {
		return min(align, p.MaxAlign)
	}
	return align
}

func (p Packing) memberAlign(m Member) int64 {
	natural := m.Type.Align()
	if p.Packed || m.Packed {
		natural = 1
	}
	return p.limit(max(natural, m.Align))
}

// placeBitField returns the first bit of m, given the first free bit, and the
// alignment that m demands of its record.
func (p Packing) placeBitField(m Member, next int64) (start, align int64) {
	natural := m.Type.Align()
	if m.Width == 0 {
		// No kind of packing moves this boundary.
		align = max(natural, m.Align)
		start = roundUp(next, 8*align)
	} else {
		start = next
		if m.Align != 0 {
			start = roundUp(start, 8*p.limit(m.Align))
		}
		align = p.memberAlign(m)
		if p.MaxAlign != 0 {
			align = p.limit(max(natural, m.Align))
		}
		switch {
		case p.Packed || m.Packed:
		case fillsInteger(m.Width, next):
			// gcc takes this for an ordinary integer, whatever a typedef did to its alignment.
			align = max(align, p.limit(m.Width/8))
		case p.MaxAlign == 0 && roundUp(start%(8*natural)+m.Width, 8*natural) > 8*m.Type.Size():
			start = roundUp(start, 8*natural) // so that it does not straddle two units of its type
		}
	}
	if m.Name == "" && !p.UnnamedBitFieldsAlign {
		align = 1
	}
	return start, align
}

// fillsInteger reports whether the bits from start on are those of an aligned integer.
func fillsInteger(width, start int64) bool {
	return 8 <= width && width <= 128 && width&(width-1) == 0 && start%width == 0
}

// chooseUnits gives each bit-field its storage unit. A run of adjacent
// bit-fields is one memory location (C11 3.14), and owns the padding after it.
func (r *Record) chooseUnits(k Kind, members []Member, starts []int64) {
	for first := 0; first < len(members); {
		last := first
		for last < len(members) && members[last].IsBitField && members[last].Width != 0 {
			last++
		}
		low, high := starts[first]/8, r.Size
		if k == Struct && last < len(members) {
			high = starts[last] / 8
		}
		for i := first; i < last; i++ {
			r.Fields[i].chooseUnit(starts[i], members[i].Width, low, high)
		}
		first = max(last, first+1)
	}
}

// chooseUnit prefers the aligned unit of the declared type, which neighbours
// share, then narrower ones, staying within the bytes from low up to high.
func (f *Field) chooseUnit(start, width, low, high int64) {
	first, end := start/8, roundUp(start+width, 8)/8
	offset, unit := first, end-first
	for size := min(f.Type.Size(), 8); size >= end-first; size /= 2 {
		if at := first / size * size; at >= low && at+size >= end && at+size <= high {
			offset, unit = at, size
			break
		}
	}
	f.Offset = offset
	f.Bits = BitField{Unit: uint16(unit), Shift: uint8(start - 8*offset), Width: uint16(width)}
}

// IsAnonymous reports whether f is a struct or union whose members count as
// members of the record around it.
func (f *Field) IsAnonymous() bool { return f.Name == "" && !f.IsBitField }

// DeepQualifiers returns the qualifiers of t and of everything stored in it.
func (t *Type) DeepQualifiers() Qualifiers {
	for t.Kind == Array {
		t = t.Elem
	}
	if t.IsRecord() {
		return t.Quals | t.Record.Contains
	}
	return t.Quals
}

// index builds the table of names for a record too long to search.
func (r *Record) index() {
	const longestSearch = 24
	if len(r.Fields) <= longestSearch {
		return
	}
	r.byName = make(map[string]int, len(r.Fields))
	for i := range r.Fields {
		r.Fields[i].EachName(func(name string) { r.byName[name] = i })
	}
}

// EachName calls visit with the name of f, or with those inside it if it is anonymous.
func (f *Field) EachName(visit func(string)) {
	switch {
	case f.Name != "":
		visit(f.Name)
	case f.IsAnonymous():
		for i := range f.Type.Record.Fields {
			f.Type.Record.Fields[i].EachName(visit)
		}
	}
}

// Find returns the index of the field with the given name, or of the anonymous
// member that holds it, or -1.
func (r *Record) Find(name string) int {
	if r.byName != nil {
		if i, ok := r.byName[name]; ok {
			return i
		}
		return -1
	}
	for i := range r.Fields {
		if f := &r.Fields[i]; f.Name == name || f.IsAnonymous() && f.Type.Record.Find(name) >= 0 {
			return i
		}
	}
	return -1
}

func roundUp(n, multiple int64) int64 { return (n + multiple - 1) / multiple * multiple }

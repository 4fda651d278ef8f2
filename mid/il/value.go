package il

import (
	"math"
	"slices"
)

// Value is an operand: a variable or a constant of one procedure. It indexes
// [Proc.Values]. Constants need no let, and equal constants have equal handles.
type Value int32

// None is the absence of a value.
const None Value = 0

// Kind says what a Value stands for.
type Kind uint8

// The kinds of value. All after Variable are constants.
const (
	Absent   Kind = iota // only None
	Variable             // bound by lets and parameters
	Number               // Bits: an integer in the form of Type.Wrap, or an F32's or F64's IEEE bits; a vector has them in each lane
	SymAddr              // the address of Sym, plus Bits
	SlotAddr             // the address of the procedure's stack slot Slot, plus Bits
	Undef                // an arbitrary value, chosen anew each time that it is read
	Code                 // the [Assembly] of Sym; it has no type, and only an asm let has it as an operand
	Packed               // a vector whose lanes differ; Name holds its bytes
)

// ValueInfo describes a Value.
type ValueInfo struct {
	Kind Kind
	Type Type
	// Spilled marks a variable that the spiller has put in the frame.
	Spilled bool
	// Loc is Nowhere until register assignment. Afterwards a variable is a location.
	Loc  Location
	Slot int32
	Bits int64
	Sym  *Symbol
	// Name is the variable's name in the source. It may be empty, and it need not be unique. See also Packed.
	Name string
	// Def is the let that binds the variable, and nil for a parameter. It has
	// a meaning only while the procedure is renamed apart.
	Def *Let
}

// constantKey identifies a constant. It has no padding, so it hashes quickly.
type constantKey struct {
	bits  int64
	sym   *Symbol
	slot  int32
	shape int32 // kind and type
}

func (info *ValueInfo) key() constantKey {
	return constantKey{info.Bits, info.Sym, info.Slot, int32(info.Kind)<<8 | int32(info.Type)}
}

// NewVar returns a new variable.
func (p *Proc) NewVar(t Type, name string) Value {
	return p.addValue(ValueInfo{Kind: Variable, Type: t, Name: name})
}

// NewVarLike returns a new variable with the type, name and storage of v.
func (p *Proc) NewVarLike(v Value) Value {
	info := &p.Values[v]
	return p.addValue(ValueInfo{Kind: Variable, Type: info.Type, Name: info.Name, Spilled: info.Spilled})
}

// SetTables gives p other values and slots, after a change of all handles.
func (p *Proc) SetTables(values []ValueInfo, slots []Slot) {
	p.Values, p.Slots, p.constants, p.packed = values, slots, nil, nil
}

func (p *Proc) addValue(info ValueInfo) Value {
	info.Loc = Nowhere
	if len(p.Values) == cap(p.Values) {
		p.Values = slices.Grow(p.Values, len(p.Values)) // append would copy a long table five times over
	}
	p.Values = append(p.Values, info)
	return Value(len(p.Values) - 1)
}

// Constant returns the handle of the constant that info describes. It also
// carries a constant over from another procedure.
func (p *Proc) Constant(info ValueInfo) Value {
	if info.Kind == Packed {
		return p.packedConstant(info)
	}
	if p.constants == nil {
		p.constants = make(map[constantKey]Value)
		for v := range p.Values {
			if p.IsConst(Value(v)) {
				p.constants[p.Values[v].key()] = Value(v)
			}
		}
	}
	key := info.key()
	v, ok := p.constants[key]
	if !ok {
		v = p.addValue(info)
		p.constants[key] = v
	}
	return v
}

// packedConstant is Constant for a key of another form, which would slow down all the others.
func (p *Proc) packedConstant(info ValueInfo) Value {
	if p.packed == nil {
		p.packed = make(map[packedKey]Value)
		for v := range p.Values {
			if c := &p.Values[v]; c.Kind == Packed {
				p.packed[packedKey{c.Type, c.Name}] = Value(v)
			}
		}
	}
	key := packedKey{info.Type, info.Name}
	if p.packed[key] == None {
		p.packed[key] = p.addValue(info)
	}
	return p.packed[key]
}

type packedKey struct {
	t     Type
	bytes string
}

// Int returns the constant n, cut to the integer type t.
func (p *Proc) Int(t Type, n int64) Value {
	return p.Constant(ValueInfo{Kind: Number, Type: t, Bits: t.Wrap(n)})
}

// Float returns the constant x, rounded to t, which is F32 or F64. Constants of
// wider types are loaded from data.
func (p *Proc) Float(t Type, x float64) Value {
	if t == F32 {
		return p.FromBits(t, int64(math.Float32bits(float32(x))))
	}
	return p.FromBits(t, int64(math.Float64bits(x)))
}

// FromBits returns the integer, F32 or F64 constant with the given bits.
func (p *Proc) FromBits(t Type, bits int64) Value {
	return p.Constant(ValueInfo{Kind: Number, Type: t, Bits: t.Wrap(bits)})
}

// Addr returns the address of sym, plus offset. The address of a thread-local
// symbol is not a constant: see ThreadAddr.
func (p *Proc) Addr(sym *Symbol, offset int64) Value {
	return p.Constant(ValueInfo{Kind: SymAddr, Type: I64, Sym: sym, Bits: offset})
}

// SlotAddr returns the address of a stack slot, plus offset.
func (p *Proc) SlotAddr(slot int32, offset int64) Value {
	return p.Constant(ValueInfo{Kind: SlotAddr, Type: I64, Slot: slot, Bits: offset})
}

// Displaced returns the constant address or integer v, plus offset.
func (p *Proc) Displaced(v Value, offset int64) Value {
	info := p.Values[v]
	info.Bits = info.Type.Wrap(info.Bits + offset)
	return p.Constant(info)
}

// IsNull reports whether an address is so near zero that no object lies there.
func IsNull(address int64) bool {
	const nullPage = 4096
	return -nullPage < address && address < nullPage
}

// Undef returns the operand that is an arbitrary value of type t.
func (p *Proc) Undef(t Type) Value { return p.Constant(ValueInfo{Kind: Undef, Type: t}) }

// TypeOf returns the type of v.
func (p *Proc) TypeOf(v Value) Type { return p.Values[v].Type }

// IsVar reports whether v is a variable.
func (p *Proc) IsVar(v Value) bool { return p.Values[v].Kind == Variable }

// IsConst reports whether v is a constant of any kind.
func (p *Proc) IsConst(v Value) bool { return p.Values[v].Kind > Variable }

// IntValue returns the value of v, with its sign extended, if v is an integer constant.
func (p *Proc) IntValue(v Value) (n int64, ok bool) {
	info := &p.Values[v]
	return info.Bits, info.Kind == Number && info.Type.IsInt()
}

// IsInt reports whether v is the integer constant n.
func (p *Proc) IsInt(v Value, n int64) bool {
	bits, ok := p.IntValue(v)
	return ok && bits == n
}

// FloatValue returns the value of v if v is a floating-point constant.
func (p *Proc) FloatValue(v Value) (x float64, ok bool) {
	info := &p.Values[v]
	if info.Type == F32 {
		return float64(math.Float32frombits(uint32(info.Bits))), info.Kind == Number
	}
	return math.Float64frombits(uint64(info.Bits)), info.Kind == Number && info.Type == F64
}

// Def returns the let that binds v in a procedure that is renamed apart, or
// nil if v is a parameter or a constant.
func (p *Proc) Def(v Value) *Let { return p.Values[v].Def }

// DefBy returns the let that binds v if its operation is op, and otherwise nil.
func (p *Proc) DefBy(v Value, op Op) *Let {
	if l := p.Values[v].Def; l != nil && l.Op == op {
		return l
	}
	return nil
}

package gosym

import (
	"go/types"
	"slices"

	"minicc/mid/rule/prove/internal/smt"
)

// Value is a value of Go. A pointer is what it points to, and a string or a nil is the zero Value.
type Value struct {
	*smt.Term         // an integer or a truth
	Parts     []Value // of a struct, an array, a slice, or several results
	// Call is a function. The condition path holds where it is called.
	Call func(r *Run, path *smt.Term, args ...Value) Value
}

// Of returns an integer or a truth.
func Of(t *smt.Term) Value { return Value{Term: t} }

// Tuple returns a struct, an array or a slice.
func Tuple(parts ...Value) Value { return Value{Parts: parts} }

// Record returns a struct that is zero but for some fields.
func Record(t types.Type, fields map[string]Value) Value {
	record, found := zero(t), 0
	for i := range record.Parts {
		if v, ok := fields[t.Underlying().(*types.Struct).Field(i).Name()]; ok {
			record.Parts[i] = v
			found++
		}
	}
	if found != len(fields) {
		panic(Refusal(t.String() + " lacks a field"))
	}
	return record
}

// Width returns the bits of an integer type, and 0 for any other.
func Width(t types.Type) int {
	if basic, ok := t.Underlying().(*types.Basic); ok && basic.Info()&types.IsInteger != 0 {
		return 8 * int((&types.StdSizes{WordSize: 8, MaxAlign: 8}).Sizeof(types.Default(basic)))
	}
	return 0
}

func has(t types.Type, property types.BasicInfo) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&property != 0
}

func isSigned(t types.Type) bool { return !has(t, types.IsUnsigned) }

func zero(t types.Type) (v Value) {
	switch shape := t.Underlying().(type) {
	case *types.Struct:
		for field := range shape.Fields() {
			v.Parts = append(v.Parts, zero(field.Type()))
		}
	case *types.Array:
		v.Parts = slices.Repeat([]Value{zero(shape.Elem())}, int(shape.Len()))
	}
	if has(t, types.IsBoolean) {
		v.Term = smt.Truth(false)
	} else if has(t, types.IsInteger) {
		v.Term = smt.Number(0, Width(t))
	}
	return v
}

// either is x where c holds, and otherwise y.
func either(c *smt.Term, x, y Value) (v Value) {
	if x.Term != nil {
		return Of(smt.If(c, x.Term, y.Term))
	} else if len(x.Parts) != len(y.Parts) || len(x.Parts) == 0 {
		panic(Refusal("cannot choose between values that are not made of integers"))
	}
	for i := range x.Parts {
		v.Parts = append(v.Parts, either(c, x.Parts[i], y.Parts[i]))
	}
	return v
}

func equal(x, y Value) *smt.Term {
	if x.Term != nil {
		return smt.Equal(x.Term, y.Term)
	} else if len(x.Parts) != len(y.Parts) || len(x.Parts) == 0 {
		panic(Refusal("cannot compare values that are not made of integers"))
	}
	var all []*smt.Term
	for i := range x.Parts {
		all = append(all, equal(x.Parts[i], y.Parts[i]))
	}
	return smt.All(all...)
}

// intrinsic applies a function of math/bits.
func intrinsic(name string, args []Value) Value {
	x := args[0].Term
	wide := func(i int) *smt.Term { return args[i].Resize(128, false) }
	switch name {
	case "Len64":
		return Of(x.Length())
	case "LeadingZeros64":
		return Of(smt.Sub.Of(smt.Number(64, 64), x.Length()))
	case "TrailingZeros64", "TrailingZeros":
		return Of(x.TrailingZeros())
	case "OnesCount64":
		return Of(x.Ones())
	case "ReverseBytes64":
		return Of(x.Reversed())
	case "Add64":
		sum := smt.Add.Of(smt.Add.Of(wide(0), wide(1)), wide(2))
		return Tuple(Of(sum.Extract(0, 64)), Of(sum.Extract(64, 64)))
	}
	product := smt.Mul.Of(wide(0), wide(1))
	return Tuple(Of(product.Extract(64, 64)), Of(product.Extract(0, 64)))
}

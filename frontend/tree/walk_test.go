package tree

import (
	"reflect"
	"slices"
	"testing"
)

// A child that Walk misses is code that the checker takes for unreachable, so reflection finds the children here.
func TestWalkVisitsEveryChildInOrder(t *testing.T) {
	for _, root := range []Element{
		&Block{}, &Eval{}, &Init{}, &If{}, &Loop{}, &Switch{}, &IndirectGoto{}, &Return{},
		&Deref{}, &Member{}, &Temporary{}, &MakeComplex{}, &Load{}, &Address{}, &Convert{}, &Unary{}, &Binary{}, &Compare{}, &Logical{},
		&PointerAdd{}, &PointerDiff{}, &Conditional{}, &Comma{}, &Assign{}, &Update{}, &Call{}, &Builtin{}, &StmtExpr{},
	} {
		want := append([]Element{root}, giveChildren(reflect.ValueOf(root).Elem())...)
		var got []Element
		Walk(root, func(e Element) { got = append(got, e) })
		if len(want) == 1 || !slices.Equal(got, want) {
			t.Errorf("%T: visited %v, want %v", root, got, want)
		}
	}
}

// giveChildren puts a new leaf in each place of v that can hold an element, and returns the leaves.
func giveChildren(v reflect.Value) (children []Element) {
	for _, leaf := range []Element{&VarRef{}, &Block{}} {
		if reflect.TypeOf(leaf).AssignableTo(v.Type()) {
			v.Set(reflect.ValueOf(leaf))
			return []Element{leaf}
		}
	}
	switch v.Kind() {
	case reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 2, 2))
		return append(giveChildren(v.Index(0)), giveChildren(v.Index(1))...)
	case reflect.Struct:
		for i := range v.NumField() {
			children = append(children, giveChildren(v.Field(i))...)
		}
	}
	return children
}

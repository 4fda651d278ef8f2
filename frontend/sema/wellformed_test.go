package sema_test

import (
	"testing"

	"minicc/frontend/ctype"
	"minicc/frontend/tree"
)

// checkWellFormed checks the promises that package tree makes about a unit.
func checkWellFormed(t *testing.T, unit *tree.Unit) {
	t.Helper()
	names := map[string]bool{}
	for i, s := range unit.Symbols {
		if s.Index != i || names[s.Name] {
			t.Errorf("symbol %s has index %d at %d, or is there twice", s.Name, s.Index, i)
		}
		names[s.Name] = true
	}
	listed := func(s *tree.Symbol) bool { return s.Index < len(unit.Symbols) && unit.Symbols[s.Index] == s }
	for _, d := range unit.Data {
		if int64(len(d.Bytes)) > d.Size {
			t.Errorf("%s has %d bytes and size %d", d.Symbol.Name, len(d.Bytes), d.Size)
		}
		for _, r := range d.Relocs {
			if !listed(r.Symbol) || r.Offset+8 > int64(len(d.Bytes)) {
				t.Errorf("%s has a bad relocation at %d", d.Symbol.Name, r.Offset)
			}
		}
	}
	for _, f := range unit.Functions {
		tree.Walk(f.Body, func(e tree.Element) {
			if ref, ok := e.(*tree.SymbolRef); ok && !listed(ref.Symbol) {
				t.Errorf("%s mentions %s, which is not listed", f.Symbol.Name, ref.Symbol.Name)
			}
			if !wellFormed(f, e) {
				t.Errorf("%s has an ill-formed %T: %+v", f.Symbol.Name, e, e)
			}
		})
	}
}

func wellFormed(f *tree.Function, e tree.Element) bool {
	switch e := e.(type) {
	case *tree.Eval:
		return isValue(e.X)
	case *tree.Init:
		for _, s := range e.Stores {
			if !isValue(s.Value) || s.Offset < 0 || s.Bits.Unit == 0 && s.Offset+s.Value.Type().Size() > e.Var.Type.Size() {
				return false
			}
		}
	case *tree.If:
		return isCondition(e.Cond)
	case *tree.Loop:
		return e.Cond == nil || isCondition(e.Cond)
	case *tree.Switch:
		return isCondition(e.Value) && e.Value.Type().Size() >= 4
	case *tree.Return:
		return e.Value == nil || hasType(e.Value, f.Symbol.Type.Elem)
	case tree.Expr:
		return e.Type().Kind != ctype.Invalid && wellTyped(f, e)
	}
	return true
}

func wellTyped(f *tree.Function, e tree.Expr) bool {
	switch e := e.(type) {
	case *tree.VarRef:
		return e.Var.Index < len(f.Vars) && f.Vars[e.Var.Index] == e.Var && e.Var.Type.IsComplete()
	case *tree.Deref:
		return isValue(e.Pointer) && e.Pointer.Type().Kind == ctype.Pointer
	case *tree.Convert:
		from := e.X.Type()
		return isValue(e.X) && (e.T.Kind == ctype.Void ||
			from.IsScalar() && e.T.IsScalar() && (from.Kind == ctype.Complex) == (e.T.Kind == ctype.Complex))
	case *tree.Binary:
		operand := func(x tree.Expr) bool { return hasType(x, e.T) || hasType(x, e.T.Part()) }
		return e.T.Kind >= ctype.Int && e.T.Kind != ctype.Float16 && operand(e.X) && (operand(e.Y) || e.T.IsWide() && e.Op >= tree.Shl)
	case *tree.Compare:
		return isValue(e.X) && hasType(e.Y, e.X.Type())
	case *tree.Logical:
		return isCondition(e.X) && isCondition(e.Y)
	case *tree.PointerAdd:
		return hasType(e.Pointer, e.T) && hasType(e.Index, ctype.Basic(ctype.Long))
	case *tree.Conditional:
		return isCondition(e.Cond) && hasType(e.Then, e.T) && hasType(e.Else, e.T)
	case *tree.Comma:
		return isValue(e.First) && hasType(e.Second, e.T)
	case *tree.Assign:
		return hasType(e.Value, e.Target.Type())
	case *tree.Update:
		return hasType(e.New, e.Target.Type())
	}
	return true
}

func isValue(e tree.Expr) bool {
	_, isLvalue := e.(tree.Lvalue)
	return !isLvalue
}

func hasType(e tree.Expr, t *ctype.Type) bool {
	return isValue(e) && e.Type().Kind == t.Kind && e.Type().Size() == t.Size()
}

func isCondition(e tree.Expr) bool {
	t := e.Type()
	return isValue(e) && (t.IsInteger() && t.Size() <= 8 || t.Kind == ctype.Pointer)
}

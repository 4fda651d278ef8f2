package ilgen

import (
	"encoding/binary"
	"fmt"

	"minicc/frontend/ctype"
	"minicc/frontend/tree"
	"minicc/mid/il"
)

// expr evaluates e.
//
// Reading a variable makes no copy: the result is the IL variable itself. That
// is safe because C leaves it undefined to change a variable while another
// operand reads it (C11 6.5p2). The few operators that do so take a snapshot.
func (f *function) expr(e tree.Expr) value {
	if f.options.Watch {
		defer f.leaveFor(f.within(e))
	}
	switch e := e.(type) {
	case *tree.IntConst:
		if isInt128(e.T) {
			return value{f.Int(il.I64, int64(e.Lo)), f.Int(il.I64, int64(e.Hi))}
		}
		return scalar(f.Int(scalarType(e.T), int64(e.Lo)))
	case *tree.WideConst:
		return scalar(f.Addr(f.constantData(string(e.Bytes()), e.T.Align()), 0))
	case *tree.FloatConst:
		return scalar(f.floatConstant(scalarType(e.T), e.Lo, e.Hi))
	case *tree.MakeComplex:
		return value{f.scalar(e.Real), f.scalar(e.Imag)}
	case *tree.Vector:
		return f.vector(e)
	case *tree.Shuffle:
		return scalar(f.shuffle(e))
	case *tree.Load:
		return f.load(f.place(e.From))
	case *tree.Address:
		address := f.locate(e.Of, false).address
		if s := tree.AddressedSymbol(e); s != nil && f.options.SymbolsMayBeNull && !isDefined(s) {
			address = f.opaque(address)
		}
		return scalar(f.noteAddress(address, e.Of))
	case *tree.Convert:
		return f.convert(e)
	case *tree.Unary:
		return f.unary(e)
	case *tree.Binary:
		return f.binary(e)
	case *tree.Compare:
		return scalar(f.compare(e))
	case *tree.Logical:
		return scalar(f.logical(e))
	case *tree.PointerAdd:
		return scalar(f.pointerAdd(e))
	case *tree.PointerDiff:
		return scalar(f.pointerDiff(e))
	case *tree.Conditional:
		return f.conditional(e)
	case *tree.Comma:
		f.effect(e.First)
		return f.expr(e.Second)
	case *tree.Assign:
		return f.assign(e)
	case *tree.Update:
		return f.update(e, e.YieldsOld)
	case *tree.OldValue:
		return f.oldValue
	case *tree.OperandValue:
		return f.operandValue
	case *tree.Call:
		return f.call(f.prepare(e), il.None)
	case *tree.StmtExpr:
		return f.stmtExpr(e)
	case *tree.Builtin:
		return f.builtin(e)
	}
	panic(fmt.Sprintf("ilgen: unknown expression %T", e))
}

// scalar evaluates an expression whose type has the scalar shape.
func (f *function) scalar(e tree.Expr) il.Value { return f.expr(e).first }

// effect evaluates e and ignores its value.
func (f *function) effect(e tree.Expr) {
	if f.options.Watch {
		defer f.leaveFor(f.within(e))
	}
	switch e := e.(type) {
	case *tree.Convert:
		if f.definition.StrictFloat && e.T.Kind != ctype.Void {
			f.expr(e) // which may raise an exception
		} else {
			f.effect(e.X)
		}
	case *tree.Comma:
		f.effect(e.First)
		f.effect(e.Second)
	case *tree.Conditional:
		f.choose(e.Cond, func() { f.effect(e.Then) }, func() { f.effect(e.Else) })
	case *tree.Update:
		f.update(e, false)
	case *tree.Call:
		if call := f.prepare(e); f.options.Watch || !f.simplifyOutput(call) {
			f.call(call, il.None)
		}
	default:
		f.expr(e)
	}
}

// stmtExpr copies its result, since the next statement expression may change the original.
func (f *function) stmtExpr(e *tree.StmtExpr) value {
	f.at(e.Body.Position())
	defer f.markMidway()
	defer f.leaveScope(f.enterScope(e.Body))
	f.statements(e.Body) // its variables must last until the result is read
	switch {
	case e.Result == nil:
		return value{}
	case shapeOf(e.T) == memoryShape:
		result := f.scratch(e.T)
		f.buildIn(result, e.Result)
		return f.load(result)
	}
	return f.snapshot(f.expr(e.Result))
}

// floatConstant returns the number whose encoding is high:low.
func (f *function) floatConstant(t il.Type, low, high uint64) il.Value {
	if !isLongDouble(t) {
		return f.FromBits(t, int64(low))
	}
	encoding := binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(nil, low), high)
	data := f.constantData(string(encoding), t.Size())
	return f.Load(t, f.Addr(data, 0), il.Access{Class: aliasClasses[ctype.Float128]})
}

func isLongDouble(t il.Type) bool { return t == il.F80 || t == il.F128 }

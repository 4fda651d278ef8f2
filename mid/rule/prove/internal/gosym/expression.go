package gosym

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"math/big"
	"slices"

	"minicc/mid/rule/prove/internal/smt"
)

// list evaluates expressions, or one call with several results.
func (r *Run) list(list []ast.Expr, at place) (values []Value) {
	for _, e := range list {
		if _, isTuple := r.info.TypeOf(e).(*types.Tuple); isTuple {
			return slices.Clone(r.eval(e, at).Parts)
		}
		values = append(values, r.eval(e, at))
	}
	return values
}

func (r *Run) eval(e ast.Expr, at place) Value {
	switch known := r.info.Types[e]; {
	case known.Value == nil:
	case has(known.Type, types.IsBoolean):
		return Of(smt.Truth(constant.BoolVal(known.Value)))
	case has(known.Type, types.IsInteger):
		n, _ := new(big.Int).SetString(constant.ToInt(known.Value).ExactString(), 10)
		return Of(smt.Big(n, Width(known.Type)))
	case has(known.Type, types.IsString):
		return Value{}
	}
	switch e := e.(type) {
	case *ast.ParenExpr:
		return r.eval(e.X, at)
	case *ast.StarExpr:
		return r.eval(e.X, at)
	case *ast.Ident:
		return r.named(e, at)
	case *ast.FuncLit:
		return function(r.info.TypeOf(e).(*types.Signature), e.Body)
	case *ast.CompositeLit:
		return r.composite(e, at)
	case *ast.SelectorExpr:
		return r.selected(e, at)
	case *ast.CallExpr:
		return r.call(e, at)
	case *ast.BinaryExpr:
		return r.binary(e.X, e.Op, e.Y, at)
	case *ast.UnaryExpr:
		switch x := r.eval(e.X, at); e.Op {
		case token.AND:
			return x
		case token.NOT:
			return Of(smt.Not(x.Term))
		case token.SUB:
			return Of(x.Negated())
		case token.XOR:
			return Of(smt.Xor.By(x.Term, -1))
		}
	case *ast.IndexExpr:
		elements := r.eval(e.X, at).Parts
		if i, isConstant := r.eval(e.Index, at).Int64(); isConstant && uint64(i) < uint64(len(elements)) {
			return elements[i]
		}
	}
	r.refuse(e, types.ExprString(e))
	return Value{}
}

// named takes a variable of a package to keep its first value.
func (r *Run) named(name *ast.Ident, at place) Value {
	object := r.info.Uses[name]
	if v, ok := at.variables[object]; ok && object != nil {
		return v
	} else if f, ok := object.(*types.Func); ok && r.standIns[f.FullName()].Call != nil {
		return r.standIns[f.FullName()]
	}
	switch _, isKnown := r.globals[object]; {
	case isKnown:
	case object == nil:
		r.refuse(name, name.Name)
	case r.initial[object] != nil:
		r.globals[object] = r.eval(r.initial[object], place{path: smt.Truth(true)})
	case r.bodies[object] == nil:
		r.refuse(name, name.Name)
	case r.bodies[object].Body == nil:
		return Value{Call: func(_ *Run, _ *smt.Term, args ...Value) Value { return intrinsic(name.Name, args) }}
	default:
		return function(object.Type().(*types.Signature), r.bodies[object].Body)
	}
	return r.globals[object]
}

func (r *Run) selected(e *ast.SelectorExpr, at place) Value {
	selection := r.info.Selections[e]
	if selection == nil || selection.Kind() == types.MethodExpr {
		return r.named(e.Sel, at)
	}
	v, path := r.eval(e.X, at), selection.Index()
	if selection.Kind() == types.MethodVal {
		path = path[:len(path)-1]
	}
	for _, i := range path {
		if i >= len(v.Parts) {
			r.refuse(e, "a field of nil")
		}
		v = v.Parts[i]
	}
	if selection.Kind() == types.FieldVal {
		return v
	}
	return Value{Call: func(r *Run, path *smt.Term, args ...Value) Value {
		return r.named(e.Sel, at).Call(r, path, append([]Value{v}, args...)...)
	}}
}

func (r *Run) composite(e *ast.CompositeLit, at place) Value {
	v, i := zero(r.info.TypeOf(e)), 0
	shape, isStruct := r.info.TypeOf(e).Underlying().(*types.Struct)
	for _, element := range e.Elts {
		if pair, ok := element.(*ast.KeyValueExpr); ok && isStruct {
			element, i = pair.Value, slices.Index(slices.Collect(shape.Fields()), r.info.Uses[pair.Key.(*ast.Ident)].(*types.Var))
		} else if ok && len(v.Parts) > 0 {
			key, _ := r.eval(pair.Key, at).Int64()
			element, i = pair.Value, int(key)
		}
		if i >= len(v.Parts) {
			r.refuse(e, "a literal that is neither a struct nor an array")
		}
		v.Parts[i] = r.eval(element, at)
		i++
	}
	return v
}

func (r *Run) call(e *ast.CallExpr, at place) Value {
	args, callee := r.list(e.Args, at), r.info.Types[e.Fun]
	switch name := types.ExprString(e.Fun); {
	case callee.IsType() && has(callee.Type, types.IsInteger) && args[0].Term != nil:
		return Of(args[0].Resize(Width(callee.Type), isSigned(r.info.TypeOf(e.Args[0]))))
	case callee.IsBuiltin() && name == "len" && !has(r.info.TypeOf(e.Args[0]), types.IsString):
		return Of(smt.Number(int64(len(args[0].Parts)), 64))
	case callee.IsBuiltin() && (name == "min" || name == "max"):
		best := args[0].Term
		for _, arg := range args[1:] {
			if isLess := smt.Less(arg.Term, best, isSigned(r.info.TypeOf(e))); name == "min" {
				best = smt.If(isLess, arg.Term, best)
			} else {
				best = smt.If(isLess, best, arg.Term)
			}
		}
		return Of(best)
	case !callee.IsValue():
		r.refuse(e, types.ExprString(e))
	}
	return r.eval(e.Fun, at).Call(r, at.path, args...)
}

func (r *Run) binary(left ast.Expr, op token.Token, right ast.Expr, at place) Value {
	x := r.eval(left, at)
	switch {
	case op == token.LAND && x.Is(false), op == token.LOR && x.Is(true):
		return x
	case op == token.LAND:
		return Of(smt.All(x.Term, r.eval(right, at.given(x.Term)).Term))
	case op == token.LOR:
		return Of(smt.Any(x.Term, r.eval(right, at.given(smt.Not(x.Term))).Term))
	}
	y := r.eval(right, at)
	switch {
	case op == token.EQL:
		return Of(equal(x, y))
	case op == token.NEQ:
		return Of(smt.Not(equal(x, y)))
	case x.Term == nil:
		r.refuse(left, "an operator on what is no integer")
	}
	result, panics := Operate(op.String(), x.Term, y.Term, isSigned(r.info.TypeOf(left)))
	if (op != token.SHL && op != token.SHR) || isSigned(r.info.TypeOf(right)) {
		r.panicIf(at, panics)
	}
	return Of(result)
}

// Operate applies one of Go's operators on integers, other than == and !=. For the panic of a shift, its count has a sign.
func Operate(operator string, x, y *smt.Term, signed bool) (result, panics *smt.Term) {
	op := map[string]smt.Op{"+": smt.Add, "-": smt.Sub, "*": smt.Mul, "/": smt.DivU, "%": smt.RemU, "&": smt.And, "|": smt.Or, "^": smt.Xor, "<<": smt.Shl, ">>": smt.ShrU}[operator]
	if other, ok := map[smt.Op]smt.Op{smt.DivU: smt.DivS, smt.RemU: smt.RemS, smt.ShrU: smt.ShrS}[op]; ok && signed {
		op = other
	}
	switch never := smt.Truth(false); operator {
	case "<":
		return smt.Less(x, y, signed), never
	case ">":
		return smt.Less(y, x, signed), never
	case "<=":
		return smt.Not(smt.Less(y, x, signed)), never
	case ">=":
		return smt.Not(smt.Less(x, y, signed)), never
	case "&^":
		return smt.And.Of(x, smt.Xor.By(y, -1)), never
	case "/", "%":
		return op.Of(x, y), y.Equals(0)
	case "<<", ">>":
		wide := max(x.Bits, y.Bits)
		return op.Of(x.Resize(wide, signed), y.Resize(wide, false)).Resize(x.Bits, false), y.IsNegative()
	default:
		return op.Of(x, y), never
	}
}

package sema

import (
	"slices"

	"minicc/frontend/ctype"
	"minicc/frontend/tree"
)

// tgmath is __builtin_tgmath(functions..., arguments...), which <tgmath.h> is made of. It calls the
// function that suits the arguments of the generic parameters: those in which the functions differ (C11 7.25).
func (b *builtinCall) tgmath() tree.Expr {
	first := prototypeOf(b.args[0])
	if first == nil || len(first.Sig.Params) == 0 || len(b.args) < len(first.Sig.Params)+2 {
		return b.c.errorf(b.pos, "'%s' needs at least two functions with prototypes, and then their arguments", b.name)
	}
	count := len(b.args) - len(first.Sig.Params)
	functions, args := b.args[:count], b.args[count:]
	var generic []int
	narrows := first.Elem.IsFloat() // all give one floating type
	for i, function := range functions {
		t := prototypeOf(function)
		if t == nil || len(t.Sig.Params) != len(args) {
			return b.wrong(i, "a function with as many parameters as the first")
		}
		narrows = narrows && ctype.CompatibleUnqualified(t.Elem, first.Elem)
		for j, param := range t.Sig.Params {
			if !ctype.CompatibleUnqualified(param, first.Sig.Params[j]) && param.Part().IsFloat() && !slices.Contains(generic, j) {
				generic = append(generic, j)
			}
		}
	}
	if len(generic) == 0 {
		return b.c.errorf(b.pos, "the functions of '%s' do not differ in a floating parameter", b.name)
	}

	forIntegers := ctype.Basic(ctype.Double)
	if narrows && first.Elem.Family != ctype.Standard {
		forIntegers = ctype.FloatOf(ctype.Double, ctype.Interchange)
	}
	var wanted *ctype.Type
	typeOf := func(function tree.Expr) *ctype.Type { return prototypeOf(function).Sig.Params[slices.Min(generic)] }
	isComplex := !slices.ContainsFunc(functions, func(f tree.Expr) bool { return typeOf(f).Kind != ctype.Complex })
	for _, j := range generic {
		t := args[j].Type()
		if !t.IsArithmetic() {
			return b.wrong(count+j, "a number")
		}
		if isComplex, t = isComplex || t.Kind == ctype.Complex, t.Part().Promoted(); t.IsInteger() {
			t = forIntegers
		}
		if wanted != nil {
			t = ctype.CommonReal(wanted, t)
		}
		wanted = t
	}
	if isComplex {
		wanted = ctype.ComplexOf(wanted)
	}

	chosen := slices.IndexFunc(functions, func(f tree.Expr) bool { return ctype.CompatibleUnqualified(typeOf(f), wanted) })
	if chosen < 0 && narrows {
		chosen = slices.IndexFunc(functions, func(f tree.Expr) bool {
			return (typeOf(f).Kind == ctype.Complex) == isComplex && typeOf(f).Part().Kind >= wanted.Part().Kind
		})
	}
	if chosen < 0 {
		return b.c.errorf(b.pos, "no function of the type-generic call takes '%s'", wanted)
	}
	return b.c.call(b.pos, functions[chosen], args)
}

// prototypeOf returns the type of the function that e points to, if that has fixed parameters, or nil.
func prototypeOf(e tree.Expr) *ctype.Type {
	if t := e.Type(); t.Kind == ctype.Pointer && t.Elem.Kind == ctype.Func && !t.Elem.Sig.NoPrototype && !t.Elem.Sig.Variadic {
		return t.Elem
	}
	return nil
}

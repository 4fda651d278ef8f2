package sema

import (
	"slices"
	"strings"

	"minicc/frontend/ctype"
	"minicc/frontend/diag"
	"minicc/frontend/libc"
	"minicc/frontend/tree"
)

// libraryBuiltin returns the library function that __builtin_name stands for, or "".
func libraryBuiltin(builtinName string) string {
	if name, ok := strings.CutPrefix(builtinName, "__builtin_"); ok && libc.Lookup(name).Has(libc.Builtin) {
		return name
	}
	return ""
}

// libraryType returns the type of a function of the C library that needs no declaration, or nil.
func (c *checker) libraryType(name string) *ctype.Type {
	function := libc.Lookup(name)
	if !function.Has(libc.Builtin) {
		return nil
	}
	letters, variadic := strings.CutSuffix(function.Type, ".")
	types := make([]*ctype.Type, len(letters))
	for i := range types {
		types[i] = c.letterType(letters[i], c.floatingType(function.Suffix))
	}
	return ctype.FuncOf(types[0], &ctype.Signature{Params: types[1:], Variadic: variadic})
}

// hasLibraryType reports whether g is declared as the C library declares the function of that name.
func (c *checker) hasLibraryType(g *global) bool {
	function := libc.Lookup(g.Name)
	if function.Type == "" || g.Type.Kind != ctype.Func || g.Linkage != tree.External {
		return false
	}
	sig := g.Type.Sig
	fits := func(t *ctype.Type, letter byte) bool {
		usual := c.letterType(letter, c.floatingType(function.Suffix))
		if letter == '*' || sig.NoPrototype && usual.Kind == ctype.Pointer { // as in the old char *malloc();
			return t.Kind == ctype.Pointer
		}
		return ctype.CompatibleUnqualified(t, usual)
	}
	letters, variadic := strings.CutSuffix(function.Type, ".")
	return fits(g.Type.Elem, letters[0]) &&
		(sig.NoPrototype || sig.Variadic == variadic && slices.EqualFunc(sig.Params, []byte(letters[1:]), fits))
}

// floatingType returns the type that the suffix of a function's name stands for.
func (c *checker) floatingType(suffix byte) *ctype.Type {
	switch suffix {
	case 'f':
		return ctype.Basic(ctype.Float)
	case 'l':
		return c.Target.LongDouble()
	}
	return ctype.Basic(ctype.Double)
}

var letterKinds = [...]ctype.Kind{
	'v': ctype.Void, 'b': ctype.Bool, 'i': ctype.Int, 'u': ctype.UInt, 'l': ctype.Long, 'z': ctype.ULong,
	'q': ctype.LongLong, 'w': ctype.ULongLong, 'f': ctype.Float, 'd': ctype.Double,
}

func (c *checker) letterType(letter byte, floating *ctype.Type) *ctype.Type {
	switch letter {
	case 'v', 'b', 'i', 'u', 'l', 'z', 'q', 'w', 'f', 'd':
		return ctype.Basic(letterKinds[letter])
	case 'L':
		return c.Target.LongDouble()
	case 'p', '*':
		return voidPointer()
	case 'c':
		return constVoidPointer()
	case 's':
		return ctype.PointerTo(c.Target.Char())
	case 'k':
		return ctype.PointerTo(c.Target.Char().Qualified(ctype.Const))
	case 'I':
		return ctype.PointerTo(intType())
	case 'P':
		return ctype.PointerTo(floating)
	case 'C':
		return ctype.ComplexOf(floating)
	case 'a':
		if c.vaList.Kind == ctype.Array {
			return ctype.PointerTo(c.vaList.Elem)
		}
		return c.vaList
	}
	return floating
}

// libraryFunction returns a function of the C library, whether or not the program declares it.
func (c *checker) libraryFunction(pos diag.Pos, name string) tree.Expr {
	return c.externalFunction(pos, name, c.libraryType(name))
}

func (c *checker) externalFunction(pos diag.Pos, name string, t *ctype.Type) tree.Expr {
	g := c.globals.linked[name]
	if g == nil {
		g = c.globals.addLinked(name, pos, t)
		g.provisional, g.NoReturn = true, libc.Lookup(name).Effect == libc.Exits
	}
	if g.Type.Kind != ctype.Func {
		return c.errorf(pos, "'%s' is needed as a function of the C library, but is declared as '%s'", name, g.Type)
	}
	return symbolRef(pos, g, t)
}

// libraryParameters returns the parameters of a library function that is called
// without a prototype, if the arguments suit them. Like gcc, the checker then
// converts the arguments, which old programs rely on for size_t and double.
func (c *checker) libraryParameters(g *global, args []tree.Expr) []*ctype.Type {
	if g == nil || c.Freestanding || g.Linkage != tree.External || g.definedAt != 0 {
		return nil
	}
	t := c.libraryType(g.identifier)
	if t == nil || len(args) < len(t.Sig.Params) || !ctype.Compatible(t.Elem, g.Type.Elem) {
		return nil
	}
	params := t.Sig.Params
	for i, param := range params {
		if from := args[i].Type(); !from.IsArithmetic() || !param.IsArithmetic() {
			params[i] = from.DefaultPromoted()
		}
	}
	return params
}

// callBuiltin calls a function of the C library that the program has not asked for.
func (c *checker) callBuiltin(pos diag.Pos, name string, args ...tree.Expr) tree.Expr {
	return c.call(pos, c.value(c.libraryFunction(pos, name)), args)
}

// callHelper is callBuiltin for a function that package libc has no type for. Its parameters are like the arguments.
func (c *checker) callHelper(pos diag.Pos, name string, result *ctype.Type, args ...tree.Expr) tree.Expr {
	sig := &ctype.Signature{}
	for _, arg := range args {
		sig.Params = append(sig.Params, arg.Type())
	}
	return c.call(pos, c.value(c.externalFunction(pos, name, ctype.FuncOf(result, sig))), args)
}

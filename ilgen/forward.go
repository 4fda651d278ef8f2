package ilgen

import (
	"slices"
	"strconv"

	"minicc/frontend/ctype"
	"minicc/frontend/tree"
	"minicc/mid/il"
)

func isPack(e tree.Expr) bool {
	b, ok := e.(*tree.Builtin)
	return ok && b.Op == tree.VaPack
}

// forwards reports whether c goes to a copy of a [tree.Symbol.Forwarder]. One that serves only
// for inlining also has an external definition, which is what it calls by its own name.
func (f *function) forwards(c *preparedCall) bool {
	if c.direct == nil || c.direct.Forwarder == nil {
		return false
	}
	return !c.direct.Forwarder.InlineOnly || !c.Builtin && !slices.Contains(f.wrappers, c.direct) && !f.plainlyFits(c)
}

// callForwarder calls a copy of a [tree.Symbol.Forwarder] that has a parameter for each argument.
//
//	inline void say(char *s, ...) { printf(s, PACK); }   =>   static inline void say.7(char *s, int a, double b)
//	say("%d %g", 1, 2.0);                                         { printf(s, a, b); }
func (f *function) callForwarder(c *preparedCall, destination il.Value) value {
	definition := *c.direct.Forwarder
	definition.Intrinsic = definition.InlineOnly && mayPassForIntrinsic(definition.Body) // a debugger then shows the line of the call
	named := len(definition.Params)
	definition.Symbol = &tree.Symbol{Type: ctype.FuncOf(c.direct.Type.Elem, &ctype.Signature{})}
	definition.Params, definition.Vars = slices.Clip(definition.Params), slices.Clip(definition.Vars)
	for _, arg := range c.args[min(named, len(c.args)):] {
		v := &tree.Var{Index: len(definition.Vars), Type: arg.t, Align: arg.t.Align()}
		definition.Params, definition.Vars = append(definition.Params, v), append(definition.Vars, v)
	}
	sym := f.module.NewSymbol(c.direct.Name+".call."+strconv.Itoa(len(f.module.Symbols)), il.Local)
	sym.Traits = il.AlwaysInline
	f.wrappers = append(f.wrappers, c.direct)
	f.translate(sym, &definition, definition.Params[named:])
	f.wrappers = f.wrappers[:len(f.wrappers)-1]
	return f.emitCall(f.conventionOf(&definition), f.Addr(sym, 0), c.T, destination, c.args, notVariadic)
}

// mayPassForIntrinsic reports whether a body has no asm statement, and no call that must be found again by its position.
func mayPassForIntrinsic(body *tree.Block) bool {
	may := true
	tree.Walk(body, func(e tree.Element) {
		switch e := e.(type) {
		case *tree.Asm:
			may = false
		case *tree.SymbolRef:
			may = may && e.Symbol.CallError == nil && e.Symbol.CallWarning == nil
		}
	})
	return may
}

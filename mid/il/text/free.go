package text

import (
	"slices"

	"minicc/mid/il"
)

// A label that a bare term applies and defines nowhere is free: its context has the function.
// All that the context can learn is that it was applied, and to what; all that it can decide
// is the result. So the label stands for a function that asks for an action of its name,
//
//	fun f (x, y) = let r = extern f (x, y) in r
//
// and no pass, checker or semantics needs a case for it.

// freeLabel returns the function for the label of a. The first application gives the types of its parameters.
func (p *procParser) freeLabel(a *application) *il.Block {
	if i := slices.IndexFunc(p.FreeLabels, func(f *il.Block) bool { return f.Name == a.name.text }); i >= 0 {
		return p.FreeLabels[i]
	}
	f := p.nested(p.Entry(), a.name.text, a.name)
	args := a.from.Succs[0].Args
	for _, arg := range a.args {
		args[arg.index] = p.value(arg.literal, il.Void)
	}
	for _, v := range args {
		f.Params = append(f.Params, p.NewVar(p.TypeOf(v), ""))
	}
	f.Term = p.newLet(il.Return, il.Void, a.name)
	action := p.newLet(il.Extern, il.Void, a.name, append([]il.Value{p.Addr(p.declare(f.Name), 0)}, f.Params...)...)
	f.Lets, p.FreeLabels = []*il.Let{action}, append(p.FreeLabels, f)
	return f
}

// defineFreeLabels gives those functions their results, once the type of the term is known.
func (p *procParser) defineFreeLabels() {
	for _, f := range p.FreeLabels {
		action := f.Lets[0]
		action.Type = p.Sig.Results[0]
		p.Bind(action, p.NewVar(action.Type, ""))
		f.Term.Args = append(f.Term.Args, action.Dst())
	}
}

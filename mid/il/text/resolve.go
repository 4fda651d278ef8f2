package text

import (
	"slices"

	"minicc/mid/il"
)

// resolve finishes a procedure once all of it has been read.
func (p *procParser) resolve() {
	free := p.walkScopes()
	if p.isOpenTerm() {
		p.makeInputs(free)
		p.defineFreeLabels()
	}
	for v := range p.Values {
		if use, unbound := p.firstUse[il.Value(v)]; unbound {
			p.failf(use, "the variable %s is not bound anywhere", use)
		}
	}
	for _, a := range p.annotations {
		a.block.Globals = []il.Value{}
		for _, name := range a.names {
			a.block.Globals = append(a.block.Globals, p.variable(name, il.I64))
		}
	}
	for _, v := range p.Entry().Params {
		p.Values[v].Def = nil
	}
	p.foldArms()
	p.FindPreds()
}

// isOpenTerm reports whether p was written without a head, so that it may have free variables and free labels.
func (p *procParser) isOpenTerm() bool {
	return p.Bare && p.Sym.Name == BareName && len(p.Entry().Params) == 0
}

// walkScopes finds the target of each application, and returns which variables are free.
func (p *procParser) walkScopes() (free []bool) {
	children := childrenOf(p.Proc)
	applied := make([]*application, len(p.Proc.Blocks))
	for i := range p.applications {
		applied[p.applications[i].from.ID] = &p.applications[i]
	}
	functions := make(map[string][]*il.Block) // innermost last
	bindings := make([]int, len(p.Values))
	free = make([]bool, len(p.Values))
	count := func(binders []il.Value, n int) {
		for _, v := range binders {
			bindings[v] += n
		}
	}
	use := func(operands []il.Value) {
		for _, v := range operands {
			if p.IsVar(v) && bindings[v] == 0 {
				free[v] = true
			}
		}
	}
	leave := func(b *il.Block) {
		count(b.Params, -1)
		for _, l := range b.Lets {
			count(l.Outs, -1)
		}
		for _, f := range children[b.ID] {
			functions[f.Name] = functions[f.Name][:len(functions[f.Name])-1]
		}
	}
	// The parser adds blocks in the order of the text, so a block's parent is on the path to the one before it.
	var last *il.Block
	for _, b := range p.Proc.Blocks {
		for ; last != b.Parent; last = last.Parent {
			leave(last)
		}
		last = b
		p.checkParameters(b, bindings)
		count(b.Params, 1)
		for l := range b.All() {
			use(l.Args)
			count(l.Outs, 1)
		}
		for _, f := range children[b.ID] {
			same := functions[f.Name]
			if f.Name != "" && len(same) > 0 && same[len(same)-1].Parent == b {
				panic(&Error{p.File.Blocks[f], "'" + f.Name + "' is defined twice in one group"})
			}
			functions[f.Name] = append(same, f)
		}
		if a := applied[b.ID]; a != nil {
			p.apply(a, functions[a.name.text])
			use(b.Succs[0].Args)
		}
	}
	return free
}

// checkParameters requires the parameters of b to be distinct. It leaves bindings as it finds it.
func (p *procParser) checkParameters(b *il.Block, bindings []int) {
	for _, v := range b.Params {
		if bindings[v] < 0 {
			panic(&Error{p.File.Blocks[b], "the parameter '" + p.Values[v].Name + "' is named twice"})
		}
		bindings[v] = ^bindings[v]
	}
	for _, v := range b.Params {
		bindings[v] = ^bindings[v]
	}
}

// apply completes an application, given the functions of its name that are in scope.
func (p *procParser) apply(a *application, candidates []*il.Block) {
	if len(candidates) == 0 && p.isOpenTerm() && p.Machine == nil && !p.functions[a.name.text] {
		candidates = []*il.Block{p.freeLabel(a)}
	}
	if len(candidates) == 0 {
		p.failf(a.name, "no function %s is in scope", a.name)
	}
	edge := &a.from.Succs[0]
	edge.To = candidates[len(candidates)-1]
	if want := len(edge.To.Params); len(edge.Args) != want {
		p.failf(a.name, "%s has %d parameters, but is applied to %d arguments", a.name, want, len(edge.Args))
	}
	for _, arg := range a.args {
		*arg.operand = p.value(arg.literal, p.TypeOf(edge.To.Params[arg.index]))
	}
}

// makeInputs gives a bare term its signature.
func (p *procParser) makeInputs(free []bool) {
	for v, isFree := range free {
		if v := il.Value(v); isFree && p.Machine == nil { // machine code finds its inputs in registers
			p.Entry().Params = append(p.Entry().Params, v)
			p.Sig.Params = append(p.Sig.Params, il.Param{Type: p.TypeOf(v)})
			delete(p.firstUse, v)
		}
	}
	for _, result := range p.openResults {
		*result.operand = p.value(result.literal, typeAt(p.Sig.Results, 0))
		p.Sig.Results = []il.Type{p.TypeOf(*result.operand)}
	}
	if len(p.Sig.Results) == 0 {
		p.Sig.Results = []il.Type{il.I64}
	}
}

// foldArms replaces each arm that is only an application by an edge of its branch.
func (p *procParser) foldArms() {
	children := childrenOf(p.Proc)
	folded := make([]bool, len(p.Proc.Blocks))
	for _, b := range p.arms {
		folded[b.ID] = len(b.Lets) == 0 && b.Term.Op == il.Jump && len(children[b.ID]) == 0
	}
	for _, b := range p.Proc.Blocks {
		for i, e := range b.Succs {
			if folded[e.To.ID] {
				b.Succs[i].To, b.Succs[i].Args = e.To.Succs[0].To, e.To.Succs[0].Args
				p.Edges[il.Pred{From: b, Index: i}] = p.Lets[e.To.Term]
			}
		}
	}
	p.Proc.Blocks = slices.DeleteFunc(p.Proc.Blocks, func(b *il.Block) bool { return folded[b.ID] })
}

// childrenOf returns the blocks that each block defines. Those that have no
// parent in p, as in a procedure that is not nested yet, go to the entry.
func childrenOf(p *il.Proc) [][]*il.Block {
	children := make([][]*il.Block, len(p.Blocks))
	for _, b := range p.Blocks[1:] {
		parent := b.Parent
		if parent == nil || parent.ID >= len(p.Blocks) || p.Blocks[parent.ID] != parent {
			parent = p.Entry()
		}
		children[parent.ID] = append(children[parent.ID], b)
	}
	return children
}

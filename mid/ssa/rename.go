package ssa

import (
	"minicc/mid/check"
	"minicc/mid/check/certificate"
	"minicc/mid/il"
	"minicc/mid/track"
)

// RenameApart gives every binding a variable of its own, which keeps the IL/F
// reading. The first binding of a variable keeps it, so inputs keep their names.
// A variable that is read where nothing binds it becomes undef.
//
// It follows each block's Parent, which need not be its dominator.
func RenameApart(p *il.Proc) { rename(p, check.Record(p, check.TakeSnapshot)) }

// rename is checked against source, which records p.
func rename(p *il.Proc, source *check.Snapshot) {
	step := certificate.Renaming(p)
	track.Rename(p, renameApart)
	step.End()
	check.Enforce(p, func() error { return check.Renaming(source, p) })
}

func renameApart(p *il.Proc) {
	r := renamer{p: p, current: make([]il.Value, len(p.Values)), taken: make([]bool, len(p.Values))}
	firstChild, nextSibling := make([]*il.Block, len(p.Blocks)), make([]*il.Block, len(p.Blocks))
	for i := len(p.Blocks) - 1; i > 0; i-- {
		b := p.Blocks[i]
		nextSibling[b.ID], firstChild[b.Parent.ID] = firstChild[b.Parent.ID], b
	}
	scopeStart := make([]int, len(p.Blocks))
	for b := p.Entry(); b != nil; {
		scopeStart[b.ID] = len(r.shadowed)
		r.block(b)
		next := firstChild[b.ID]
		for ; next == nil && b != nil; b = b.Parent {
			r.leaveScope(scopeStart[b.ID])
			next = nextSibling[b.ID]
		}
		b = next
	}
}

type renamer struct {
	p        *il.Proc
	current  []il.Value // by old variable: its name in the present scope
	taken    []bool     // by old variable: whether some binding has kept it
	shadowed []binding
}

type binding struct{ variable, name il.Value }

func (r *renamer) block(b *il.Block) {
	b.Globals = nil
	r.bind(b.Params, nil)
	for _, l := range b.Lets {
		r.read(l.Args)
		r.bind(l.Outs, l)
	}
	r.read(b.Term.Args)
	for i := range b.Succs {
		r.read(b.Succs[i].Args)
	}
}

func (r *renamer) read(operands []il.Value) {
	for i, v := range operands {
		if name := r.current[v]; name != il.None {
			operands[i] = name
		} else if r.p.IsVar(v) {
			operands[i] = r.p.Undef(r.p.TypeOf(v))
		}
	}
}

func (r *renamer) bind(vars []il.Value, def *il.Let) {
	for i, v := range vars {
		if r.taken[v] {
			vars[i] = r.p.NewVarLike(v)
		}
		r.shadowed = append(r.shadowed, binding{v, r.current[v]})
		r.taken[v], r.current[v] = true, vars[i]
		r.p.Values[vars[i]].Def = def
	}
}

func (r *renamer) leaveScope(start int) {
	for i := len(r.shadowed) - 1; i >= start; i-- {
		r.current[r.shadowed[i].variable] = r.shadowed[i].name
	}
	r.shadowed = r.shadowed[:start]
}

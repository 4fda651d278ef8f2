package control

import (
	"slices"

	"minicc/mid/il"
	"minicc/mid/opt"
	"minicc/mid/track"
)

// CleanFlow tidies control flow. It drops branches that make no difference,
// applies the target of an empty block directly, removes parameters that always
// get the same argument, and joins a block to its only predecessor.
//
//	fun g (y) = let z = y + 1 in z
//	and f (x) = g (x)                  =>    let z = a + 1 in z
//	in if c then f (a) else g (a)
func CleanFlow(p *il.Proc) bool {
	const maxRounds = 4
	var subst il.Subst
	changed := false
	for range maxRounds {
		redirected := skipEmptyBlocks(p)
		for _, b := range p.Blocks {
			redirected = dropIdleBranch(p, b) || redirected
		}
		if redirected {
			p.Nest()
		}
		shortened := removeTrivialParams(p, &subst)
		merged := mergeBlocks(p, &subst)
		if shortened || merged {
			subst.Apply(p)
		}
		if merged {
			p.Nest()
		}
		changed = changed || redirected || shortened || merged
		if !shortened && !merged {
			break
		}
	}
	return opt.Moved(p, changed, &subst)
}

func sameEdge(x, y *il.Edge) bool { return x.To == y.To && slices.Equal(x.Args, y.Args) }

// dropIdleBranch makes a jump of a branch that has only one way to go.
func dropIdleBranch(p *il.Proc, b *il.Block) bool {
	if !b.Term.IsBranch() {
		return false
	}
	if only, decided := p.DecidedSuccessor(b); decided {
		b.JumpTo(b.Succs[only])
		return true
	}
	only := &b.Succs[0]
	for i := range b.Succs {
		switch e := &b.Succs[i]; {
		case only.To.IsStuck():
			only = e
		case !e.To.IsStuck() && !sameEdge(e, only):
			return b.Term.Op == il.Switch && tidySwitch(p, b)
		}
	}
	b.JumpTo(il.Edge{To: only.To, Args: only.Args})
	return true
}

// tidySwitch merges equal successors and neighbouring cases, drops successors
// that no case uses, and makes an If of a Switch with a single case.
func tidySwitch(p *il.Proc, b *il.Block) bool {
	succs := []il.Edge{b.Succs[0]}
	latest := map[*il.Block]int{b.Succs[0].To: 0}
	var cases []il.Case
	for _, c := range b.Term.Cases {
		e := &b.Succs[c.Succ]
		index, seen := latest[e.To]
		switch {
		case sameEdge(e, &succs[0]):
			continue
		case !seen || !sameEdge(e, &succs[index]):
			index, latest[e.To] = len(succs), len(succs)
			succs = append(succs, il.Edge{To: e.To, Args: slices.Clone(e.Args), Unlikely: e.Unlikely})
		}
		if last := len(cases) - 1; last >= 0 && cases[last].Succ == index && cases[last].Hi+1 == c.Lo {
			cases[last].Hi = c.Hi
		} else {
			cases = append(cases, il.Case{Lo: c.Lo, Hi: c.Hi, Succ: index})
		}
	}
	switch {
	case len(cases) == 0:
		b.JumpTo(succs[0])
	case len(cases) == 1:
		build := p.At(b)
		build.End(il.If, []il.Value{testRange(build, b.Term.Args[0], cases[0].Lo, cases[0].Hi)}, succs[1], succs[0])
	case len(cases) < len(b.Term.Cases) || len(succs) < len(b.Succs):
		b.Term.Cases, b.Succs = cases, succs
	default:
		return false
	}
	return true
}

// testRange returns whether lo <= x <= hi, with one comparison.
func testRange(b *il.Builder, x il.Value, lo, hi int64) il.Value {
	t := b.TypeOf(x)
	if lo == hi {
		return b.Cmp(il.Eq, x, b.Int(t, lo))
	}
	if lo != 0 {
		x = b.BinaryInt(il.Add, x, -lo)
	}
	return b.Cmp(il.LeU, x, b.Int(t, hi-lo))
}

// skipEmptyBlocks goes backwards, so that a chain of empty blocks is followed once.
func skipEmptyBlocks(p *il.Proc) bool {
	const maxNewArguments = 64
	var uses []int32
	changed := false
	for i := len(p.Blocks) - 1; i > 0; i-- {
		b := p.Blocks[i]
		// Skipping a header would fuse its loop with the next one in.
		if len(b.Lets) > 0 || b.Term.Op != il.Jump || b.ClosesCycle() {
			continue
		}
		out := b.Succs[0]
		if (len(b.Preds)-1)*(len(out.Args)-len(b.Params)) > maxNewArguments || len(b.Params) > maxNewArguments {
			continue
		}
		if len(b.Params) > 0 {
			if uses == nil {
				uses = p.UseCounts()
			}
			if !onlyPassesOn(b, uses) {
				continue
			}
		}
		for _, pred := range b.Preds {
			e := pred.Edge()
			*e = il.Edge{To: out.To, Args: e.AllThrough(out.Args), Unlikely: e.Unlikely || out.Unlikely}
			if uses != nil {
				for _, v := range e.Args {
					uses[v]++
				}
			}
		}
		changed = true
	}
	return changed
}

// onlyPassesOn reports whether the parameters of b have no use but in its jump.
func onlyPassesOn(b *il.Block, uses []int32) bool {
	for _, v := range b.Params {
		n := uses[v]
		for _, arg := range b.Succs[0].Args {
			if arg == v {
				n--
			}
		}
		if n > 0 {
			return false
		}
	}
	return true
}

// removeTrivialParams removes each parameter whose arguments are one value, or the parameter itself.
func removeTrivialParams(p *il.Proc, subst *il.Subst) bool {
	changed := false
	for _, b := range p.Blocks[1:] {
		found := false
		for i, param := range b.Params {
			if only := soleArgument(p, b, i, subst); only != il.None {
				subst.Set(param, only)
				found = true
			}
		}
		if found {
			changed = b.RemoveParams(func(v il.Value) bool { return subst.Get(v) != v })
		}
	}
	return changed
}

func soleArgument(p *il.Proc, b *il.Block, i int, subst *il.Subst) il.Value {
	only, undef := il.None, il.None
	for _, pred := range b.Preds {
		switch v := subst.Get(pred.Edge().Args[i]); {
		case v == b.Params[i] || v == only:
		case p.Values[v].Kind == il.Undef:
			undef = v
		case only != il.None:
			return il.None
		default:
			only = v
		}
	}
	switch {
	case only == il.None:
		return undef
	case undef != il.None && !p.IsConst(only):
		return il.None // the variable may not be in scope on the edge that passes undef
	}
	return only
}

// mergeBlocks appends to each block the blocks that only its jump leads to.
func mergeBlocks(p *il.Proc, subst *il.Subst) bool {
	var stops track.Order
	changed := false
	for _, b := range p.Blocks {
		for b.Term.Op == il.Jump && len(b.Succs) == 1 && len(b.Succs[0].To.Preds) == 1 {
			next := b.Succs[0].To
			for i, v := range next.Params {
				subst.Set(v, b.Succs[0].Args[i])
			}
			stops.Join(p, b, next)
			b.Lets, b.Term, b.Succs = append(b.Lets, next.Lets...), next.Term, next.Succs
			next.Lets, next.Succs = nil, nil
			changed = true
		}
	}
	return changed
}

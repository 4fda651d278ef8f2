package track

import (
	"slices"

	"minicc/mid/il"
)

// MarkLent finds the variables that a debugger must not show during a call: those whose address
// goes to a procedure of m in which, or below which, a store has been dropped or delayed.
func MarkLent(m *il.Module) {
	procs := m.Procs()
	if !slices.ContainsFunc(procs, isDisturbed) {
		return
	}
	type call struct {
		caller *il.Proc
		let    *il.Let
	}
	calls, origins := map[*il.Proc][]call{}, map[*il.Proc][]Origin{}
	for _, p := range procs {
		if p.Debug == nil {
			continue
		}
		origins[p] = FindOrigins(p)
		for _, b := range p.Blocks {
			for _, l := range b.Lets {
				if l.Op == il.Call && p.Values[l.Args[0]].Kind == il.SymAddr {
					callee := p.Values[l.Args[0]].Sym.Proc
					calls[callee] = append(calls[callee], call{p, l})
				}
			}
		}
	}
	work := slices.DeleteFunc(slices.Clone(procs), func(p *il.Proc) bool { return !isDisturbed(p) })
	for i := 0; i < len(work); i++ {
		for _, c := range calls[work[i]] {
			if at := origins[c.caller][c.let.Pos.Site]; lend(c.caller, c.let, at) && !c.caller.Debug.Disturbed {
				c.caller.Debug.Disturbed, work = true, append(work, c.caller)
			}
		}
	}
}

func isDisturbed(p *il.Proc) bool { return p.Debug != nil && p.Debug.Disturbed }

// lend marks the slots that a call is given, at its stop. It reports whether the call may be given other memory too.
func lend(p *il.Proc, call *il.Let, at Origin) (handsOn bool) {
	for _, v := range call.Args[1:] {
		slot, _ := objectAt(p, v)
		handsOn = handsOn || slot == unknownTarget && p.IsVar(v) && p.TypeOf(v) == il.I64
		if slot < 0 || at.Block == nil {
			continue
		}
		list := at.Block.Stops[at.Index].Bindings
		for i, b := range list {
			list[i].IsLent = b.IsLent || b.InMemory && slotOf(b.Term) == slot
		}
	}
	return handsOn
}

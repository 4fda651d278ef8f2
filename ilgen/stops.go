package ilgen

import (
	"slices"

	"minicc/frontend/ctype"
	"minicc/frontend/tree"
	"minicc/mid/il"
	"minicc/mid/track"
)

// A stopper marks the moments at which a debugger may look at the variables.
type stopper struct {
	statement il.Pos // of the last that has begun
	lets      int    // how many its block had at the last stop
	// quiet is above zero within code that the source does not show as statements.
	quiet int
}

// markStatement says that a statement begins, on the line in hand.
func (f *function) markStatement() {
	if d := f.describer; d != nil && d.quiet == 0 {
		f.addStop(il.Statement)
		d.statement = f.Line
	}
}

// markMidway says that the statement in hand goes on. On another line, it is a place for a breakpoint too.
func (f *function) markMidway() {
	d := f.describer
	if d == nil {
		return
	}
	stops := f.Block.Stops
	isMarked := len(stops) > 0 && stops[len(stops)-1].Pos == f.Line && d.lets == len(f.Block.Lets) && f.Debug.Sites[f.Line.Site] == d.scope
	switch {
	case d.quiet == 0 && (f.Line.File != d.statement.File || f.Line.Line != d.statement.Line):
		f.markStatement()
	case !isMarked:
		f.addStop(il.Midway)
	}
}

func (f *function) addStop(kind il.StopKind) {
	f.Line.Site, f.describer.lets = f.Debug.NewSite(f.describer.scope), len(f.Block.Lets)
	f.Block.Stops = append(f.Block.Stops, il.Stop{Pos: f.Line, Kind: kind})
}

// isShown reports whether a user would take s for a statement at which to stop.
func (f *function) isShown(s tree.Stmt) bool {
	switch s.(type) {
	case *tree.Block, *tree.Place, *tree.Loop:
		return false
	case *tree.Eval: // what the declarations of the parameters ask for belongs to the prologue
		return len(f.Debug.Sites) > 2 || !f.preparesParameter(s)
	}
	return true
}

func (f *function) preparesParameter(s tree.Stmt) bool {
	assign, ok := s.(*tree.Eval).X.(*tree.Assign)
	if !ok {
		return false
	}
	ref, ok := assign.Target.(*tree.VarRef)
	return ok && s.Position() < f.definition.Body.Pos && (ref.Var.Counts != nil || ref.Var.Name != "")
}

// quietly translates a statement that stands within an expression of the source.
func (f *function) quietly(s tree.Stmt) {
	line := f.Line
	if d := f.describer; d != nil {
		d.quiet++
		defer func() { d.quiet-- }()
	}
	f.stmt(s)
	f.Line.File, f.Line.Line = line.File, line.Line
}

// markArrival adds the first stop, at which the parameters are as the caller has passed them.
func (f *function) markArrival() {
	if f.describer == nil {
		return
	}
	f.addStop(il.Arrival)
	i := int(il.Truth(f.Sig.ResultAgg != nil))
	for _, param := range f.definition.Params {
		if f.isEmpty(param.Type) {
			continue
		}
		if index := slices.Index(f.describer.sources[0], param); index >= 0 && !f.isHollow(param.Type) {
			binding := il.Binding{Index: int32(index), InMemory: f.Sig.Params[i].Agg != nil, Term: f.TermOf(f.Entry().Params[i])}
			f.Block.Stops[0].Bindings = append(f.Block.Stops[0].Bindings, binding)
		}
		i++
	}
}

// fillStops lists the variables in scope at each stop, now that all have their homes.
func (f *function) fillStops() {
	if f.describer == nil {
		return
	}
	visible, isUncertain := make([][]il.Binding, len(f.Debug.Scopes)), f.uncertainAfterLongjmp()
	for scope, sources := range f.describer.sources {
		var list []il.Binding
		for index, v := range sources {
			bindings := f.bindingsOf(v, il.Binding{Scope: int32(scope), Index: int32(index)})
			isAtHome := f.homes[v.Index].address != il.None && !f.IsVar(f.homes[v.Index].address) && (f.inMemoryOnly || v.Type.Quals&ctype.Volatile != 0)
			if isAtHome || len(bindings) == 1 && !bindings[0].InMemory && slices.Contains(f.Entry().Params, bindings[0].Term.Variable) {
				f.Debug.Homes = append(f.Debug.Homes, bindings...) // SSA construction takes away a parameter that is assigned
			}
			if !isAtHome {
				list = append(list, slices.DeleteFunc(bindings, isUncertain)...)
			}
		}
		if scope > 0 {
			list = append(list, visible[f.Debug.Scopes[scope].Outer]...)
		}
		visible[scope] = list[:min(len(list), track.MaxBindings)]
	}
	for _, b := range f.Blocks {
		for i := range b.Stops {
			if stop := &b.Stops[i]; stop.Kind != il.Arrival {
				stop.Bindings = slices.Clone(visible[f.Debug.Sites[stop.Pos.Site]])
			}
		}
	}
}

// uncertainAfterLongjmp returns a test for the variables that may have been assigned again since a call of setjmp.
// No edge leads from there to its second return, so the stops after that would show an older value.
func (f *function) uncertainAfterLongjmp() func(il.Binding) bool {
	assignments, isLate := make([]int, len(f.Values)), make([]bool, len(f.Values))
	reached := map[*il.Block]bool{}
	var work []*il.Block
	follow := func(b *il.Block, lets []*il.Let) {
		for _, l := range lets {
			for _, v := range l.Outs {
				isLate[v] = true
			}
		}
		for _, e := range b.Succs {
			if !reached[e.To] {
				reached[e.To], work = true, append(work, e.To)
			}
		}
	}
	for _, v := range f.Entry().Params {
		assignments[v]++
	}
	for _, b := range f.Blocks {
		for _, l := range b.Lets {
			for _, v := range l.Outs {
				assignments[v]++
			}
		}
		if i := slices.IndexFunc(b.Lets, f.ReturnsTwice); i >= 0 {
			follow(b, b.Lets[i+1:])
		}
	}
	for i := 0; i < len(work); i++ {
		follow(work[i], work[i].Lets)
	}
	return func(b il.Binding) bool { return isLate[b.Term.Variable] && assignments[b.Term.Variable] > 1 }
}

// bindingsOf completes a binding for each part of v. There is none if nothing has mentioned v.
func (f *function) bindingsOf(v *tree.Var, b il.Binding) []il.Binding {
	switch h := f.homes[v.Index]; {
	case v.Counts != nil:
		b.Term = f.lengthTerm(v)
	case v.IsArray:
		b.InMemory, b.Term = true, f.wordTerm(v)
	case h.address != il.None:
		b.InMemory, b.Term = true, f.TermOf(h.address)
	case h.variables.second != il.None:
		second := b
		second.Offset, second.Term = int32(partType(v.Type).Size()), f.TermOf(h.variables.second)
		b.Term = f.TermOf(h.variables.first)
		return []il.Binding{b, second}
	case h.variables.first != il.None:
		b.Term = f.TermOf(h.variables.first)
	}
	if b.Term == nil {
		return nil
	}
	return []il.Binding{b}
}

// wordTerm returns the term for the value of a pointer or a count, or nil.
func (f *function) wordTerm(v *tree.Var) *il.Term {
	switch h := f.homes[v.Index]; {
	case h.variables.first != il.None:
		return f.TermOf(h.variables.first)
	case h.address != il.None && f.inMemoryOnly:
		return &il.Term{Type: il.I64, Op: il.Load, X: f.TermOf(h.address)}
	}
	return nil
}

// lengthTerm returns the term for the length of the array whose innermost elements count counts, or nil.
func (f *function) lengthTerm(count *tree.Var) *il.Term {
	all, elem := f.wordTerm(count), count.Counts.Elem
	if all == nil || !elem.IsVLA() {
		return all
	}
	sources := f.describer.sources[0]
	inner := slices.IndexFunc(sources, func(v *tree.Var) bool { return v.Counts != nil && v.Counts.SizeVar == elem.SizeVar })
	if elem.IsRecord() || inner < 0 || f.wordTerm(sources[inner]) == nil {
		return nil
	}
	return &il.Term{Type: il.I64, Op: il.DivS, X: all, Y: f.wordTerm(sources[inner])}
}

package explain

import (
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/il"
)

// A load counts the variables that want a register at one point.
type load struct{ ints, floats int }

// measureLoad returns, for each let, the most variables that are live at once: just before it or just after it.
func measureLoad(p *il.Proc) map[*il.Let]load {
	loads, globals := map[*il.Let]load{}, globalsOf(p)
	for _, b := range p.Blocks {
		live := liveSet{proc: p, has: map[il.Value]bool{}}
		for _, e := range b.Succs {
			live.set(globals[e.To.ID], true)
			live.set(e.Args, true)
		}
		for _, l := range slices.Backward(slices.Collect(b.All())) {
			live.set(l.Outs, true)
			after := live.load
			live.set(l.Outs, false)
			live.set(l.Args, true)
			loads[l] = load{max(after.ints, live.ints), max(after.floats, live.floats)}
		}
	}
	return loads
}

// A liveSet holds the live variables that are not spilled.
type liveSet struct {
	proc *il.Proc
	has  map[il.Value]bool
	load
}

func (s *liveSet) set(values []il.Value, live bool) {
	step := -1
	if live {
		step = 1
	}
	for _, v := range values {
		if info := &s.proc.Values[v]; info.Kind != il.Variable || info.Spilled || s.has[v] == live {
			continue
		} else if s.has[v] = live; info.Type.IsInt() {
			s.ints += step
		} else {
			s.floats += step
		}
	}
}

// charts returns the pressure along a spilled procedure, for each class of registers that it uses.
func (r *recorder) charts(l listing) []chart {
	ints := chart{Class: "Integer", Registers: l.proc.Machine.Ints.Len()}
	floats := chart{Class: "Floating-point", Registers: l.proc.Machine.Floats.Len()}
	held := measureLoad(l.proc)
	var live load // a spill or a reload, being new, keeps that of the let before it
	for _, b := range analysis.FindLoops(l.proc.Clone()).Order {
		for let := range l.proc.Blocks[b.ID].All() {
			if demand, ok := r.demand[let]; ok {
				live = demand
			}
			place := r.place(let.Pos)
			ints.Points = append(ints.Points, point{max(live.ints, held[let].ints), held[let].ints, place})
			floats.Points = append(floats.Points, point{max(live.floats, held[let].floats), held[let].floats, place})
		}
	}
	if !slices.ContainsFunc(floats.Points, func(p point) bool { return p.Live > 0 }) {
		return []chart{ints}
	}
	return []chart{ints, floats}
}

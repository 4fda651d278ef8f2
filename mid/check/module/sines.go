package module

import (
	"slices"

	"minicc/mid/check/shadow"
	"minicc/mid/il"
)

// Sines decides whether now is old with calls of sin and cos replaced by what a call of sincos has left in a new slot.
//
// That call stands where one of the two stood. The library is trusted to give the same results and
// the same errno, so no action that might change errno or the rounding mode may come before the other.
func Sines(old, now *shadow.Proc) error {
	type result struct {
		callee  string
		angle   il.Value
		barrier int
	}
	ready, barrier := map[il.Value]result{}, 0 // which counts those actions
	gives := func(v il.Value, call *il.Let) bool {
		r, sym := ready[v], old.Callee(call)
		return r.callee == sym.Name && r.angle == call.Args[1] && (r.barrier == barrier || sym.Is(il.NoMemory))
	}
	return old.Lockstep(&now.Proc, false, func(was, b *il.Block) error {
		clear(ready)
		lets := b.Lets
		for _, l := range was.Lets {
			name, suffix := trigonometric(&old.Proc, l)
			if name != "" && len(lets) > 3 && isSincos(old, now, lets[0], l, suffix) {
				for _, load := range lets[1:3] {
					if load.Op != il.Load || load.Type != l.Type || load.Mem != (il.Access{}) || !slices.Contains(lets[0].Args[2:], load.Args[0]) {
						return now.At(load).Violates("sines", "a result of sincos is not loaded")
					}
					ready[load.Dst()] = result{[]string{"sin", "cos"}[bit(load.Args[0] == lets[0].Args[3])] + suffix, l.Args[1], barrier}
				}
				lets = lets[3:]
			}
			switch {
			case len(lets) == 0:
				return now.At(b.Term).Violates("sines", "a let has gone")
			case shadow.SameLet(l, lets[0]):
			case name == "" || lets[0].Op != il.Copy || !slices.Equal(lets[0].Outs, l.Outs) || !gives(lets[0].Args[0], l):
				return now.At(lets[0]).Violates("sines", "the let has changed, and not to what sincos has just given")
			}
			if lets = lets[1:]; name == "" && old.IsAction(l) && (l.Op != il.Store || l.Mem.Volatile || !l.Type.IsFloat()) {
				barrier++
			}
		}
		if len(lets) > 0 {
			return now.At(lets[0]).Violates("sines", "the let is new")
		}
		return nil
	})
}

func libraryCallee(p *il.Proc, l *il.Let) string {
	if l.Op != il.Call || p.Callee(l) == nil || p.Callee(l).IsDefined() || !p.Callee(l).Is(il.Library) {
		return ""
	}
	return p.Callee(l).Name
}

// trigonometric returns the name of the function if l takes a sine or a cosine, and the part of it that tells the type.
func trigonometric(p *il.Proc, l *il.Let) (name, suffix string) {
	if name = libraryCallee(p, l); l.Type == il.F32 {
		suffix = "f"
	}
	if name != "sin"+suffix && name != "cos"+suffix || len(l.Args) != 2 || p.TypeOf(l.Args[1]) != l.Type || l.Type != il.F32 && l.Type != il.F64 {
		return "", ""
	}
	return name, suffix
}

// isSincos reports whether l calls sincos with the angle of the old call, and two places side by side in a new slot.
func isSincos(old, now *shadow.Proc, l, call *il.Let, suffix string) bool {
	t := call.Type
	if libraryCallee(&now.Proc, l) != "sincos"+suffix || len(l.Args) != 4 || len(l.Outs) != 0 || l.Args[1] != call.Args[1] ||
		!slices.Equal(l.Sig.Params, []il.Param{{Type: t}, {Type: il.I64}, {Type: il.I64}}) {
		return false
	}
	x, y := &now.Values[l.Args[2]], &now.Values[l.Args[3]]
	return x.Kind == il.SlotAddr && int(x.Slot) >= len(old.Slots) && x.SameObject(y) && x.Bits == 0 && y.Bits == t.Size() && now.Slots[x.Slot].Size >= 2*t.Size()
}

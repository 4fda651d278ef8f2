package moves

import (
	"slices"

	"minicc/mid/check"
	"minicc/mid/check/shadow"
	"minicc/mid/il"
	"minicc/mid/interp"
)

// verifyStandIns takes the results of old lets. Those of parameters are verified on the edges.
func (c *Checker) verifyStandIns() error {
	at := c.pathAt(0)
	*at = path{}
	for _, b := range c.old.Blocks {
		if !c.blocks[b.ID].reached {
			continue
		}
		at.old = b
		for _, l := range b.Lets {
			for i, v := range l.Outs {
				if w := c.standIn[v]; w != il.None && !c.gives(at, l, i, w) {
					return check.Site{Proc: &c.now.Proc, Block: b}.Violates("stand-in", "%v is not what the %v gave for %v", w, l.Op, v)
				}
			}
		}
	}
	return nil
}

// gives reports whether the new value w refines result i of the old let l.
func (c *Checker) gives(at *path, l *il.Let, i int, w il.Value) bool {
	now := c.now.Def(w)
	if now != nil && (i >= len(now.Outs) || now.Outs[i] != w) {
		now = nil
	}
	switch info := &c.lets[l.Mark]; {
	case info.matched:
		return now == info.kept
	case l.Op == il.Call:
		return now != nil && c.isEqualCall(at, l, now)
	case c.old.IsAction(l):
		return false
	case now != nil && !c.now.IsAction(now) && c.isCongruent(at, l, now):
		if !c.old.Info(l.Op).Is(il.Reads) || c.newLets[now.Mark].at == info.before {
			c.noteCover(now, cover{let: l, bytes: allBytes})
			return true
		}
	}
	switch {
	case l.Op == il.Load:
		return c.isLoaded(at, l, w)
	case l.Op == il.Copy:
		return c.refines(at, l.Args[0], w)
	case l.Op == il.Select && c.now.Values[c.standIn[l.Args[0]]].Kind == il.Number:
		return c.refines(at, l.Args[1+il.Truth(c.now.IsInt(c.standIn[l.Args[0]], 0))], w)
	case c.now.IsConst(w):
		return sameConstant(fold(l, func(v il.Value) il.ValueInfo { return c.now.Values[c.standIn[v]] }), c.now.Values[w])
	}
	return c.old.IsPure(l) && c.hasSameBytes(l.Dst(), w)
}

// isCongruent reports whether two lets apply one operation to the same operands, and the new one promises no more.
func (c *Checker) isCongruent(at *path, old, now *il.Let) bool {
	if old.Op != now.Op || old.Type != now.Type || old.From != now.From || old.Cond != now.Cond || old.Regs != now.Regs || len(old.Args) != len(now.Args) ||
		now.NoWrap && !old.NoWrap || now.Mem != old.Mem && !claimsNoMore(now.Mem, old.Mem) {
		return false
	}
	swapped := false
	for i, v := range old.Args {
		switch {
		case swapped && i == 1, c.standIn[v] == now.Args[i]:
		case i == 0 && c.old.Info(old.Op).Is(il.Commutative) && c.standIn[v] == now.Args[1] && c.standIn[old.Args[1]] == now.Args[0]:
			swapped = true
		case !c.refines(at, v, now.Args[i]):
			return false
		}
	}
	return true
}

// claimsNoMore reports whether an access with the tags x agrees with all that one with the tags y does.
func claimsNoMore(x, y il.Access) bool {
	return x.Volatile == y.Volatile && (x.Class == 0 || x.Class == y.Class) && (x.Record == 0 || x.Record == y.Record && x.Field == y.Field)
}

// isEqualCall reports whether two calls are of one function, which depends on nothing but the same arguments.
func (c *Checker) isEqualCall(at *path, old, now *il.Let) bool {
	original := c.original(now)
	if original == nil || original.Op != il.Call || !shadow.SameOperation(original, now) || !c.objects.IsFunction(old) || !c.objects.IsFunction(original) {
		return false
	}
	if c.hasMoved(now) && !c.objects.Returns(old) || !c.isCongruent(at, old, now) {
		return false
	}
	c.noteCover(now, cover{let: old, bytes: allBytes})
	return true
}

// refines reports whether the new value w refines the old value v, on the path.
func (c *Checker) refines(p *path, v, w il.Value) bool {
	for i := len(p.oldBound) - 1; i >= 0 && c.standIn[v] == il.None; i-- {
		if p.oldBound[i].param == v {
			v, c.oldestUsed = p.oldBound[i].arg, min(c.oldestUsed, i)
		}
	}
	for ; w != il.None; w = c.unfold(p, w) {
		if c.standIn[v] == w || c.old.Values[v].Kind == il.Undef && c.now.IsConst(w) {
			return true
		}
		if c.now.Values[c.standIn[v]].Kind == il.Undef && c.now.IsConst(w) || p.values.isSet && sameConstant(c.evaluate(w, p.values), c.now.Values[c.standIn[v]]) {
			return true
		}
	}
	return false
}

// unfold returns the value of which the new value w is a copy on the path, or None.
func (c *Checker) unfold(p *path, w il.Value) il.Value {
	switch l := c.now.Def(w); {
	case l == nil:
		if i := slices.IndexFunc(p.nowBound, func(b binding) bool { return b.param == w }); i >= 0 {
			return p.nowBound[i].arg
		}
	case l.Op == il.Copy:
		return l.Args[0]
	case l.Op == il.Select && !c.now.TypeOf(l.Args[0]).IsVector():
		if succ, known := c.branchOn(p, l.Args[0]); known {
			return l.Args[1+succ]
		}
	}
	return il.None
}

// branchOn returns the edge that the old procedure has taken, since the last cut point, at an If whose operand has the given stand-in.
func (c *Checker) branchOn(p *path, standIn il.Value) (succ int, known bool) {
	const maxDistance = 256
	b, e := p.old, p.via
	for range maxDistance {
		if e.From == nil && c.blocks[b.ID].partner != nil {
			break
		}
		if e.From == nil && len(b.Preds) == 1 {
			e = b.Preds[0]
		}
		if e.From == nil {
			b = b.Parent
			continue
		}
		if term := e.From.Term; term.Op == il.If && c.standIn[term.Args[0]] == standIn {
			return e.Index, true
		}
		b, e = e.From, il.Pred{}
	}
	return 0, false
}

func number(t il.Type, bits int64) il.ValueInfo {
	return il.ValueInfo{Kind: il.Number, Type: t, Bits: t.Wrap(bits)}
}

func sameConstant(x, y il.ValueInfo) bool {
	return x.Kind > il.Variable && x.Kind == y.Kind && x.Type == y.Type && x.Bits == y.Bits && x.Sym == y.Sym && x.Slot == y.Slot && x.SameLanes(&y)
}

// fold returns the constant that l gives on constant operands. Its kind is Absent if there is none.
func fold(l *il.Let, operand func(il.Value) il.ValueInfo) il.ValueInfo {
	var address il.ValueInfo
	args := make([]interp.Value, 0, 3)
	for _, v := range l.Args {
		x := operand(v)
		if (x.Kind == il.SymAddr || x.Kind == il.SlotAddr) && l.Op == il.Add && address.Kind == il.Absent {
			address = x
		} else if x.Kind != il.Number {
			return il.ValueInfo{}
		}
		args = append(args, interp.FromBits(x.Type, x.Bits))
	}
	result, err := interp.Eval(l.Op, l.Type, l.Cond, args...)
	if err != nil || !l.Type.HasConstants() {
		return il.ValueInfo{}
	}
	if address.Bits = result.Bits(); address.Kind != il.Absent {
		return address
	}
	return number(l.Type, result.Bits())
}

package loop

import (
	"slices"

	"minicc/mid/analysis"
	"minicc/mid/analysis/affine"
	"minicc/mid/annot"
	"minicc/mid/il"
	"minicc/mid/opt/loop/form"
)

// Widen turns a narrow counter that gets extended, and that cannot wrap, into an I64.
//
//	fun body (i: i32) =                  fun body (w: i64) =
//	  let x = sext i in                    ... a + w ...
//	  ... a + x ...               =>       let w1 = w + 1 in
//	  let i1 = i + 1 in                    if w1 < sext n then body (w1) ...
//	  if i1 < n then body (i1) ...
//
// Arithmetic on the counter that cannot wrap gets a wide twin, which serves the
// extensions and the comparisons. Other uses read the counter cut back to its type.
// A twin differs from the extension only where the narrow value is poison.
// The narrow counter stays, dead, for the checker to compare with.
func Widen(p *il.Proc, env *Env) bool {
	f := analyse(p, env)
	if len(f.forest.Loops) == 0 {
		return false
	}
	w := widener{p: p, polys: f.affine(), forest: f.forest, twins: make([]twin, len(p.Values))}
	w.findExtended()
	var counters []wideCounter
	for _, l := range f.forest.Loops {
		counters = w.findCounters(l, counters)
	}
	if len(counters) == 0 {
		return false
	}
	for _, b := range p.Blocks {
		w.widenBlock(b)
	}
	for _, c := range counters {
		w.addParam(c)
	}
	w.replaced.Apply(p)
	p.Justify(w.witness)
	return true
}

type widener struct {
	p        *il.Proc
	polys    *affine.Analysis
	forest   *analysis.Forest
	twins    []twin // by narrow value
	replaced il.Subst
	witness  annot.Counters
}

// A twin is the I64 that equals a narrow value in some view.
type twin struct {
	wide il.Value
	view affine.View
	// extended has bit v set if some extension takes view v of the value, or of arithmetic on it.
	extended uint8
	// exact marks the increment of a counter that does not wrap in its view.
	exact bool
}

type wideCounter struct {
	loop  *form.Loop
	index int // among the header's parameters
	step  affine.Poly
}

// findExtended marks the values whose widening would make an extension go away.
func (w *widener) findExtended() {
	for _, b := range slices.Backward(w.p.Blocks) {
		for _, let := range slices.Backward(b.Lets) {
			switch let.Op {
			case il.SExt, il.ZExt:
				if let.Type == il.I64 {
					w.twins[let.Args[0]].extended |= 1 << affine.ViewOf(let.Op)
				}
			case il.Add, il.Sub, il.Mul, il.Neg, il.Shl:
				for _, v := range let.Args {
					if let.NoWrap || w.p.IsConst(let.Args[len(let.Args)-1]) {
						w.twins[v].extended |= w.twins[let.Dst()].extended
					}
				}
			}
		}
	}
}

func (w *widener) findCounters(l *form.Loop, counters []wideCounter) []wideCounter {
	for i, param := range l.Header.Params {
		for _, view := range []affine.View{affine.Signed, affine.Unsigned} {
			t := &w.twins[param]
			if w.p.TypeOf(param) == il.I64 || t.extended&(1<<view) == 0 || t.wide != il.None {
				continue
			}
			series, ok := w.polys.Counter(l, param, view)
			if !ok {
				continue
			}
			t.wide, t.view = w.p.NewVar(il.I64, w.p.Values[param].Name), view
			counters = append(counters, wideCounter{l, i, series.Step})
			next := l.Back().Args[i]
			if add := w.p.DefBy(next, il.Add); add != nil && add.Args[0] == param && w.p.IsConst(add.Args[1]) {
				after, ok := w.polys.Series(l, next, view)
				w.twins[next].exact = ok && after.Start.Equal(series.Start.Plus(series.Step))
			}
		}
	}
	return counters
}

func (w *widener) widenBlock(block *il.Block) {
	hasTwin := func(v il.Value) bool { return w.twins[v].wide != il.None }
	b, lets := &il.Builder{Proc: w.p, Block: block}, block.Lets
	block.Lets = make([]*il.Let, 0, len(lets))
	for _, let := range lets {
		cut := il.None
		if i := slices.IndexFunc(let.Args, hasTwin); i >= 0 {
			b.Line = let.Pos
			cut = w.widenLet(b, let, w.twins[let.Args[i]].view)
		}
		if b.Append(let); cut != il.None {
			b.Let(il.Trunc, let.Type, w.rename(let.Dst()), cut)
		}
	}
}

// widenLet adds what can be made of let, now that one of its operands has a twin in view.
// It returns the twin of the result, if that is better cut back than computed beside it.
func (w *widener) widenLet(b *il.Builder, let *il.Let, view affine.View) il.Value {
	switch let.Op {
	case il.SExt, il.ZExt:
		if let.Type == il.I64 && let.Op == view.Extension() {
			w.replaced.Set(let.Dst(), w.twins[let.Args[0]].wide)
		}
	case il.Cmp:
		agrees := view == affine.Signed || !let.Cond.IsSigned() // a sign extension keeps both orders
		if agrees && w.isFreeToWiden(b.Block, let.Args[0], view) && w.isFreeToWiden(b.Block, let.Args[1], view) {
			let.Args[0], let.Args[1] = w.wide(b, let.Args[0], view), w.wide(b, let.Args[1], view)
		}
	case il.Add, il.Sub, il.Mul, il.Neg, il.Shl:
		t := &w.twins[let.Dst()]
		var args []il.Value
		switch n, isConst := w.p.IntValue(let.Args[len(let.Args)-1]); {
		case t.exact:
			args = []il.Value{w.wide(b, let.Args[0], view), w.p.Int(il.I64, n)}
		case !let.NoWrap || view != affine.Signed || let.Op == il.Shl && !isConst:
			return il.None
		case let.Op == il.Shl:
			args = []il.Value{w.wide(b, let.Args[0], view), w.p.Int(il.I64, n&(let.Type.Bits()-1))}
		default:
			for _, v := range let.Args {
				args = append(args, w.wide(b, v, view))
			}
		}
		t.wide, t.view = b.Op(let.Op, il.I64, args...), view
		w.p.Def(t.wide).NoWrap = true
		if (let.Op == il.Add || let.Op == il.Sub) && w.isFreeToWiden(b.Block, let.Args[0], view) && w.p.IsConst(let.Args[1]) {
			return t.wide // or the loop would count twice
		}
	}
	return il.None
}

// rename returns a new variable, which all that reads v is going to read.
func (w *widener) rename(v il.Value) il.Value {
	successor := w.p.NewVarLike(v)
	w.replaced.Set(v, successor)
	w.witness.Renamed = append(w.witness.Renamed, annot.Replacement{Old: v, New: successor})
	return successor
}

// isFreeToWiden reports whether the extension of v would cost nothing in the loop around b.
func (w *widener) isFreeToWiden(b *il.Block, v il.Value, view affine.View) bool {
	if t := w.twins[v]; t.wide != il.None {
		return t.view == view
	}
	l := w.forest.Around(b)
	return l == nil || l.Invariant(v)
}

func (w *widener) wide(b *il.Builder, v il.Value, view affine.View) il.Value {
	if int(v) < len(w.twins) && w.twins[v].wide != il.None && w.twins[v].view == view {
		return w.twins[v].wide
	}
	if l := w.forest.Around(b.Block); l != nil && l.Invariant(v) {
		b = l.Proc.At(l.Preheader)
	}
	return b.Resize(view.Extension(), il.I64, v)
}

// addParam makes the twin of a counter a parameter of the header. The counter itself is then dead.
func (w *widener) addParam(c wideCounter) {
	l := c.loop
	narrow, next := l.Header.Params[c.index], l.Back().Args[c.index]
	t, latch := w.twins[narrow], l.Proc.At(l.Latch)
	first := w.wide(l.Proc.At(l.Preheader), l.Entry().Args[c.index], t.view)
	if after := w.twins[next]; c.step.IsConst() && (after.wide == il.None || after.view != t.view) {
		next = latch.BinaryInt(il.Add, t.wide, c.step.Const)
	} else {
		next = w.wide(latch, next, t.view)
	}
	form.AddParam(l, t.wide, first, next)
	l.Header.Lets = slices.Insert(l.Header.Lets, 0, w.p.NewLet(il.Trunc, w.p.TypeOf(narrow), w.rename(narrow), t.wide))
	w.witness.Twins = append(w.witness.Twins, annot.Twin{Wide: t.wide, Narrow: narrow, Extension: t.view.Extension()})
}

package form_test

import (
	"testing"

	"minicc/mid/analysis/affine"
	"minicc/mid/check"
	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/interp"
	"minicc/mid/opt/loop/form"
)

func parse(t *testing.T, source string) *il.Proc {
	p, err := text.ParseProc(source)
	if err != nil {
		t.Fatal(err)
	}
	p.Nest()
	return p
}

func TestALoopGetsOnePreheaderAndOneLatch(t *testing.T) {
	p := parse(t, `fun head (i) = if i < 9 then head (i + n + 1) else if i < 20 then head (i * 2) else i
		in if n < 2 then head (n) else head (3)`)
	before, l := p.Clone(), form.Find(p).Loops[0]
	if err := check.WellFormed(p); err != nil || len(l.Header.Preds) != 2 || l.Preheader.Term.Op != il.Jump || l.Back().To != l.Header {
		t.Fatalf("%v\n%s", err, text.Proc(p))
	}
	for n := range int64(4) {
		if got, want := interp.Call(p, interp.Config{}, interp.Int(n)), interp.Call(before, interp.Config{}, interp.Int(n)); !got.Agrees(want) {
			t.Errorf("on %d: got %v, want %v", n, got, want)
		}
	}
}

func TestTheChecksPassJustIfSweptRangesAreApart(t *testing.T) {
	// The loop stores upwards from a, and loads downwards from b.
	p := parse(t, `fun head (i) =
		store (a + i * 4, load.i32 (b - i * 2)); let j = i + 1 in if j != n then head (j) else 0 in head (0)`)
	l := form.Find(p).Loops[0]
	setup := form.Before(l, affine.Analyse(l.Forest))
	var swept []affine.Range
	for _, let := range l.Lets() {
		if let.Op == il.Load || let.Op == il.Store {
			r, _ := setup.Sweep(l, setup.RangeOf(l, let))
			swept = append(swept, r)
		}
	}
	if !setup.RequireApart(swept[0], swept[1]) {
		t.Fatal("there is no check")
	}
	passed := setup.Resize(il.ZExt, il.I64, setup.Passed())
	setup.Commit()
	p.At(l.Preheader).Return(passed)
	p.Nest()
	for i := range int64(5 * 64) {
		a, b, n := int64(32), i%64, 1+i/64
		run := interp.Term(p, interp.Config{}, map[string]interp.Value{"a": interp.Int(a), "b": interp.Int(b), "n": interp.Int(n)})
		if apart := b+4 <= a || a+4*n <= b-2*(n-1); run.Results[0].Bits() != il.Truth(apart) {
			t.Errorf("with b = %d and n = %d, the checks give %v", b, n, run)
		}
	}
}

package affine_test

import (
	"fmt"
	"testing"

	"minicc/mid/analysis"
	"minicc/mid/analysis/affine"
	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/interp"
)

// analyse takes a term with one loop, which is canonical.
func analyse(t *testing.T, format string, args ...any) (*affine.Analysis, *analysis.Canonical) {
	p, err := text.ParseProc(fmt.Sprintf(format, args...))
	if err != nil {
		t.Fatal(err)
	}
	p.Nest()
	forest := analysis.NewForest(p, analysis.FindLoops(p))
	return affine.Analyse(forest), forest.Loops[0]
}

// A loop over bytes that has a count ends or is stuck, and if the count is a number, it makes so many trips.
func TestCountsAgreeWithRuns(t *testing.T) {
	ends, counted := []int{-128, -3, 0, 6, 126, 127}, 0
	for _, cond := range il.CondsOn(il.I8) {
		for _, step := range []int{-3, -1, 1, 2} {
			for i := range 2 * len(ends) * len(ends) {
				promise, first, limit := []string{"", "{nowrap}"}[i%2], ends[i/2%len(ends)], ends[i/2/len(ends)]
				a, l := analyse(t, `fun head (i: i8, trips) =
					let j = i + %d %s in let more = trips + 1 in if %v (j, %d) then head (j, more) else trips
					in head (%d, 1)`, step, promise, cond, limit, first)
				if a.Count(l) == nil {
					continue
				}
				run := interp.Call(l.Proc, interp.Config{Fuel: 1 << 11})
				trips, known := a.Count(l).Trips()
				if run.End == interp.OutOfFuel || known && run.End == interp.Returned && run.Results[0].Bits() != trips {
					t.Fatalf("the count is %+v, but a run gives %v:\n%s", a.Count(l), run, text.Proc(l.Proc))
				}
				counted += int(il.Truth(known && run.End == interp.Returned))
			}
		}
	}
	if counted < 300 {
		t.Errorf("only %d loops have a known number of trips", counted)
	}
}

func TestSeriesAgreeWithRuns(t *testing.T) {
	for expression, isAffine := range map[string]bool{
		"sext.i64 (i)":                         true,
		"(k << 3) - k * 5 + 7":                 true,
		"neg (k) + sext.i64 (j) * 8":           true,
		"sext.i64 (i + 100)":                   false, // it wraps
		"zext.i64 (i)":                         false, // it passes zero
		"sext.i64 (trunc.i8 (k * 9))":          false,
		"k * k":                                false,
		"freeze (k)":                           false,
		"(k + 1) * (k + 1) - k * k + (k << 1)": true,
	} {
		a, l := analyse(t, `fun head (i: i8, k) =
			let j = i + 3 {nowrap} in let m = k + 2 in let v = %s in let seen = extern show (v) in
			if j < 60 then head (j, m) else 0 in head (-20, 5)`, expression)
		show := l.Header.Lets[len(l.Header.Lets)-2]
		series, ok := a.Series(l, show.Args[1], affine.Wrapping)
		if ok != isAffine {
			t.Errorf("%s: affine is %v", expression, ok)
		}
		for trip, event := range interp.Call(l.Proc, interp.Config{}).Trace {
			if want := event.Args[0].Bits(); ok && !series.Start.Plus(series.Step.Scale(int64(trip))).Equal(affine.Constant(want)) {
				t.Fatalf("%s is %d on trip %d, but its series is %v", expression, want, trip, series)
			}
		}
	}
}

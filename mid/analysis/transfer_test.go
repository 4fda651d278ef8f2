package analysis_test

import (
	"slices"
	"testing"

	"minicc/mid/analysis"
	"minicc/mid/il"
	"minicc/mid/interp"
	"minicc/mid/opt/opttest"
)

// letsOn returns a let, without operands, for each computation on one or two operands of the type from.
func letsOn(from il.Type) (lets []*il.Let) {
	for _, op := range il.OpsWith(il.Computes) {
		for _, t := range opttest.ScalarTypes() {
			info := op.Info()
			isUniform := (info.Shape == il.Uniform || info.Shape == il.Shift) && t == from && opttest.AppliesTo(op, t)
			if info.Arity <= 2 && isUniform || info.Shape == il.Convert && opttest.Convertible(op, t, from) {
				lets = append(lets, &il.Let{Op: op, Type: t})
			}
		}
	}
	for _, cond := range il.CondsOn(from) {
		lets = append(lets, &il.Let{Op: il.Cmp, Type: il.I32, Cond: cond})
	}
	return lets
}

// integerLetsOn is letsOn for the lets whose result is an integer.
func integerLetsOn(from il.Type) []*il.Let {
	return slices.DeleteFunc(letsOn(from), func(l *il.Let) bool { return !l.Type.IsInt() })
}

func eval(l *il.Let, from il.Type, x, y int64) (interp.Value, error) {
	return interp.Eval(l.Op, l.Type, l.Cond, []interp.Value{interp.FromBits(from, x), interp.FromBits(from, y)}[:l.Op.Info().Arity]...)
}

func nameOf(l *il.Let) string {
	return l.Op.Info().Name + "." + l.Type.String() + " " + l.Cond.String()
}

// observed sums up what a let does on a set of pairs of bytes.
type observed struct {
	results   analysis.Interval // those that do not overflow
	holdsOf   analysis.Interval // the first operands that give other than zero
	overflows bool
}

func nothingObserved() observed {
	none := analysis.Interval{Lo: il.I64.Max(), Hi: il.I64.Min()}
	return observed{results: none, holdsOf: none}
}

func (o observed) join(other observed) observed {
	return observed{o.results.Join(other.results), o.holdsOf.Join(other.holdsOf), o.overflows || other.overflows}
}

func observe(l *il.Let, x, y int64) observed {
	o := nothingObserved()
	result, err := eval(l, il.I8, x, y)
	if l.Op == il.Shl {
		y &= 7
	}
	switch exact, _ := eval(&il.Let{Op: l.Op, Type: il.I32, Cond: l.Cond}, il.I32, x, y); {
	case err == interp.ErrUnspecified:
		o.results = analysis.FullInterval(l.Type)
	case l.Op.Is(il.Overflows) && exact.Bits() != result.Bits():
		o.overflows = true
	case err == nil:
		if o.results = analysis.Only(result.Bits()); result.Bits() != 0 {
			o.holdsOf = analysis.Only(x)
		}
	}
	return o
}

// The bytes are cut into segments, and each run of segments is tried as an interval against all its members.
func TestIntervalsHoldEveryResultOnBytes(t *testing.T) {
	starts := []int64{-128, -127, -64, -9, -2, -1, 0, 1, 2, 3, 6, 7, 8, 9, 64, 127, 128}
	segment := func(n int64) int { return slices.IndexFunc(starts, func(start int64) bool { return start > n }) - 1 }
	var intervals []analysis.Interval
	for i, lo := range starts {
		for _, end := range starts[i+1:] {
			intervals = append(intervals, analysis.Interval{Lo: lo, Hi: end - 1})
		}
	}
	for _, l := range integerLetsOn(il.I8) {
		cells := slices.Repeat([]observed{nothingObserved()}, len(starts)*len(starts))
		for pair := range 1 << 16 {
			x, y := int64(int8(pair>>8)), int64(int8(pair))
			cell := &cells[segment(x)*len(starts)+segment(y)]
			*cell = cell.join(observe(l, x, y))
		}
		for _, x := range intervals {
			for _, y := range intervals {
				o := nothingObserved()
				for i, first, last := segment(x.Lo), segment(y.Lo), segment(y.Hi); starts[i] <= x.Hi; i++ {
					for _, cell := range cells[i*len(starts):][first : last+1] {
						o = o.join(cell)
					}
				}
				checkIntervals(t, l, x, y, o)
			}
		}
	}
}

func checkIntervals(t *testing.T, l *il.Let, x, y analysis.Interval, o observed) {
	if r, fits := analysis.IntervalOfOp(l.Op, l.Type, il.I8, x, y); !o.results.Within(r) || fits && o.overflows {
		t.Fatalf("%s of %v and %v: got %v, fits %v, but the runs give %+v", nameOf(l), x, y, r, fits, o)
	}
	if l.Op != il.Cmp {
		return
	}
	if holds, known := x.Decides(il.I8, l.Cond, y); known && o.results != analysis.Only(il.Truth(holds)) {
		t.Fatalf("%v %v %v is decided as %v, but the runs give %v", x, l.Cond, y, holds, o.results)
	}
	if given := x.Given(il.I8, l.Cond, y); !o.holdsOf.Within(given) {
		t.Fatalf("%v %v %v leaves %v, but holds of %v", x, l.Cond, y, given, o.holdsOf)
	}
}

// At 64 bits, the arithmetic of the analysis itself may overflow.
func TestIntervalsHoldTheResultsAtTheirEnds(t *testing.T) {
	ends := []int64{il.I64.Min(), -1 << 32, -1, 0, 1, 62, 1 << 31, 1 << 62, il.I64.Max()}
	for _, l := range integerLetsOn(il.I64) {
		for i := range len(ends) * len(ends) {
			x, y := ends[i/len(ends)], ends[i%len(ends)]
			result, err := eval(l, il.I64, x, y)
			for _, other := range ends {
				xs, ys := analysis.Only(x).Join(analysis.Only(other)), analysis.Only(y).Join(analysis.Only(min(max(other, 0), 1)))
				if r, fits := analysis.IntervalOfOp(l.Op, l.Type, il.I64, xs, ys); fits && err == nil && !analysis.Only(result.Bits()).Within(r) {
					t.Fatalf("%s of %v and %v: got %v, but %d and %d give %v", nameOf(l), xs, ys, r, x, y, result)
				}
			}
		}
	}
}

func TestKnownBitsHoldEveryResultOnBytes(t *testing.T) {
	for _, l := range integerLetsOn(il.I8) {
		ones := make([]uint64, 1<<16) // by the first operand in the low byte, and the second above it
		for pair := range ones {
			if result, err := eval(l, il.I8, int64(pair), int64(pair>>8)); err == nil {
				ones[pair] = l.Type.Unsigned(result.Bits())
			} else if err == interp.ErrUnspecified {
				ones[pair] = l.Type.AllOnes()
			}
		}
		// Each bit of the index in turn comes to mean "may be set". After the low byte, the second operand is still exact.
		for bit := range 16 {
			for pair := range ones {
				ones[pair] |= ones[pair&^(1<<bit)]
			}
			for pair := 0; bit%8 == 7 && pair < len(ones); pair++ {
				x, y := uint64(pair&0xff), uint64(pair>>8)
				if got := analysis.OnesOfOp(l.Op, l.Type, il.I8, x, y, bit == 7); ones[pair]&^got != 0 {
					t.Fatalf("%s of %#x and %#x (exact: %v): got %#x, but the runs give %#x", nameOf(l), x, y, bit == 7, got, ones[pair])
				}
			}
		}
	}
}

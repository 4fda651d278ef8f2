package form

import (
	"maps"
	"slices"

	"minicc/mid/analysis/affine"
	"minicc/mid/il"
)

// Sweep returns a range that holds r on all trips round l, which is the loop
// of the set-up code or one within it. It fails unless r has an invariant length
// and moves by an invariant step. It may add checks.
func (s *Setup) Sweep(l *Loop, r affine.Range) (affine.Range, bool) {
	series, ok := s.SeriesOf(l, r.Low)
	if !ok || !affine.IsInvariant(l, r.Length) {
		return affine.Range{}, false
	}
	if series.Step.IsZero() {
		return affine.Range{Low: series.Start, Length: r.Length}, true
	}
	repeats, ok := s.boundedRepeats(l)
	if !ok || !affine.IsInvariant(s.Loop, series.Step) {
		return affine.Range{}, false
	}
	stride := series.Step.Magnitude()
	span, ok := stride.Times(repeats)
	if !ok || !s.RequireBetween(stride, 0, affine.StepLimit) {
		return affine.Range{}, false
	}
	if series.Step.LooksNegative() {
		series.Start = series.Start.Minus(span)
	}
	return affine.Range{Low: series.Start, Length: r.Length.Plus(span)}, true
}

// boundedRepeats returns the number of trips round l after the first, and makes
// sure that it is too small for a length to overflow.
func (s *Setup) boundedRepeats(l *Loop) (repeats affine.Poly, ok bool) {
	if known, ok := s.repeats[l]; ok {
		return known, true
	}
	return s.bound(l, s.Count(l))
}

// bound is boundedRepeats for a given count, which may be nil.
func (s *Setup) bound(l *Loop, count *affine.Count) (repeats affine.Poly, ok bool) {
	if count == nil {
		return affine.Poly{}, false
	}
	if repeats, ok = count.Repeats(); !ok {
		if !affine.IsInvariant(s.Loop, count.First) || !affine.IsInvariant(s.Loop, count.Limit) {
			return affine.Poly{}, false
		}
		repeats = s.Repeats(count)
	}
	if !count.IsSmall && !(affine.IsInvariant(s.Loop, repeats) && s.RequireBetween(repeats, 0, 1<<32)) {
		return affine.Poly{}, false
	}
	if s.repeats == nil {
		s.repeats = map[*Loop]affine.Poly{}
	}
	s.repeats[l] = repeats
	return repeats, true
}

// A check fails at run time if x lies in the interval from low up to, but not
// including, extent + high. The interval may wrap round. Neither x nor extent
// has a constant part, so that checks for neighbouring elements merge.
type check struct {
	x, extent affine.Poly
	low, high int64
}

// maxOffset bounds the constants of checks that are merged.
const maxOffset = 1 << 40

// RequireApart adds a check that x and y share no byte. It fails if they surely do.
func (s *Setup) RequireApart(x, y affine.Range) bool {
	if x.Length.IsConst() && !y.Length.IsConst() {
		x, y = y, x
	}
	lastOfY := y.Low.Plus(y.Length).Offset(-1)
	return s.RequireOutside(lastOfY.Minus(x.Low), 0, x.Length.Plus(y.Length).Offset(-1))
}

// RequireBetween adds a check that low <= x < high. It fails if that is surely false.
func (s *Setup) RequireBetween(x affine.Poly, low, high int64) bool {
	if x.IsConst() || low >= high {
		return low <= x.Const && x.Const < high
	}
	// Outside an interval is inside its complement.
	c := check{x: x.Symbolic(), low: high - x.Const, high: low - x.Const}
	if !slices.ContainsFunc(s.checks, func(old check) bool {
		return old.x.Equal(c.x) && old.extent.IsZero() && old.low == c.low && old.high == c.high
	}) {
		s.checks = append(s.checks, c)
	}
	return true
}

// RequireOutside adds a check that low <= x < high does not hold, for a high
// that exceeds low. It fails if that surely holds.
func (s *Setup) RequireOutside(x affine.Poly, low int64, high affine.Poly) bool {
	if x.IsConst() && high.IsConst() {
		return uint64(x.Const-low) >= uint64(high.Const-low)
	}
	if x.Equal(affine.Constant(low)) {
		return false
	}
	c := check{x.Symbolic(), high.Symbolic(), low - x.Const, high.Const - x.Const}
	if c.extent.IsZero() && c.x.LooksNegative() {
		c.x, c.low, c.high = c.x.Scale(-1), 1-c.high, 1-c.low
	}
	for i := range s.checks {
		if old := &s.checks[i]; old.x.Equal(c.x) && old.extent.Equal(c.extent) && old.merges() && c.merges() {
			old.low, old.high = min(old.low, c.low), max(old.high, c.high)
			return true
		}
	}
	s.checks = append(s.checks, c)
	return true
}

// merges reports whether the interval of c is a short one that does not wrap round.
func (c *check) merges() bool {
	return -maxOffset < min(c.low, c.high) && max(c.low, c.high) < maxOffset && (c.low < c.high || !c.extent.IsZero())
}

// Checks returns the number of run-time checks so far.
func (s *Setup) Checks() int { return len(s.checks) }

// Try runs add, and takes back the checks that it added if it fails or if there are then more than limit.
func (s *Setup) Try(limit int, add func() bool) bool {
	saved, repeats := slices.Clone(s.checks), maps.Clone(s.repeats)
	if add() && len(s.checks) <= limit {
		return true
	}
	s.checks, s.repeats = saved, repeats
	return false
}

// Passed computes an I32 that is not zero if all the checks pass.
func (s *Setup) Passed() il.Value {
	all := s.Int(il.I32, 1)
	for i, c := range s.checks {
		if i == 0 {
			all = s.passes(c)
		} else {
			all = s.Binary(il.And, all, s.passes(c))
		}
	}
	return all
}

func (s *Setup) passes(c check) il.Value {
	if c.extent.IsZero() && c.high < c.low {
		return s.Cmp(il.LtU, s.Value(c.x.Offset(-c.high)), s.Int(il.I64, c.low-c.high))
	}
	return s.Cmp(il.GeU, s.Value(c.x.Offset(-c.low)), s.Value(c.extent.Offset(c.high-c.low)))
}

// CommitChecked is Commit, and lets the loop run only if the checks pass.
// Otherwise a copy of the loop, as it is now, runs in its place.
func (s *Setup) CommitChecked() {
	passed := s.Passed()
	s.Commit()
	if len(s.checks) > 0 {
		Assume(s.Loop, passed)
	}
}

package series_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"minicc/mid/check/series"
	"minicc/mid/check/shadow"
	"minicc/mid/il"
	"minicc/mid/opt/opttest"
)

type procedure struct {
	series.Analysis
	s shadow.Proc
}

func analyse(t *testing.T, src string) *procedure {
	t.Helper()
	p := new(procedure)
	if err := p.s.Take(opttest.ParseModule(t, src).Lookup("f").Proc); err != nil {
		t.Fatal(err)
	}
	p.Reset(&p.s)
	return p
}

func (p *procedure) named(name string) il.Value {
	return il.Value(slices.IndexFunc(p.s.Values, func(info il.ValueInfo) bool { return info.Name == name }))
}

func TestEqual(t *testing.T) {
	for _, c := range []struct {
		lets  string
		equal bool
	}{
		{"let x = (a + b) * (a - b) in let y = a*a - b*b in", true},
		{"let x = (a + b + 1) * (a + b + 1) * (a + b + 1) * a in let y = a * ((a + b) * (a + b + 2) + 1) * (1 + b + a) in", true},
		{"let x = a << 65 in let y = a + a in", true},
		{"let j = i + 1 in let x = sext.i64(j) in let y = sext.i64(i) + 1 in", false},
		{"let j = i + 1 {nowrap} in let x = sext.i64(j) in let y = sext.i64(i) + 1 in", true},
		{"let j = i + 1 {nowrap} in let x = zext.i64(j) in let y = zext.i64(i) + 1 in", false},
		{"let x = zext.i64(i) in let y = sext.i64(i) in", false},
		{"let x = trunc.i32(zext.i64(i + 1)) in let y = i + 1 in", true},
		{"let x = sext.i64(trunc.i32(a)) in let y = a in", false},
		{"let z = a + b {nowrap} in let x = freeze(z) in let y = z in", true},
		{"let z = a + b {nowrap} in let x = freeze(z) in let y = a + b in", false},
		{"let z = a + b {nowrap} in let x = freeze(z) in let y = freeze(z) in", false},
	} {
		p := analyse(t, "proc @f (a, b, i: i32) -> i64 = "+c.lets+" return 0")
		x, y := p.named("x"), p.named("y")
		if got := p.Congruent(p.Of(x, series.Wrapping), p.Of(y, series.Wrapping), p.s.TypeOf(x)); got != c.equal {
			t.Errorf("%s: equal is %v", c.lets, got)
		}
	}
}

// holds compares two bytes.
func holds(cond il.Cond, x, y int8) bool {
	a, b := int(x), int(y)
	if cond.IsUnsigned() {
		a, b = int(uint8(x)), int(uint8(y))
	}
	return a < b && cond.Outcomes()&il.Less != 0 || a == b && cond.Outcomes()&il.Equal != 0 || a > b && cond.Outcomes()&il.Greater != 0
}

// What is said of a loop over bytes must be what running it shows.
func TestCounts(t *testing.T) {
	p := analyse(t, `proc @f () -> i64 =
		fun body (i: i8) = let j = i + 55 in let c = j < 66 in if c then body (j) else return 0 in body (77)`)
	start, step, limit := &p.s.Values[p.Loops()[0].Entry.Edge().Args[0]], &p.s.Values[p.s.Def(p.named("j")).Args[1]], &p.s.Values[p.s.Def(p.named("c")).Args[1]]
	edges, counted := []int64{-128, -127, -126, -3, -2, -1, 0, 1, 2, 5, 124, 125, 126, 127}, 0
	for _, cond := range il.CondsOn(il.I8) {
		p.s.Def(p.named("c")).Cond = cond
		for n := range len(edges) * len(edges) * 9 {
			start.Bits, limit.Bits, step.Bits = edges[n%len(edges)], edges[n/len(edges)%len(edges)], int64(n/len(edges)/len(edges)-4)
			repeats := int64(0)
			for repeats < 300 && holds(cond, int8(start.Bits+step.Bits*(repeats+1)), int8(limit.Bits)) {
				repeats++
			}
			p.Reset(&p.s)
			l := p.Loops()[0]
			count := p.Entering(l).Count(l)
			isWrong := slices.ContainsFunc(count.Repeats(), func(x series.Poly) bool { return !x.Is(repeats) })
			if isWrong || l.Ends() && repeats == 300 || count != nil && count.Most() < uint64(repeats) {
				t.Fatalf("from %d by %d while %v %d: %d repeats, not %v", start.Bits, step.Bits, cond, limit.Bits, repeats, count.Repeats())
			}
			counted += len(count.Repeats())
		}
	}
	if counted < 1000 {
		t.Errorf("only %d loops were counted", counted)
	}
}

func TestEnds(t *testing.T) {
	for _, c := range []struct {
		body string
		ends bool
	}{
		{"let j = i + 1 in if j < n", true},
		{"let j = i + 1 in if j <= n", false},
		{"let j = i + 1 {nowrap} in if j <= n", true},
		{"let j = i + 1 {nowrap} in if leu.i32(j, n)", false},
		{"let j = i + 4 in if j != n", false},
		{"let j = i + 4 in if j != m", true},
		{"let j = i + 3 in if j != n * 3", false},
		{"let j = i + 1 in if j < i", false},
		{"let j = i + 8 in if load.i8(n + i)", true},
		{"let j = i + 4294967296 in if load.i8(n + i)", false},
		{"let j = i + n in if load.i8(n + i)", false},
	} {
		p := analyse(t, fmt.Sprintf("proc @f (n) -> i64 = let m = n & -4 in fun body (i) = %s then body (j) else return 0 in body (0)", c.body))
		if got := p.Loops()[0].Ends(); got != c.ends {
			t.Errorf("%s: ends is %v", c.body, got)
		}
	}
}

func TestWithin(t *testing.T) {
	for _, c := range []struct {
		test   string
		lo, hi int64
		within bool
	}{
		{"ltu.i32(x - 5, 10)", 5, 14, true},
		{"ltu.i32(x - 5, 10)", 6, 14, false},
		{"ltu.i32(x - 5, 10)", 5, 13, false},
		{"geu.i32(3 - x, 10)", 4, -7, true},
		{"geu.i32(3 - x, 10)", 5, -7, false},
		{"geu.i32(3 - x, 10)", 4, -8, false},
		{"x + 1 > 0", 0, math.MaxInt64, true},
		{"x - 1 > 0", 0, math.MaxInt64, false},
		{"x != 0", 1, math.MaxInt64, false},
	} {
		p := analyse(t, "proc @f (x) -> i64 = if "+c.test+" then let y = x in return y else return 0")
		if got := p.At(p.s.Home(p.named("y"))).Within(p.Of(p.named("x"), series.Wrapping), c.lo, c.hi); got != c.within {
			t.Errorf("%s: within %d and %d is %v", c.test, c.lo, c.hi, got)
		}
	}
}

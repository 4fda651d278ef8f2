package cgen

import "fmt"

// A movingBound is a loop whose bound is in memory that the loop's own stores may reach:
//
//	for (i = first; i TEST bound; i += step) a[i + shift] = x + slope * i;
//
// Whether it ends depends on the arguments, so the generator runs it, and keeps the calls that do.
type movingBound struct {
	test                      string
	first, step, shift, slope int
}

// boundLength is the length of the array of a movingBound, whose values stay within 0 to 127.
const boundLength = 64

// A boundCall puts the bound at an index of the array, and gives it a first value.
type boundCall struct{ at, bound, x int }

// ends reports whether the loop stays within its array, and whether it changes its bound on the way.
func (m movingBound) ends(c boundCall) (ends, moves bool) {
	for i := m.first; map[string]bool{"<": i < c.bound, "<=": i <= c.bound, "!=": i != c.bound, ">": i > c.bound}[m.test]; i += m.step {
		if i < 0 || i+m.shift >= boundLength {
			return false, false
		}
		if i+m.shift == c.at {
			c.bound, moves = c.x+m.slope*i, true
		}
	}
	return true, moves
}

// call returns arguments with which the loop ends, and mostly such that its bound moves.
func (m movingBound) call(g *generator) boundCall {
	mustMove := g.chance(70)
	for range 200 {
		c := boundCall{g.IntN(boundLength), g.IntN(boundLength), g.IntN(boundLength)}
		if ends, moves := m.ends(c); ends && (moves || !mustMove) {
			return c
		}
	}
	return boundCall{at: boundLength - 1, bound: m.first}
}

// boundScene has a loop whose stores change its bound, among other statements.
func (g *generator) boundScene() string {
	k := g.newKernel(1)
	m := movingBound{test: pick(g, "<", "<=", "!=", "!="), first: g.IntN(3), step: pick(g, 1, 1, 2, 2, 3, 4), shift: g.IntN(3), slope: pick(g, 0, 0, 1)}
	if g.chance(20) {
		m.test, m.first, m.step = pick(g, ">", "!="), boundLength-g.between(4, 9), -m.step
	}
	t, counterType := pick(g, i32, i32, i64, i64, u32, u64, u8, i16), pick(g, i32, i64)
	if t.bits >= 32 && (t.signed || m.step > 0) {
		counterType = t
	} else if t.bits >= 32 {
		t = counterType
	}
	array, size, x, counter := g.fresh("a"), g.fresh("size"), g.fresh("x"), g.fresh("j")
	parameters, bound := []string{fmt.Sprintf("%v *%s", t, array), fmt.Sprintf("const %v *%s", t, size), fmt.Sprint(t, " ", x)}, "*"+size
	if g.chance(25) { // the bound is an element of the same array
		parameters[1], bound = "int "+size, fmt.Sprintf("%s[%s]", array, size)
	}

	k.local("%v %s;", counterType, counter)
	k.loops = []*loop{countedLoop("", counter, counterType, 0, boundLength-1)}
	k.block(fmt.Sprintf("for (%s = %d; %[1]s %[3]s %s; %[1]s += %[5]d)", counter, m.first, m.test, bound, m.step), func() {
		k.line("%s[%s + %d] = %s + %d * %[2]s;", array, counter, m.shift, x, m.slope)
		for range pick(g, 0, 0, 1, 2) {
			k.statement()
		}
	}, "")
	k.loops = nil
	k.line("mix(%s);", counter)

	k.extras = append(k.extras, func(calls *trials, caller *body) supply {
		var ats, bounds, xs []int
		for range calls.rows {
			c := m.call(g)
			ats, bounds, xs = append(ats, c.at), append(bounds, c.bound), append(xs, c.x)
		}
		caller.local("%s%v %s[%d];", pick(g, "", "static "), t, array, boundLength)
		at := calls.columnOf(ats)
		where := array + " + " + at
		if bound != "*"+size {
			where = at
		}
		return supply{
			parameters: parameters,
			arguments:  []string{array, where, calls.columnOf(xs)},
			before:     []string{fmt.Sprintf("fill_%v(%s, %d, t, 0, 100);", t, array, boundLength), fmt.Sprintf("%s[%s] = %s;", array, at, calls.columnOf(bounds))},
			after:      []string{fmt.Sprintf("mix_all_%v(%s, %d);", t, array, boundLength)},
		}
	})
	return k.finishScene()
}

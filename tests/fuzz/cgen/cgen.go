// Package cgen writes random C programs of the kinds that Csmith hardly reaches: loop nests over
// overlapping arrays, floating point, many values live across calls, irreducible jumps, values that
// change places round a loop, structs passed by value, variadic calls and recursion. Other scenes try
// what an optimiser may assume: setjmp, restrict, pointers that are hard to trace, memory that changes
// its type, operations that are safe only under a guard, callbacks, rounding modes and separate units.
//
// A seed goes in, and a program in the form of package program comes out. It prints one checksum for
// each of its scenes, ends within milliseconds, and prints the same on amd64 and arm64.
//
// It has no undefined behaviour, by construction. Every expression carries the span of values that
// it can take, so signed arithmetic, shifts, division and subscripts are written bare where their
// spans show them to be safe, and are masked or made unsigned only where not. Expressions have no
// side effects, and arrays are sized after all their subscripts are known.
package cgen

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"minicc/tests/fuzz/program"
)

// A generator is the state of one program.
type generator struct {
	*rand.Rand
	// top is the program so far.
	top   strings.Builder
	names int
	plan  program.Plan

	// A scene draws from a few types and operators only, since a fault often needs one thing many times.
	integers, reals []scalar
	operators       []string
	// realChance is the percentage of variables that are floating point, if the scene has any.
	realChance int
	// hasLongDouble makes some of those long double.
	hasLongDouble bool
}

// A scene writes some functions, and returns the name of the one that runs them.
type scene struct {
	name  string
	write func(*generator) string
}

// Generate returns the program of a seed.
func Generate(seed uint64) string {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0))}
	g.plan.Alone = seed%aloneEvery == 0
	var main strings.Builder
	for _, s := range g.chooseScenes() {
		g.chooseVocabulary()
		entry := s.write(g)
		fmt.Fprintf(&main, "\t%s();\n\treport(\"%s:%s\");\n", entry, s.name, entry)
	}
	g.declare("int main(void) {\n%s\treturn 0;\n}", &main)
	if g.plan.MoreUnits > 0 {
		g.declare("#endif")
	}
	return g.plan.Line() + library().Complete(g.top.String())
}

// aloneEvery rations the programs that cannot be joined with others, since each costs several that can.
const aloneEvery = 12

func (g *generator) chooseScenes() []scene {
	loops := scene{"loops", (*generator).loopScene}
	computing := []scene{
		{"pressure", (*generator).pressureScene},
		{"jumps", (*generator).jumpScene},
		{"swaps", (*generator).swapScene},
		{"records", (*generator).recordScene},
		{"variadic", (*generator).variadicScene},
		{"recursion", (*generator).recursionScene},
		{"arithmetic", (*generator).arithmeticScene},
	}
	guards, setjmp := scene{"guards", (*generator).guardScene}, scene{"setjmp", (*generator).setjmpScene}
	hazardous := []scene{guards, guards, {"bounds", (*generator).boundScene}, {"reuse", (*generator).reuseScene}}
	aliasing := []scene{
		setjmp, setjmp,
		{"restrict", (*generator).restrictScene},
		{"pointers", (*generator).pointerScene},
		{"callbacks", (*generator).callbackScene},
	}
	if !g.plan.Alone {
		return []scene{loops, loops, pick(g, hazardous...), pick(g, computing...), pick(g, aliasing...), pick(g, slices.Concat(computing, hazardous, aliasing)...)}
	}
	// The units come first, so that all the other scenes are in unit 0.
	units, fenv := scene{"units", (*generator).unitScene}, scene{"fenv", (*generator).fenvScene}
	allocator, exit := scene{"allocator", (*generator).allocatorScene}, scene{"exit", (*generator).exitScene}
	return pick(g,
		[]scene{units, fenv, exit},
		[]scene{units, allocator, fenv},
		[]scene{units, pick(g, aliasing...), exit},
		[]scene{allocator, pick(g, hazardous...), fenv})
}

func (g *generator) chooseVocabulary() {
	g.integers = some(g, 1+g.IntN(4), i8, u8, i16, u16, i32, i32, u32, u32, i64, u64)
	g.reals = pick(g, nil, nil, []scalar{f32}, []scalar{f64}, []scalar{f32, f64})
	g.realChance, g.hasLongDouble = 40, false
	g.operators = append(some(g, 2+g.IntN(6), "+", "-", "*", "*", "&", "|", "^", "<<", ">>", "/", "%"), "+", "-")
}

// declare adds a line at file scope.
func (g *generator) declare(format string, args ...any) { fmt.Fprintf(&g.top, format+"\n", args...) }

// keepGCCPlain marks the program as one for which only gcc -O0 is a reference.
func (g *generator) keepGCCPlain() { g.declare(program.KeepGCCPlain) }

// fresh returns a new name.
func (g *generator) fresh(prefix string) string {
	g.names++
	return fmt.Sprint(prefix, g.names)
}

func (g *generator) chance(percent int) bool { return g.IntN(100) < percent }

// between returns a number from lo to hi, inclusive.
func (g *generator) between(lo, hi int) int { return lo + g.IntN(hi-lo+1) }

func pick[T any](g *generator, choices ...T) T { return choices[g.IntN(len(choices))] }

// some picks n times.
func some[T any](g *generator, n int, choices ...T) []T {
	picked := make([]T, n)
	for i := range picked {
		picked[i] = pick(g, choices...)
	}
	return picked
}

// An option is something to do, and how often relative to the others.
type option struct {
	weight int
	do     func()
}

func (g *generator) choose(options ...option) {
	total := 0
	for _, o := range options {
		total += o.weight
	}
	n := g.IntN(total)
	for _, o := range options {
		if n -= o.weight; n < 0 {
			o.do()
			return
		}
	}
}

// when returns the weight of an option that is not always possible.
func when(possible bool, weight int) int {
	if possible {
		return weight
	}
	return 0
}

package cgen

import "fmt"

// A fenvFunction computes under changing rounding modes, and shows the exceptions that were raised.
//
// It keeps to what gcc -O0 does in order and at run time, and to what the targets agree on. So every
// operation has a variable operand, an ordering comparison never meets a NaN, and underflow, which the
// targets detect at different times, is not shown. Nor is inexact if a value is converted to an integer,
// where C leaves it open.
type fenvFunction struct {
	body
	t scalar
	// inputs are never NaN, and do not change. results may hold anything.
	inputs   []expr
	results  []place
	integers []expr
	// element is the input that an open loop has reached, or empty.
	element expr
	// truncates allows conversions to integers.
	truncates bool
}

const fenvLength = 24

func (f *fenvFunction) input() expr {
	if f.element.text != "" && f.chance(60) {
		return f.element
	}
	return pick(f.generator, f.inputs...)
}

func (f *fenvFunction) leaf() expr {
	if f.element.text == "" && f.chance(25) {
		return pick(f.generator, f.results...).expr
	}
	return f.input()
}

// value returns an operation that may be inexact or raise an exception.
func (f *fenvFunction) value(depth int) (e expr) {
	if depth == 0 {
		return f.leaf()
	}
	a, suffix := f.value(depth-1), realSuffix(f.t)
	operation := func(format string, args ...any) func() {
		return func() { e = newExpr(f.t, span{}, format, args...) }
	}
	f.choose(
		option{8, operation("(%v %s %v)", a, pick(f.generator, "+", "-", "*", "/", "/"), f.value(f.IntN(depth)))},
		option{2, operation("(%v %s %s%s)", a, pick(f.generator, "+", "-", "*", "/"), pick(f.generator, "3.0", "0.1", "1e30", "2.0", "0.0"), suffix)},
		option{2, operation("(1 / %v)", a)},
		option{1, operation("(-%v * %v)", f.leaf(), a)},
		option{2, operation("__builtin_%s%s(%v)", pick(f.generator, "sqrt", "rint", "nearbyint"), suffix, a)},
		option{1, operation("(%v)(f32)%v", f.t, a)},
		option{1, operation("(%v)%v", f.t, pick(f.generator, f.integers...))},
		option{3, func() { e = f.guardedValue() }},
	)
	return e
}

// guardedValue returns an operation that its guard keeps from raising an exception.
func (f *fenvFunction) guardedValue() expr {
	x, suffix := f.input(), realSuffix(f.t)
	texts := []string{
		fmt.Sprintf("(%v != 0 ? %v / %[1]v : 0)", x, pick(f.generator, "1", f.input().text)),
		fmt.Sprintf("(%v >= 0 ? __builtin_sqrt%s(%[1]v) : %[1]v)", x, suffix),
		fmt.Sprintf("(%v < 9 && %[1]v > -9 ? %[1]v * 1e30%s : %[1]v)", x, suffix),
		fmt.Sprintf("(%s ? %v : %v)", f.test(), f.value(1), f.leaf()),
	}
	if f.truncates {
		texts = append(texts, fmt.Sprintf("(%v)(%v < 1e9 && %[2]v > -1e9 ? (%v)%[2]v : 0)", f.t, x, pick(f.generator, i32, i64)))
	}
	return newExpr(f.t, span{}, "%s", pick(f.generator, texts...))
}

func (f *fenvFunction) test() string {
	return pick(f.generator,
		f.compare(f.input(), f.input()).text,
		fmt.Sprintf("(%v != 0)", f.leaf()),
		fmt.Sprintf("(__builtin_isless(%v, %v))", f.leaf(), f.leaf()),
		fmt.Sprintf("(%v & %d)", pick(f.generator, f.integers...), 1<<f.IntN(3)))
}

func (f *fenvFunction) setMode() {
	modes := some(f.generator, 2, "FE_TONEAREST", "FE_UPWARD", "FE_DOWNWARD", "FE_TOWARDZERO")
	f.line("fesetround(%s);", pick(f.generator, modes[0], modes[0], fmt.Sprintf("%s ? %s : %s", f.test(), modes[0], modes[1])))
}

func (f *fenvFunction) showFlags() {
	flags := []string{"FE_INVALID", "FE_DIVBYZERO", "FE_OVERFLOW", "FE_INEXACT"}
	for _, flag := range flags[:4-when(f.truncates, 1)] {
		f.line("mix(!fetestexcept(%s));", flag)
	}
	f.line("feclearexcept(FE_ALL_EXCEPT);")
}

func (f *fenvFunction) statement() {
	result := pick(f.generator, f.results...)
	f.choose(
		option{4, func() { f.store(result, f.value(f.between(1, 2))) }},
		option{2, func() { f.block("if "+f.test(), func() { f.store(result, f.value(1)) }, "") }},
		option{2, f.setMode},
		option{2, func() { // the same operation in two modes
			e := f.value(1)
			for _, p := range f.results[:2] {
				f.setMode()
				f.store(p, e)
			}
		}},
		option{4, f.loop},
	)
}

func (f *fenvFunction) loop() {
	f.element = newPlace("in[k]", f.t).expr
	f.block("for (int k = 0; k < n; k++)", func() {
		if f.chance(15) {
			f.setMode()
		}
		out := pick(f.generator, newPlace("out[k]", f.t), newPlace("out[k]", f.t), pick(f.generator, f.results...))
		f.choose(
			option{2, func() { f.store(out, f.guardedValue()) }},
			option{1, func() { f.store(out, f.value(1)) }},
			option{2, func() { f.block("if "+f.test(), func() { f.update(out, "+", f.value(1)) }, "") }},
		)
	}, "")
	f.element = expr{}
}

// fenvScene has guarded floating-point operations and rounding modes, under FENV_ACCESS.
func (g *generator) fenvScene() string {
	t := pick(g, f32, f64, f64)
	f := &fenvFunction{t: t, truncates: g.chance(40), integers: []expr{newPlace("whole", pick(g, i32, u32, i64, u64)).expr, newPlace("n", i32).expr}}
	f.expressions = expressions{generator: g}
	g.keepGCCPlain() // it ignores the pragma
	pragma := f.local
	if g.declare("#include <fenv.h>"); g.chance(50) {
		pragma = g.declare
	}
	pragma("#pragma STDC FENV_ACCESS ON")
	for _, name := range []string{"x", "y"} {
		f.inputs = append(f.inputs, newPlace(name, t).expr)
	}
	for range 3 {
		f.results = append(f.results, newPlace(g.fresh("v"), t))
		f.local("%v %v = y;", t, f.results[len(f.results)-1].expr)
	}
	f.line("feclearexcept(FE_ALL_EXCEPT);")
	for range g.between(3, 6) {
		for range g.between(1, 2) {
			f.statement()
		}
		f.showFlags()
		for _, p := range f.results {
			if g.chance(50) {
				f.line("out[%d] = %v;", fenvLength+g.IntN(4), p.expr)
			}
		}
	}
	f.line("fesetround(FE_TONEAREST);")
	for _, p := range f.results {
		f.observe(p.expr)
	}
	name, entry, restrict := g.fresh("fn"), g.fresh("scene"), pick(g, "", "restrict ")
	f.finish(fmt.Sprintf("%svoid %s(%v *%sout, const %[3]v *%[4]sin, int n, %[3]v x, %[3]v y, %[5]v whole)", g.linkage(), name, t, restrict, f.integers[0].typ))
	g.declare(`static void %s(void) {
	static volatile %v values[8] = {%s};
	%[2]v in[%[4]d], out[%[4]d + 4] = {0};
	for (int t = 0; t < 8; t++) {
		for (int k = 0; k < %[4]d; k++)
			in[k] = values[draw(t + k %% (t + 1), 8) %% 8];
		%[5]s(out, in, %[4]d - t + zero, values[t], values[(3 * t + 1) %% 8], draw(t, 64));
		mix_all_%[2]v(out, %[4]d + 4);
	}
}`, entry, t, g.fenvValues(t), fenvLength, name)
	return entry
}

// fenvValues returns eight constants, among them some that make an operation raise an exception.
func (g *generator) fenvValues(t scalar) string {
	huge := map[scalar]string{f32: "3e38", f64: "1e308"}[t]
	text := "0"
	for _, value := range some(g, 7, "0", "-0.0", "1", "2.5", "-1.5", "3", "0.1", "-7.7", "4", "1e10", huge, "-"+huge, "__builtin_inf()") {
		text += ", " + value
	}
	return text
}

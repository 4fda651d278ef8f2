package text_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"minicc/mid/il"
	"minicc/mid/il/text"
)

func toyMachine() *il.Machine {
	return &il.Machine{
		Name: "toy",
		Ops: []il.OpInfo{
			{Name: "enter", Flags: il.Action}, {Name: "add", Arity: 2, Flags: il.Tied}, {Name: "movsx", Arity: 1},
			{Name: "call", Arity: il.Variadic, Flags: il.Action}, {Name: "jcc", Arity: 2, Flags: il.Terminator},
			{Name: "ret", Arity: il.Variadic, Flags: il.Terminator},
		},
		Registers: [il.FirstSpillSlot]string{"r0", "r1", "r2", "r3", "f0", "f1"},
		Ints:      0b001111, Floats: 0b110000,
	}
}

func reprint(t *testing.T, src string, o text.Options) string {
	t.Helper()
	file, err := text.Parse("test.il", src, toyMachine())
	if err != nil {
		t.Fatal(err)
	}
	return o.Module(file.Module)
}

// These texts are in the printer's own form.
var canonical = map[string]string{
	"figure 1": `let i = 1 in
fun f (j, p) =
  let c = p <= m in
  if c then
    let k = p * j in
    let x = p + 1 in
    f (k, x)
  else
    j
in
f (i, n)
`,
	"assignments and annotations": `x := 7;
fun f () : {x} =
  x
and g (y) =
  if y then unlikely f ()
  else g (0)
in
x := extern read (x, -1);
g (x)
`,
	"module": `il 1
target amd64

declare @printf {weak, leaf}
data @table {local, readonly, size 64, align 8} = "ab\x00\xff\x00\x00\x00\x00",
  @"odd name"-4,
  zero 24,
  "z"
data @"odd name" {threadlocal, size 4, align 4}
alias @other = @table

proc @f (p restrict, s byval {size 16, align 8, i32 0, f64 8}, n: i32, ...) -> f32 {noinline, section ".hot"} =
  slot $buf {size 16, align 16}
  var late: i8
  let a = load.i32(p) {volatile, class 3, field 8 of 16} in
  let b = a + 1 {nowrap} in
  let c: i32 = b < n in
  let d = ltu.i32(5, b) in
  let e = b << 2:i8 in
  let w = sext.i64(late) in
  let v = splat.f32x4(1.5) in
  let x = lane.f32(v, 0) in
  let y = x / 0x7f800000 in
  let z: f64 = -0.0 in
  let u = select(c, y, undef) in
  store.i16($buf+2, -1);
  memset($buf, 0, 16);
  let r = call.i32 @printf(@table+1, ..., 2.5, 3:i32) in
  call p(s) {sig (i64 byval {size 32, align 4, complex, hollow})};
  fun out () remainder =
    return 1e+10
  in
  switch r
  case -1, 3..5 then out ()
  case then
    trap
  case 9 else
    return u
constructor @f 101
`,
	"machine": `il 1

proc @f () {sig (i32, f64) -> i32} =
  machine toy
  var %r3
  let a: i32, b: f64 = enter() {results (r0, f0), clobbers (r0, f0)} in
  let [a.1] = a in
  let c = movsx.i64.i32([a.1]) in
  %r1 := add.i64(%r3, _);
  [2] := copy.i32(%r1);
  call.1(@f, c) {args (_, r1), clobbers (r0..r2), wide (f0, f1)};
  if jcc.i32(a, 5:i32) {lts} then
    ret(a) {args (r0), clobbers (r0)}
  else
    unreachable
`,
}

func TestCanonicalTextPrintsAsItself(t *testing.T) {
	for name, src := range canonical {
		t.Run(name, func(t *testing.T) {
			if diff := cmp.Diff(src, reprint(t, src, text.Options{})); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestPositionsSurvive(t *testing.T) {
	const src = "il 1\nfile \"a.c\"\n\nproc @f () {at 1:3} =\n  fence() {at 1:4};\n  return () {at 1:5}\n"
	if diff := cmp.Diff(src, reprint(t, src, text.Options{Positions: true})); diff != "" {
		t.Error(diff)
	}
}

func TestShorthands(t *testing.T) {
	for src, want := range map[string]string{
		"1 + 2*x":                              "let t1 = 2 * x in let t2 = 1 + t1 in t2",
		"x%3 - -y":                             "let t1 = x % 3 in let t2 = -y in let t3 = t1 - t2 in t3",
		"!x && y":                              "let t1 = x == 0 in let t2 = t1 != 0 in let t3 = y != 0 in let t4 = t2 & t3 in t4",
		"fun g x = x in g 5 // comment":        "fun g (x) = x in g (5)",
		"x = 7; letrec f () = return x in f()": "let x = 7 in fun f () = x in f ()",
		"let x = extern a in mins(x, 010)":     "let x = extern a () in let t1 = mins(x, 10) in t1",
		"fun f x = (if x then (let y = x in y) else (f -1)) in (x)": "fun f (x) = if x then let y = x in y else f (-1) in x",
		"data @s = \"\xe9\u00e9\"":                                  `il 1 data @s {size 3, align 1} = "\xe9\u00e9"`,
		"fun max (a) = a in max (1)":                                "fun max.1 (a) = a in max.1 (1)",
		"var x: f32 if x < 1 then 0 else x":                         "var x: f32 let t1 = x < 1.0 in if t1 then 0.0:f32 else x",
		"fun f () = 1 in fun f () = f () in f ()":                   "fun f () = 1 in fun f.1 () = f.1 () in f.1 ()",
	} {
		if got := strings.Join(strings.Fields(reprint(t, src, text.Options{})), " "); got != want {
			t.Errorf("%s\n got %s\nwant %s", src, got, want)
		}
	}
}

func TestInputsAreTheFreeVariables(t *testing.T) {
	p, err := text.ParseProc("fun f (a) = a + b in let b = c in if b then let d = 1 in f d else f d")
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, v := range p.Entry().Params {
		got = append(got, p.Values[v].Name)
	}
	if diff := cmp.Diff([]string{"b", "c", "d"}, got); diff != "" {
		t.Error(diff)
	}
}

func TestErrors(t *testing.T) {
	for src, want := range map[string]string{
		"":                                     "1:1: error: expected an expression, found the end of the file",
		"let x = 1\nx":                         "2:1: error: expected 'in', found 'x'",
		"f (1)":                                "1:1: error: no function 'f' is in scope",
		"fun f () = fun g () = 1 in 2 in g ()": "1:33: error: no function 'g' is in scope",
		"fun f (x) = x in f (1, 2)":            "1:18: error: 'f' has 1 parameters, but is applied to 2 arguments",
		"fun f (x, x) = x in 1":                "1:5: error: the parameter 'x' is named twice",
		"fun f () = 1 and f () = 2 in 1":       "1:18: error: 'f' is defined twice in one group",
		"fun f x = 1 + f (x) in 1":             "1:15: error: 'f' is applied within an expression",
		"let x = 1 in let x: i8 = 1 in x":      "1:18: error: 'x' has the type i64, so it cannot be bound as i8",
		"let x: i8 = 256 in x":                 "1:13: error: '256' is not a number of the type i8",
		"1.5 % 2.0":                            "1:5: error: '%' does not apply to the type f64",
		"1 \u00a0 2":                           "1:3: error: unexpected non-breaking space (U+00A0)",
		"data @s = “a”":                        "1:11: error: unexpected curly quote (U+201C)",
		"proc @f () -> i64 = y":                "1:21: error: the variable 'y' is not bound anywhere",
		"%r0":                                  "1:1: error: '%r0' is a register or a spill slot",
		"il 2\n1":                              "1:4: error: this text has format version 2",
		"alias @a = @b alias @b = @a":          "1:15: error: @b is an alias of itself",
		"switch x case 1..3 then 0 case 2 then 1 else 2": "1:41: error: this switch has two cases for 2",
		strings.Repeat("(", 100_000):                     "1:10001: error: this expression is nested more than 10000 deep",
	} {
		if _, err := text.Parse("f", src); err == nil || !strings.HasPrefix(err.Error(), "f:"+want) {
			t.Errorf("%.60q\n got %v\nwant %s", src, err, want)
		}
	}
}

func TestDeepTermsStayLinear(t *testing.T) {
	const depth = 30_000
	var src strings.Builder
	for i := range depth {
		fmt.Fprintf(&src, "if x then %d else ", i)
	}
	printed := reprint(t, src.String()+"x", text.Options{})
	if len(printed) > 200*depth {
		t.Errorf("%d nested conditionals print as %d bytes", depth, len(printed))
	}
	if reprint(t, printed, text.Options{}) != printed {
		t.Error("the text changes when it is parsed and printed again")
	}
}

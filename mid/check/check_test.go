package check_test

import (
	"strings"
	"testing"

	"minicc/mid/annot"
	"minicc/mid/check"
	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/opt"
	"minicc/mid/opt/scalar"
	"minicc/mid/regalloc"
	"minicc/mid/ssa"
)

func parse(t *testing.T, src string, machines ...*il.Machine) *il.Proc {
	t.Helper()
	p, err := text.ParseProc(src, machines...)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// variable returns the first variable of p with the given name.
func variable(t *testing.T, p *il.Proc, name string) il.Value {
	t.Helper()
	for v := range p.Values {
		if p.Values[v].Name == name {
			return il.Value(v)
		}
	}
	t.Fatalf("there is no variable %s", name)
	return il.None
}

// expect fails unless err starts with want. An empty want stands for no error.
func expect(t *testing.T, what string, err error, want string) {
	t.Helper()
	if (err == nil) != (want == "") || err != nil && !strings.HasPrefix(err.Error(), want) {
		t.Errorf("%s\n got %v\nwant %s", what, err, want)
	}
}

func TestCoherent(t *testing.T) {
	for src, want := range map[string]string{
		"let x = 7 in fun f () = x in f ()":                            "",
		"let x = 7 in fun f () = x in let x = 5 in f ()":               "Coh-App: 'f' is applied after its global 'x' was bound again",
		"let x = 7 in fun f () = x in let x = 5 in x":                  "",
		"let x = 7 in fun f (x) = x in let x = 5 in f (x)":             "",
		"fun f () = x in fun g (x) = f () in g (1)":                    "Coh-App: 'f' is applied after its global 'x'",
		"fun f () = g () and g () = x in let x = 1 in f ()":            "Coh-App: 'f' is applied after its global 'x'",
		"fun f () = if x then x := x - 1; f () else 0 in f ()":         "Coh-App: 'f' is applied after its global 'x'",
		"fun f () = x in if c then let x = 1 in x else f ()":           "",
		"let x = 1 in let x = 2 in fun f () = x in f ()":               "",
		"fun f () = x := x + 1; x := x + 1; f () in f ()":              "Coh-App: 'f' is applied after its global 'x'",
		"fun f (x) : {y} = x + y in f (1)":                             "",
		"fun f (x) : {} = x + y in f (1)":                              "Live-Fun: the annotation of 'f' lacks its global 'y'",
		"fun f (x) : {x} = x in f (1)":                                 "Live-Fun: the annotation of 'f' lists its parameter 'x'",
		"let y = 1 in fun f (x) : {y} = x in let y = 2 in f (1)":       "Coh-App: 'f' is applied after its global 'y'",
		"let y = 1 in fun f () : {y} = 0 in fun g () : {} = f () in 0": "Live-Fun: the annotation of 'g' lacks its global 'y'",
	} {
		expect(t, src, check.Coherent(parse(t, src)), want)
	}
}

func TestWellFormed(t *testing.T) {
	for src, want := range map[string]string{
		"fun f (i) = if i then f (i - 1) else n in f (n)":          "",
		"let x = 1 in let x = 2 in x":                              "renamed apart: 'x' is bound more than once",
		"proc @p () -> i64 = fun f () = x in let x = 1 in f ()":    "well-scoped: 'x' is read outside",
		"proc @p () -> i64 = let x = x + 1 in x":                   "well-scoped: 'x' is read outside",
		"proc @p (c) -> i64 = if c then let x = 1 in x else x + 1": "well-scoped: 'x' is read outside",
		"let x = 1.5 in divs(x, x)":                                "well-typed: divs cannot have the type f64",
		"let x = sext.i8(n) in x":                                  "well-typed: sext of the type i8 does not apply",
	} {
		expect(t, src, check.WellFormed(parse(t, src)), want)
	}
}

func TestAlphaEquivalent(t *testing.T) {
	for _, test := range []struct {
		a, b string
		want bool
	}{
		{"let x = n in x", "let y = n in y", true},
		{"let x = n in x", "let x = m in x", false},
		{"let x = 1 in let y = 2 in x", "let x = 1 in let x = 2 in x", false},
		{"fun f (x, y) = x in f (1, 2)", "fun g (y, x) = y in g (1, 2)", true},
		{"fun f (x, y) = x in f (1, 2)", "fun f (y, x) = x in f (1, 2)", false},
		{"fun f () = g () and g () = 1 in f ()", "fun g () = 1 and f () = g () in f ()", true},
		{"fun f () = 1 in 2", "fun f () = 3 in 2", false},
		{"extern a (); 0", "extern b (); 0", false},
	} {
		if got := check.AlphaEquivalent(parse(t, test.a), parse(t, test.b)); got != test.want {
			t.Errorf("%+v", test)
		}
	}
}

const counting = `
	i := 0; j := 0; k := 1; dead := 0;
	fun f () =
	  if i < n then i := i + k; j := j + k; dead := dead + 1; f ()
	  else if 0 then 3 else i + j
	in f ()`

func TestConstruction(t *testing.T) {
	p := parse(t, counting)
	p.Nest()
	source := check.TakeSnapshot(p)
	expect(t, "no parameters", check.AddedParameters(source, p), "Coh-App")
	ssa.AddParameters(p)
	expect(t, "parameters", check.AddedParameters(source, p), "")

	swapped := p.Clone()
	args := swapped.Entry().Succs[0].Args
	args[0], args[1] = args[1], args[0]
	expect(t, "swapped arguments", check.AddedParameters(source, swapped), "Trs-App")

	changed := p.Clone()
	changed.Blocks[1].Lets[0].Cond = il.LeS
	expect(t, "another operation", check.AddedParameters(source, changed), "Trs-App")

	source = check.TakeSnapshot(p)
	expect(t, "not renamed", check.Renaming(source, p), "α-equivalence")
	ssa.RenameApart(p)
	expect(t, "renamed", check.Renaming(source, p), "")
	args = p.Entry().Succs[0].Args
	args[0] = args[1]
	expect(t, "captured", check.Renaming(source, p), "α-equivalence")
}

func TestDeadCode(t *testing.T) {
	for _, prepare := range []func(*il.Proc){(*il.Proc).Nest, ssa.Construct} {
		p := parse(t, counting)
		prepare(p)
		reachable := opt.FindReachable(p)
		expect(t, "reachability", check.Reachability(p, reachable), "")
		reachable[1] = false
		expect(t, "a lost block", check.Reachability(p, reachable), "Reach-App")

		liveness := scalar.FindTrueLiveness(p)
		expect(t, "true liveness", check.TrueLiveness(p, liveness), "")
		liveness.Everywhere[variable(t, p, "k")] = false
		expect(t, "a lost variable", check.TrueLiveness(p, liveness), "TLive-")
	}
}

func TestConstants(t *testing.T) {
	p := parse(t, counting)
	ssa.Construct(p)
	expect(t, "as found", check.Constants(p, scalar.FindConstants(p)), "")
	for name, damage := range map[string]func(annot.Constants){
		"a wrong constant":     func(c annot.Constants) { c.Known[variable(t, p, "k")] = p.Int(il.I64, 2) },
		"a varying parameter":  func(c annot.Constants) { c.Known[p.Blocks[1].Params[0]] = p.Int(il.I64, 0) },
		"an input":             func(c annot.Constants) { c.Known[variable(t, p, "n")] = p.Int(il.I64, 0) },
		"a block that can run": func(c annot.Constants) { c.Executable[2] = false },
	} {
		constants := scalar.FindConstants(p)
		damage(constants)
		expect(t, name, check.Constants(p, constants), "post-fixpoint")
	}
}

func TestAVolatileOperationIsNoFunction(t *testing.T) {
	p := parse(t, "proc @f () -> f64 = let a:f64 = add(1.5:f64, 2.0:f64) {volatile} in let b:f64 = add(1.5:f64, 2.0:f64) in return b")
	p.Nest()
	a, b := variable(t, p, "a"), variable(t, p, "b")
	constants, numbering := scalar.FindConstants(p), scalar.FindNumbering(p)
	constants.Known[a] = p.Float(il.F64, 3.5)
	expect(t, "folded", check.Constants(p, constants), "post-fixpoint")
	numbering.Class[b], numbering.Replacement[b] = a, a
	expect(t, "in a class", check.Numbering(p, numbering), "congruence")
}

func TestNumbering(t *testing.T) {
	p := parse(t, counting)
	ssa.Construct(p)
	expect(t, "as found", check.Numbering(p, scalar.FindNumbering(p)), "")
	numbering := scalar.FindNumbering(p)
	numbering.Class[p.Blocks[1].Params[2]] = p.Blocks[1].Params[0]
	expect(t, "unequal parameters", check.Numbering(p, numbering), "congruence")

	p = parse(t, "if c then let x = n + 1 in x else let y = n + 1 in y")
	p.Nest()
	numbering = scalar.FindNumbering(p)
	numbering.Replacement[variable(t, p, "y")] = variable(t, p, "x")
	expect(t, "the other arm", check.Numbering(p, numbering), "replacement in scope")
}

func TestAssignment(t *testing.T) {
	p := parse(t, counting)
	ssa.Construct(p)
	assignment := regalloc.AssignWith(p, regalloc.Smallest)
	expect(t, "as found", check.Assignment(p, assignment), "")
	assignment[variable(t, p, "k")] = assignment[variable(t, p, "n")]
	expect(t, "one name for two", check.Assignment(p, assignment), "Inj-")
}

package text_test

import (
	"errors"
	"testing"

	"minicc/mid/check"
	"minicc/mid/il"
	"minicc/mid/il/random"
	"minicc/mid/il/text"
	"minicc/mid/interp"
	"minicc/tests/toolchain"
)

// FuzzParse requires of any text an error with a position, or else a program
// that the checkers and the interpreter take, and that survives printing.
func FuzzParse(f *testing.F) {
	for _, file := range toolchain.Archive(f, "canonical.txtar") {
		f.Add(string(file.Data))
	}
	for seed := range uint64(4) {
		f.Add(random.Term(seed, random.Shape{Size: 10, Names: 3}))
	}
	machine := toyMachine()
	f.Fuzz(func(t *testing.T, src string) {
		file, err := text.Parse("f", src, machine)
		if err == nil {
			err = file.Verify()
		}
		if err != nil {
			if e, ok := errors.AsType[*text.Error](err); !ok || e.Position.Line < 1 {
				t.Fatalf("no position: %v", err)
			}
			return
		}
		printed := text.Module(file.Module)
		again, err := text.Parse("f", printed, machine)
		if err != nil {
			t.Fatalf("%v in\n%s", err, printed)
		}
		for i, p := range file.Procs() {
			if q := again.Procs()[i]; !check.AlphaEquivalent(p, q) {
				t.Fatalf("%s\nis read as\n%s", text.Proc(p), text.Proc(q))
			}
			runBothWays(t, p)
		}
	})
}

func runBothWays(t *testing.T, p *il.Proc) {
	var args []interp.Value
	for _, v := range p.Entry().Params {
		args = append(args, interp.Value{Type: p.TypeOf(v)})
	}
	functional := interp.Call(p, interp.Config{Semantics: interp.Functional, Fuel: 200}, args...)
	imperative := interp.Call(p, interp.Config{Semantics: interp.Imperative, Fuel: 200}, args...)
	if check.Coherent(p) == nil && p.Bare && !functional.Agrees(imperative) {
		t.Fatalf("coherent, but gives %v and %v", functional, imperative)
	}
}

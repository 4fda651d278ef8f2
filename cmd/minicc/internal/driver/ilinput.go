package driver

import (
	"cmp"
	_ "embed"
	"fmt"
	"strings"

	"minicc/cmd/minicc/internal/cmdline"
	"minicc/frontend/cpp"
	"minicc/frontend/source"
	"minicc/mid/il"
	"minicc/mid/il/text"
)

//go:embed c/term.c
var termMain []byte

// translateIL fills in t from IL text, which is read as IL/I.
func (j *job) translateIL(t *translation, src cpp.Source) error {
	decoded, err := source.Decode(src.Text)
	if err != nil {
		return fmt.Errorf("%s %w", src.Name, err)
	}
	file, err := text.Parse(src.Name, decoded)
	if err != nil {
		return err
	}
	if file.Target != "" && file.Target != j.Target.Arch {
		return fmt.Errorf("%s was made for %s; compile it with --target=%[2]s", src.Name, file.Target)
	}
	t.module = file.Module
	for _, p := range t.module.Procs() {
		p.Nest()
		if p.Bare && j.Stage != cmdline.IL && j.Stage != cmdline.Checked {
			return j.addMain(t, p)
		}
	}
	return nil
}

// addMain makes a program of a bare term.
func (j *job) addMain(t *translation, term *il.Proc) error {
	var parameters, arguments []string
	names, result := "", cType(term.Sig.Results[0])
	supported := result != ""
	for i, input := range term.Entry().Params {
		typ, read := term.TypeOf(input), "integer"
		if typ.IsFloat() {
			read = "real"
		}
		supported = supported && cType(typ) != ""
		parameters, arguments = append(parameters, cType(typ)), append(arguments, fmt.Sprintf("%s(%d)", read, i))
		names += fmt.Sprintf("%q,", term.Values[input].Name)
	}
	if !supported {
		return fmt.Errorf("%s: the inputs and the result of a compiled term must be integers, f32 or f64", t.input.Text)
	}
	cfg := j.headerConfig()
	cfg.Std, cfg.Includes, cfg.Defines = "gnu17", nil, []cpp.Define{
		{Text: "RESULT=" + result},
		{Text: "PARAMETERS=" + cmp.Or(strings.Join(parameters, ","), "void")},
		{Text: "NAMES=" + names},
		{Text: "ARGUMENTS=" + strings.Join(arguments, ",")},
	}
	var main translation
	err := j.translateC(&main, cfg, cpp.Source{Name: "<main>", Text: termMain})
	if t.log = main.log; err != nil {
		return err
	}
	term.Bare, term.Sym.Name = false, "__term"
	t.module, err = il.Merge(t.module, main.module)
	return err
}

// cType returns C's name for t, or "".
func cType(t il.Type) string {
	return map[il.Type]string{il.I8: "signed char", il.I16: "short", il.I32: "int", il.I64: "long", il.F32: "float", il.F64: "double"}[t]
}

package driver

import (
	"cmp"
	_ "embed"
	"fmt"
	"slices"
	"strings"

	"minicc/cmd/minicc/internal/cmdline"
	"minicc/frontend/cpp"
	"minicc/frontend/source"
	"minicc/mid/analysis"
	"minicc/mid/check"
	"minicc/mid/check/certificate"
	"minicc/mid/il"
	"minicc/mid/il/text"
	"minicc/mid/ssa"
)

//go:embed c/term.c
var termMain []byte

// translateIL fills in t from IL text.
func (j *job) translateIL(t *translation, src cpp.Source) error {
	decoded, err := source.Decode(src.Text)
	if err != nil {
		return fmt.Errorf("%s %w", src.Name, err)
	}
	file, err := text.Parse(src.Name, decoded, Machines()...)
	if err == nil {
		err = file.Verify()
	}
	if err != nil {
		return err
	}
	if file.Target != "" && file.Target != j.Target.Name {
		return fmt.Errorf("%s was made for %s; compile it with --target=%[2]s", src.Name, file.Target)
	}
	t.module = file.Module
	var term *il.Proc
	for _, p := range t.module.Procs() {
		if p.Machine != nil {
			return fmt.Errorf("%s has %s operations; only IL from before the pass 'expand' can be compiled", src.Name, p.Machine.Name)
		}
		if err := j.settleExtensions(p.Sym); err != nil {
			return fmt.Errorf("%s: @%s: %w", src.Name, p.Sym.Name, err)
		}
		if err := j.refuseMissingVectors(file, p); err != nil {
			return err
		}
		if p.Bare {
			term = p
		}
		if j.isCertified() {
			p.Checks.Certify = func(step []byte) { t.steps = certificate.Append(t.steps, "parse", step) }
		}
		j.makeImperative(p, src.Name)
	}
	if term != nil && j.Stage != cmdline.IL && j.Stage != cmdline.Checked {
		return j.addMain(t, term)
	}
	return nil
}

// settleExtensions gives a procedure the features of the command line, and all that its own imply.
func (j *job) settleExtensions(sym *il.Symbol) error {
	features, err := j.Target.Required(string(sym.Extensions))
	sym.Extensions = il.Extensions(j.Target.FeatureNames(features | j.Target.Features))
	return err
}

// refuseMissingVectors returns an error for a vector type that fits no register, where it would have to be
// passed in one, or is given to an operation that only the vectoriser makes. The back end fits all others.
func (j *job) refuseMissingVectors(file *text.File, p *il.Proc) error {
	features := j.codeGenerator().For(p.Sym.Extensions).Features()
	lacksType := func(v il.Value) bool {
		t := p.TypeOf(v)
		return t.IsVector() && t.Size() != 16 && t.Size() != int64(features.VectorRegisterBytes)
	}
	if i := slices.IndexFunc(p.Entry().Params, lacksType); i >= 0 {
		return &text.Error{Position: file.Blocks[p.Entry()], Message: fmt.Sprintf("the target has no type %s", p.TypeOf(p.Entry().Params[i]))}
	}
	for _, b := range p.Blocks {
		for l := range b.All() {
			if !slices.Contains([]il.Op{il.Call, il.Extern, il.Return, il.WidenS, il.WidenU, il.Narrow, il.SlideOut}, l.Op) {
				continue
			}
			values := slices.Concat(l.Outs, l.Args)
			if i := slices.IndexFunc(values, lacksType); i >= 0 {
				return &text.Error{Position: file.Lets[l], Message: fmt.Sprintf("the target has no type %s", p.TypeOf(values[i]))}
			}
		}
	}
	return nil
}

// makeImperative turns p into the nested IL/I that the pass table starts from.
// Without --semantics, a bare term is IL/F, as in the papers, and a module is IL/I.
func (j *job) makeImperative(p *il.Proc, path string) {
	for _, b := range p.Blocks {
		b.Globals = nil
	}
	if j.Semantics == "" && p.Bare && check.Coherent(p) != nil {
		fmt.Fprintf(j.stderr, "%s: note: the term is not coherent, and is compiled as IL/F; --semantics=i compiles it as IL/I\n", path)
	}
	if j.Semantics == "f" || j.Semantics == "" && p.Bare {
		ssa.RenameApart(p)
	}
	p.Nest()
}

// dropIdleInputs removes the inputs whose values term never reads, so that nobody has to give them.
func dropIdleInputs(term *il.Proc) {
	entry := term.Entry()
	inputs := entry.Params
	entry.Params, term.Sig = nil, &il.Signature{Results: term.Sig.Results}
	read := analysis.Liveness(term)[entry.ID]
	for _, v := range inputs {
		if slices.Contains(read, v) {
			entry.Params, term.Sig.Params = append(entry.Params, v), append(term.Sig.Params, il.Param{Type: term.TypeOf(v)})
		}
	}
}

// addMain makes a program of a bare term.
func (j *job) addMain(t *translation, term *il.Proc) error {
	dropIdleInputs(term)
	var parameters, arguments []string
	names, result := "", cType(term.Sig.Results[0])
	supported := result != ""
	for i, input := range term.Entry().Params {
		typ := term.TypeOf(input)
		read := fmt.Sprintf("integer(%d, %d)", i, typ.Bits())
		if typ.IsFloat() {
			read = fmt.Sprintf("real(%d)", i)
		}
		supported = supported && cType(typ) != ""
		parameters, arguments = append(parameters, cType(typ)), append(arguments, read)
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

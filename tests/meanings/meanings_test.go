package meanings

import (
	"encoding/binary"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/sys/cpu"

	"minicc/backend"
	"minicc/backend/amd64"
	"minicc/backend/arm64"
	"minicc/backend/elffile"
	"minicc/backend/isel"
	"minicc/mid/il"
	"minicc/mid/interp"
	"minicc/mid/pipeline"
	"minicc/tests/internal/harness"
	"minicc/tests/toolchain"
)

var (
	seed     = flag.Uint64("seed", 0, "the seed of the search")
	numForms = flag.Int("forms", 12, "how many lets of each operation to run")
	minicc   harness.Compiler
)

const samples = 8 // of each form

func TestMain(m *testing.M) { minicc.Main(m) }

// A processor is a target with one set of instructions.
type processor struct {
	toolchain.Target
	backend backend.Target
	types   []il.Type
	// meaningless matches the operations that have no meaning.
	meaningless string
}

const (
	// The checker knows these by the calling convention.
	conventional = `enter|call|tailcall|ret|syscall`
	// These have meanings, but only within a program: tests/programs runs them.
	placed = `tableaddr|jumptable|alloca|getreg|setstack|threadaddr|tlsgd|tlsdesc|adrp`

	// The table has these variants, but there is no way to encode or to select them.
	amd64Unused = `movhps|imul_update|pandn_load|movzx_load|bsr_load|(bt|fucomi)_load_\w+`
)

func typesWith(extended il.Type, vectorSizes ...int64) (types []il.Type) {
	for t := il.I8; t <= il.F64; t++ {
		types = append(types, t)
		for _, size := range vectorSizes {
			types = append(types, il.Vector(t, int(size/t.Size())))
		}
	}
	return append(types, extended)
}

func TestMeaningsAgreeWithTheProcessor(t *testing.T) {
	targets := toolchain.Targets()
	for name, p := range map[string]processor{
		"amd64":    {targets[0], amd64.New(amd64.Options{}), typesWith(il.F80, 16), amd64Unused},
		"amd64-v3": {targets[0], amd64.New(amd64.Options{Extensions: amd64.V3}), typesWith(il.F80, 16, 32), amd64Unused},
		"arm64":    {targets[1], arm64.New(), typesWith(il.F128, 16), ""},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			p.check(t, p.forms(t))
		})
	}
}

// The checker takes a lemma for the operation that it restates.
func TestLemmasAgreeWithTheInterpreter(t *testing.T) {
	tried := 0
	for _, target := range []backend.Target{amd64.New(amd64.Options{}), arm64.New()} {
		for _, op := range il.OpsWith(il.Computes) {
			s := &search{random: rand.New(rand.NewPCG(*seed, 0)), name: op.Info().Name, target: target.Description(), types: typesWith(il.F80, 16)}
			for _, typ := range lemmaTypes(op) {
				if s.meaning = s.target.Lemma(s.name); s.meaning == nil || !isWellTyped(op, typ, make([]interp.Value, 1)) {
					continue
				}
				f := form{search: s, let: il.Let{Type: typ, From: typ, Outs: make([]il.Value, 1)}, arity: 1}
				f.operands[0] = il.ValueInfo{Kind: il.Variable, Type: typ}
				for range 1000 {
					before, _, o, ok := f.sample()
					x := before.get(operandsAt, typ)
					if want, err := interp.Eval(op, typ, 0, x); err == nil && (!ok || !isSame(cast(o.results[0], typ), want)) {
						t.Fatalf("%s.%v of %v is %v, but its lemma gives %v", s.name, typ, x, want, o.results)
					}
					tried++
				}
			}
		}
	}
	if tried == 0 {
		t.Error("there are no lemmas")
	}
}

// lemmaTypes returns the types at which a lemma for op is used.
func lemmaTypes(op il.Op) []il.Type {
	if op == il.Popcount {
		return []il.Type{il.Vector(il.I16, 8), il.Vector(il.I32, 4), il.Vector(il.I64, 2)}
	}
	return []il.Type{il.I32, il.I64, il.F32, il.F64}
}

func isAmong(names, name string) bool {
	return regexp.MustCompile("^(" + names + ")$").MatchString(name)
}

func (p processor) forms(t *testing.T) (forms []form) {
	target := p.backend.Description()
	for i, info := range p.backend.Machines()[0].Ops {
		s := &search{
			random: rand.New(rand.NewPCG(*seed, uint64(i))), name: info.Name, op: il.FirstMachineOp + il.Op(i),
			target: target, meaning: target.Meaning(info.Name), types: p.types,
		}
		if info.Name == "" || info.Is(il.Assembles) || isAmong(placed, info.Name) && s.meaning != nil {
			continue
		} else if s.meaning == nil {
			if !isAmong(conventional+"|"+p.meaningless, info.Name) {
				t.Errorf("%s has no meaning: give it a line in ops.meanings", info.Name)
			}
			continue
		}
		if target.Extensions == "" && isAmong(optional, info.Name) {
			continue
		}
		found := s.forms(*numForms, forms)
		if len(found) == 0 {
			t.Errorf("found no let of %s that has a meaning", info.Name)
		} else if o, _ := found[0].evaluate(nil); o.flags&^info.Flags != 0 {
			t.Errorf("the flags of %s leave out some of its effects", info.Name)
		}
		forms = append(forms, found...)
	}
	return forms
}

// These have no meaning on the plain amd64.
const optional = `movbe|fn?m(add|sub)(_load)?|andn|s[ha][lr]x|rorx|(lz|pop)cnt(_load)?|round|pabs|p\w+_load|pmuldq|load_to_all|palignr|pshufb|pbroadcast|pmov[sz]x|\w+128|perm[dq]|blendps|pblendw|ps[lr][la]v`

// driver applies the forms to the records in a file.
const driver = `#include <stdio.h>
#include <sys/mman.h>
extern void (*const forms[])(void *);
int main(void) {
	long *record = mmap((void *)%d, 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0);
	FILE *records = fopen("records", "rb");
	while (fread(record, %[2]d, 1, records) == 1) {
		forms[*record](record);
		fwrite(record, %[2]d, 1, stdout);
		fflush(stdout);
	}
	return 0;
}
`

type run struct {
	form          *form
	before, after record
	outcome
}

func (p processor) check(t *testing.T, forms []form) {
	var runs []run
	var input []byte
	isRun := map[string]bool{}
	for i := range forms {
		for range samples {
			if before, after, o, ok := forms[i].sample(); ok {
				binary.LittleEndian.PutUint64(before[:], uint64(i))
				runs, input, isRun[forms[i].name] = append(runs, run{&forms[i], before, after, o}), append(input, before[:]...), true
			}
		}
	}
	for _, f := range forms {
		if !isRun[f.name] {
			t.Fatalf("found no input for %s", f.name)
		}
	}
	dir := t.TempDir()
	toolchain.Write(t, dir, "records", string(input))
	toolchain.Write(t, dir, "forms.o", p.encode(t, forms))
	toolchain.Write(t, dir, "driver.c", fmt.Sprintf(driver, recordAddress, recordSize)+table(len(forms)))
	minicc.Compile(t, dir, "--target="+p.Name, "driver.c", "forms.o", "-o", "driver")
	command := p.Command(t, filepath.Join(dir, "driver"))
	if p.Name == "amd64" && p.IsNative() && !(cpu.X86.HasAVX2 && cpu.X86.HasBMI2) {
		command = []string{toolchain.Find(t, "qemu-x86_64", "qemu-user"), "-cpu", "max", command[0]}
	}
	output, failed := harness.Run(t, dir, command...).Stdout, map[string]bool{}
	for i, r := range runs {
		if len(output) < (i+1)*recordSize {
			t.Fatalf("%v stops the program", r.form)
		}
		if wrong := r.compare((*record)([]byte(output[i*recordSize:][:recordSize]))); wrong != "" && !failed[r.form.name] {
			failed[r.form.name] = true
			t.Errorf("%v\non %x\n%s", r.form, r.operands(), wrong)
		}
	}
	t.Logf("%d operations, %d forms, %d runs", len(isRun), len(forms), len(runs))
}

func table(n int) string {
	var names []string
	for i := range n {
		names = append(names, fmt.Sprint("form", i))
	}
	return "void " + strings.Join(names, "(void *), ") + "(void *);\nvoid (*const forms[])(void *) = {" + strings.Join(names, ", ") + "};\n"
}

func (r *run) operands() (cells [][]byte) {
	for i, info := range r.form.operands[:r.form.arity] {
		cells = append(cells, r.before[operandsAt+i*cell:][:info.Type.StoredSize()])
	}
	return cells
}

// compare says how the record that the processor has left differs from the meaning, if it does.
func (r *run) compare(got *record) string {
	for i, want := range r.results {
		if v := got.get(resultsAt+int64(i)*cell, want.Type); !isSame(v, want) {
			return fmt.Sprintf("result %d is %v, but means %v", i, v, want)
		}
	}
	if !slices.Equal(got[operandsAt:resultsAt], r.before[operandsAt:resultsAt]) {
		return "an operand has changed"
	}
	if !slices.Equal(got[memoryAt:], r.after[memoryAt:]) {
		return fmt.Sprintf("memory is %x,\nbut means %x", got[memoryAt:], r.after[memoryAt:])
	}
	return ""
}

// isSame takes all NaNs for one.
func isSame(x, y interp.Value) bool {
	for i := 0; x.Type.IsVector() && i < x.Type.Lanes(); i++ {
		if !isSame(x.Lane(i), y.Lane(i)) {
			return false
		}
	}
	return x == y || x.Type.IsVector() || x.Type.IsFloat() && math.IsNaN(x.Float()) && math.IsNaN(y.Float())
}

// encode returns an object with a procedure for each form.
func (p processor) encode(t *testing.T, forms []form) string {
	m, planter := &il.Module{Target: p.Name}, planter{p.backend, map[*il.Proc]*form{}}
	for i := range forms {
		planter.forms[forms[i].frame(m.NewSymbol(fmt.Sprint("form", i), il.Global))] = &forms[i]
	}
	code, err := (&backend.Compiler{Pipeline: pipeline.Pipeline{Check: pipeline.CheckNone, Threads: 1}, Target: planter}).Run(m)
	if failure, ok := err.(*pipeline.Error); ok && failure.Proc != "" {
		t.Fatalf("%v: %v", planter.forms[m.Lookup(failure.Proc).Proc], err)
	}
	toolchain.Check(t, err)
	object, err := elffile.Marshal(code.Finish())
	toolchain.Check(t, err)
	return string(object)
}

// frame returns a procedure that loads the operands of f from a record, and stores the results there. Loads stand in for the let.
func (f *form) frame(sym *il.Symbol) *il.Proc {
	p := il.NewProc(sym, &il.Signature{Params: []il.Param{{Type: il.I64}}})
	b, volatile := il.Builder{Proc: p, Block: p.Entry()}, il.Access{Volatile: true}
	at := func(offset, i int) il.Value { return b.Offset(p.Entry().Params[0], int64(offset+i*cell)) }
	var operands [maxOperands]il.Value
	for i, info := range f.operands[:f.arity] {
		if info.Kind == il.Variable {
			operands[i] = b.Load(info.Type, at(operandsAt, i), volatile)
		}
	}
	o, _ := f.evaluate(nil)
	var results []il.Value
	for _, v := range o.results {
		if v.Type.IsInt() {
			v.Type = il.I64
		}
		results = append(results, b.Load(v.Type, p.Entry().Params[0], volatile))
	}
	finish := func(results ...il.Value) {
		for i, v := range results {
			b.Store(at(resultsAt, i), v, il.Access{})
		}
		for i, v := range operands {
			if v != il.None && f.keeps {
				b.Store(at(operandsAt, i), v, il.Access{})
			}
		}
		b.Return()
	}
	if o.flags&il.Terminator == 0 {
		finish(results...)
	} else {
		arms := [2]*il.Block{p.NewBlock(""), p.NewBlock("")}
		b.If(results[0], arms[1], arms[0])
		for i, arm := range arms {
			b.Block = arm
			finish(p.Int(il.I64, int64(i)))
		}
	}
	p.Nest()
	return p
}

// planter is a target that puts a form in the place of its stand-ins, once the rest is selected.
type planter struct {
	backend.Target
	forms map[*il.Proc]*form
}

func (t planter) For(il.Extensions) backend.Target { return t }

func (t planter) Select(s *isel.Selector) {
	t.Target.Select(s)
	f, entry := t.forms[s.Proc], s.Entry()
	loads := slices.DeleteFunc(slices.Clone(entry.Lets), func(l *il.Let) bool { return !l.Mem.Volatile })
	at := 1
	if len(loads) > 0 {
		at += slices.Index(entry.Lets, loads[len(loads)-1])
	}
	l := s.NewLet(f.op, f.let.Type, il.None)
	l.From, l.Cond, l.Regs = f.let.From, f.let.Cond, f.let.Regs
	for i, info := range f.operands[:f.arity] {
		switch info.Kind {
		case il.Absent:
			l.Args = append(l.Args, il.None)
		case il.Variable:
			l.Args, loads = append(l.Args, loads[0].Dst()), loads[1:]
			l.Args[i] = l.Args[f.source(i)]
		default:
			l.Args = append(l.Args, s.Constant(info))
		}
	}
	if s.Info(l.Op).Is(il.Terminator) {
		entry.Term = l
		return
	}
	for _, standIn := range loads {
		s.Bind(l, standIn.Dst())
	}
	entry.Lets = slices.DeleteFunc(slices.Insert(entry.Lets, at, l), func(m *il.Let) bool { return slices.Contains(loads, m) })
}

// Package asm tests extended asm on random statements, under register pressure.
//
// A statement is made from a choice of registers, so its constraints can always be met. Its template
// uses all the freedom that they leave it: it spoils its clobbers and its early outputs before it has read its
// inputs. Each has a twin in plain C, which the macro PLAIN selects, and gcc's build of that is the reference.
package asm

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// A register is one that a statement may use, with the constraints that include it.
type register struct {
	name    string
	letters []string
}

// A Machine holds what the generator must know of a target. Its formats take the texts of operands.
type Machine struct {
	ints, vectors []register
	// framePointer can be had only by its name, and so can the kept registers.
	framePointer string
	kept         []string
	// scratch spells a register, and vector the operand that is a double in a vector register.
	scratch, vector func(string) string
	memory          []string // constraints
	mixed           []string // those that allow any general register, and more
	// load and store move between the register 1 and any general operand 2; loadVector and storeVector likewise.
	load, store, loadMemory, storeMemory, loadVector, storeVector string
	// mix makes the register 1 three times itself plus the register 2, and step adds the number 2 to it.
	mix, step, spoilVector string
	// isOdd sets the flags by the register 1. The condition and jumpIfOdd test them.
	isOdd, condition, jumpIfOdd string
}

func numbered(prefix string, from, to int, letters ...string) (list []register) {
	for i := from; i < to; i++ {
		list = append(list, register{fmt.Sprint(prefix, i), letters})
	}
	return list
}

// Machines returns the targets by their names.
func Machines() map[string]*Machine {
	return map[string]*Machine{
		"amd64": {
			ints: append([]register{
				{"rax", []string{"a", "Q", "R", "A", "U"}}, {"rbx", []string{"b", "Q", "R"}}, {"rcx", []string{"c", "Q", "R", "ac"}}, {"rdx", []string{"d", "Q", "R"}},
				{"rsi", []string{"S", "R", "q"}}, {"rdi", []string{"D", "R", "U"}}, {"rbp", []string{"R"}},
			}, numbered("r", 8, 16, "q")...),
			vectors:      append(numbered("xmm", 0, 1, "x", "Yz"), numbered("xmm", 1, 16, "x", "v")...),
			framePointer: "rbp", kept: []string{"xmm15"},
			scratch: func(name string) string { return "%%" + name }, vector: func(n string) string { return "%" + n },
			memory: []string{"m", "o"}, mixed: []string{"rm", "g"},
			load: "movq %[2]s, %[1]s", store: "movq %[1]s, %[2]s", loadMemory: "movq %[2]s, %[1]s", storeMemory: "movq %[1]s, %[2]s",
			loadVector: "movq %[2]s, %[1]s", storeVector: "movq %[1]s, %[2]s",
			mix: "leaq (%[1]s,%[1]s,2), %[1]s; addq %[2]s, %[1]s", step: "addq $%[2]d, %[1]s", spoilVector: "pcmpeqb %%%%%[1]s, %%%%%[1]s",
			isOdd: "testq $1, %s", condition: "nz", jumpIfOdd: "jnz %s",
		},
		"arm64": {
			ints:         numbered("x", 0, 31),
			vectors:      slices.Concat(numbered("v", 0, 8, "w", "x", "y"), numbered("v", 8, 16, "w", "x"), numbered("v", 16, 32, "w")),
			framePointer: "x29", kept: []string{"x16", "x17", "x18", "x30", "v31"},
			scratch: func(name string) string { return name }, vector: func(n string) string { return "%d" + n },
			memory: []string{"m", "Q"}, mixed: []string{"r"},
			load: "mov %s, %s", store: "mov %[2]s, %[1]s", loadMemory: "ldr %s, %s", storeMemory: "str %s, %s",
			loadVector: "fmov %s, %s", storeVector: "fmov %[2]s, %[1]s",
			mix: "add %[1]s, %[1]s, %[1]s, lsl 1; add %[1]s, %[1]s, %[2]s", step: "add %[1]s, %[1]s, %[2]d", spoilVector: "movi %s.16b, 255",
			isOdd: "tst %s, 1", condition: "ne", jumpIfOdd: "b.ne %s",
		},
	}
}

const prelude = `#include <stdio.h>
typedef unsigned long word;
typedef union { word w; double d; } either;
#define BITS(x) ((either){.d = x}.w)
#define REAL(x) ((either){.w = x}.d)
word shared[8] = {1, 2, 3, 4, 5, 6, 7, 8};
__attribute__((noinline)) word other(word x, volatile char *p) { return *p = 1, x * 7; }
`

// Each function has this many variables of each kind.
const variables = 30

// Generate returns a program that prints a line for each of its functions, which have the given seeds.
// Unless it is tight, each statement leaves a few registers unused.
func (m *Machine) Generate(first, count int, tight bool) string {
	text, calls := prelude, ""
	for seed := first; seed < first+count; seed++ {
		g := &generator{Machine: m, Rand: rand.New(rand.NewPCG(uint64(seed), 14)), tight: tight}
		text += g.function(seed)
		calls += fmt.Sprintf("\tprintf(\"%d %%lx\\n\", f%[1]d(%[1]d, shared));\n", seed)
	}
	return text + "int main(void) {\n" + calls + "}\n"
}

type generator struct {
	*Machine
	*rand.Rand
	tight, hasFramePointer bool
	labels                 int
}

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

func (g *generator) pick(list ...string) string { return list[g.IntN(len(list))] }

func (g *generator) function(seed int) string {
	var text strings.Builder
	fmt.Fprintf(&text, "__attribute__((noinline)) word f%d(word seed, word *in) {\n\tword local[8] = {seed, 9}, out[%d] = {0}, sum = 0;\n", seed, variables)
	g.hasFramePointer = g.oneIn(4)
	if text.WriteString("\tchar one, *room = &one;\n"); g.hasFramePointer {
		text.WriteString("\troom = __builtin_alloca(seed % 50 + 1);\n")
	}
	for i := range variables {
		fmt.Fprintf(&text, "\tword v%[1]d = seed * %[2]d + in[%[1]d & 7]; double d%[1]d = v%[1]d & 1023;\n", i, g.IntN(1000))
	}
	text.WriteString("\tfor (int trip = 0; trip < 3; trip++) {\n")
	for range 1 + g.IntN(3) {
		if g.oneIn(3) {
			fmt.Fprintf(&text, "\t\tv%d += other(v%d, room);\n", g.IntN(variables), g.IntN(variables))
		}
		if g.oneIn(3) {
			fmt.Fprintf(&text, "\t\tif (v%d & 2)\n", g.IntN(variables))
		}
		text.WriteString((&statement{generator: g}).generate())
	}
	text.WriteString("\t}\n")
	for i := range 1 + g.IntN(variables) { // the others are dead
		fmt.Fprintf(&text, "\tsum = sum * 31 + v%[1]d + BITS(d%[1]d) + out[%[1]d];\n", i)
	}
	return text.String() + "\treturn sum;\n}\n"
}

// An operand is one of a statement.
type operand struct {
	constraint, expr string
	// value is what the twin reads or assigns.
	value                            string
	inMemory, isVector, isEarly      bool
	isRead, isWritten                bool
	number                           int
	declaration, epilogue, tiedInput string
}

type statement struct {
	*generator
	outputs, inputs []*operand
	clobbers        []string
	targets         []int // the variables that no output has yet
	names           int
}

// take removes a random register from a list.
func (s *statement) take(list *[]register) register {
	i := s.IntN(len(*list))
	reg := (*list)[i]
	*list = slices.Delete(*list, i, i+1)
	return reg
}

func (s *statement) generate() string {
	s.targets = s.Perm(variables)
	ints, vectors := slices.Clone(s.ints), slices.Clone(s.vectors)
	if !s.tight {
		ints = slices.DeleteFunc(ints, func(reg register) bool { return reg.name == s.framePointer })
		ints = ints[:len(ints)-3]
	}
	sum, temporary := s.take(&ints).name, s.take(&ints).name
	s.clobbers = []string{sum, temporary}
	s.fill(&ints, false, [...]int{2, 4, len(ints)}[s.IntN(3)])
	s.fill(&vectors, true, [...]int{0, 3, len(vectors)}[s.IntN(3)])
	return s.text(s.scratch(sum), s.scratch(temporary))
}

// fill gives each of some registers a job.
func (s *statement) fill(list *[]register, isVector bool, count int) {
	const maxOperands = 26 // as gcc counts them
	for left := len(*list) - count; len(*list) > left; {
		reg, size := s.take(list), len(s.inputs)
		for _, o := range s.outputs {
			if size++; o.isRead {
				size++
			}
		}
		isHidden := s.isHidden(reg)
		carrier := slices.IndexFunc(*list, func(reg register) bool { return !s.isHidden(reg) })
		if isHidden && carrier >= 0 { // an operand gets there by way of another register
			*list = slices.Delete(*list, carrier, carrier+1)
		}
		switch job := s.IntN(10); {
		case job < 2 || size >= maxOperands || isHidden && carrier < 0:
			s.clobbers = append(s.clobbers, reg.name)
		case job < 3 && !isVector && !isHidden:
			s.memoryOperand()
		case job < 6:
			s.input(reg, isVector, isHidden)
		case job < 7 && !isHidden:
			s.input(reg, isVector, false)
			s.output(reg, isVector, false, "=")
		default:
			s.output(reg, isVector, isHidden, s.pick("=", "=&", "+", "+", "+&", "tied"))
		}
	}
}

func (s *statement) isHidden(reg register) bool {
	return reg.name == s.framePointer && s.hasFramePointer || slices.Contains(s.kept, reg.name)
}

func (s *statement) memoryOperand() {
	o := &operand{constraint: s.pick(s.memory...), inMemory: true}
	if s.oneIn(2) {
		o.expr, o.isRead = fmt.Sprintf(s.pick("in[%d & 7]", "shared[%d & 7]", "local[%d & 7]", "in[v%d & 7]", "local[v%d & 7]"), s.IntN(variables)), true
		o.value, s.inputs = o.expr, append(s.inputs, o)
		return
	}
	sign := s.pick("=", "+")
	o.constraint, o.expr, o.isRead, o.isWritten = sign+o.constraint, fmt.Sprintf("out[%d]", s.targets[0]), sign == "+", true
	o.value, s.targets, s.outputs = o.expr, s.targets[1:], append(s.outputs, o)
}

// place gives o a constraint that reg meets.
func (s *statement) place(o *operand, reg register, isHidden bool) {
	switch {
	case isHidden || s.oneIn(6):
		s.names++
		name, kind := fmt.Sprint("named", s.names), "word"
		if o.constraint = "r"; o.isVector {
			o.constraint, kind = reg.letters[0], "double"
		}
		o.declaration = fmt.Sprintf("register %s %s __asm__(%q) = %s; ", kind, name, reg.name, o.expr)
		if o.isWritten {
			o.epilogue = fmt.Sprintf(" %s = %s;", o.expr, name)
		}
		o.expr = name
	case o.isVector || len(reg.letters) > 0 && s.oneIn(2):
		o.constraint = s.pick(reg.letters...)
	default:
		o.constraint = s.pick("r", s.pick(s.mixed...))
	}
}

// variable makes o variable i of its kind.
func (s *statement) variable(o *operand, i int) {
	if o.expr, o.value = fmt.Sprint("v", i), fmt.Sprint("v", i); o.isVector {
		o.expr, o.value = fmt.Sprint("d", i), fmt.Sprintf("BITS(d%d)", i)
	}
}

func (s *statement) input(reg register, isVector, isHidden bool) {
	o := &operand{isVector: isVector, isRead: true}
	if s.variable(o, s.IntN(variables)); !isVector && s.oneIn(4) {
		o.expr = s.pick("12ul", "0ul", "(word)&shared[1] - (word)shared", "in[3]", "(v1 + v2)")
		o.value = o.expr
	}
	s.place(o, reg, isHidden)
	s.inputs = append(s.inputs, o)
}

func (s *statement) output(reg register, isVector, isHidden bool, sign string) {
	o := &operand{isVector: isVector, isWritten: true, isRead: sign[0] != '=', isEarly: strings.HasSuffix(sign, "&")}
	s.variable(o, s.targets[0])
	s.targets = s.targets[1:]
	if s.place(o, reg, isHidden); sign == "tied" {
		from := &operand{isVector: isVector}
		s.variable(from, s.IntN(variables))
		sign, o.tiedInput = "=", from.value
		s.inputs = append(s.inputs, &operand{constraint: fmt.Sprint(len(s.outputs)), expr: from.expr})
	}
	o.constraint, s.outputs = sign+o.constraint, append(s.outputs, o)
}

// move returns the instruction that reads o into reg, or writes it from there.
func (s *statement) move(o *operand, reg string, writes bool) string {
	formats, text := [2]string{s.load, s.store}, fmt.Sprint("%", o.number)
	if o.inMemory {
		formats = [2]string{s.loadMemory, s.storeMemory}
	} else if o.isVector {
		formats, text = [2]string{s.loadVector, s.storeVector}, s.vector(fmt.Sprint(o.number))
	}
	if writes {
		return fmt.Sprintf(formats[1], reg, text)
	}
	return fmt.Sprintf(formats[0], reg, text)
}

// instructions returns the template, and the twin's statements. Both mix all inputs into a sum, and derive each output from that.
func (s *statement) instructions(sum, temporary string) (template []string, twin string) {
	template, twin = []string{fmt.Sprintf(s.load, sum, "%[zero]")}, "word s = 0;"
	for _, name := range s.clobbers[2:] {
		if slices.ContainsFunc(s.vectors, func(reg register) bool { return reg.name == name }) {
			template = append(template, fmt.Sprintf(s.spoilVector, name))
		} else {
			template = append(template, fmt.Sprintf(s.load, s.scratch(name), sum))
		}
	}
	for _, o := range slices.Concat(s.outputs, s.inputs) {
		if o.isRead {
			template = append(template, s.move(o, temporary, false), fmt.Sprintf(s.mix, sum, temporary))
			twin += " s = s * 3 + (" + cmp.Or(o.tiedInput, o.value) + ");"
		}
		if o.isEarly {
			template = append(template, s.move(o, sum, true))
		}
	}
	for _, inMemory := range [...]bool{true, false} { // an output may have the register of an address
		for _, o := range s.outputs {
			if o.inMemory != inMemory {
				continue
			}
			template = append(template, fmt.Sprintf(s.step, sum, 5), s.move(o, sum, true))
			if name, isReal := strings.CutPrefix(o.value, "BITS("); isReal {
				twin += " s += 5; " + strings.TrimSuffix(name, ")") + " = REAL(s);"
			} else {
				twin += " " + o.value + " = s += 5;"
			}
		}
	}
	return template, twin
}

func (s *statement) text(sum, temporary string) string {
	var lists [2][]string
	declarations, epilogue, qualifier, labels, sequel := "", "", s.pick("", "volatile"), "", ""
	for i, o := range slices.Concat(s.outputs, s.inputs) {
		o.number, declarations, epilogue = i, declarations+o.declaration, epilogue+o.epilogue
		list := &lists[0]
		if i >= len(s.outputs) {
			list = &lists[1]
		}
		*list = append(*list, fmt.Sprintf("%q(%s)", o.constraint, o.expr))
	}
	template, twin := s.instructions(sum, temporary)
	lists[1] = append(lists[1], `[zero] "i"(0)`)
	if s.oneIn(4) && epilogue == "" {
		s.labels++
		label := fmt.Sprint("odd", s.labels)
		template = append(template, fmt.Sprintf(s.isOdd, sum), fmt.Sprintf(s.jumpIfOdd, "%l["+label+"]"))
		qualifier, labels, twin = "goto", " : "+label, twin+" if (s & 1) goto "+label+";"
		sequel = " sum++; " + label + ": sum *= 3;"
	}
	statement := fmt.Sprintf(`__asm__ %s(%q : %s : %s : "cc", "%s"%s);`, qualifier, strings.Join(template, "\n\t"),
		strings.Join(lists[0], ", "), strings.Join(lists[1], ", "), strings.Join(s.clobbers, `", "`), labels)
	return "\t\t{\n#ifdef PLAIN\n\t\t\t" + twin + "\n#else\n\t\t\t" + declarations + statement + epilogue + "\n#endif\n\t\t\t" + sequel + "\n\t\t}\n"
}

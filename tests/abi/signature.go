// Package abi generates function signatures, to test that minicc and gcc agree on how to call them.
//
// A [Signature] is C text for two files. The caller passes known values and checks the result;
// the callee checks what it is given and returns a known value. The two also compare the size
// and alignment of every aggregate. The test compiles one file with each compiler, both ways
// round, and runs the pair. For a longer campaign than the default:
//
//	go test ./tests/abi -signatures 2000 -first 1000000
package abi

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// Prelude starts both files. The harness, testdata/harness.c, defines what it declares.
const Prelude = `#include <complex.h>
#include <stdarg.h>
void mismatch(const char *what), disturb_registers(void);
extern volatile long integer_seed;
extern volatile double floating_seed;
#define CHECK(value, expected) ((value) == (expected) ? (void)0 : mismatch(#value))
`

// A Signature is one function, fN for signature number N, and a function callN that calls it.
type Signature struct {
	Caller, Callee string
	Features       map[string]bool // what is notable about it
}

// A value is an argument or a result.
type value struct {
	name string
	// The two sides' types differ only to put other bits above a narrow integer.
	sent, received ctype
	assign, check  string // statements
}

// Generate returns the signature with a number, which is also its seed.
func Generate(number int) Signature {
	g := &generator{Rand: rand.New(rand.NewPCG(uint64(number), 0)), id: number, features: map[string]bool{}}
	g.floatShare = pick(g, []int{5, 40, 40, 90})
	c := call{generator: g, arguments: make([]value, g.IntN(6))}
	if g.feature("registers run out", 55) {
		c.arguments = make([]value, 6+g.IntN(14))
	}
	c.named = len(c.arguments)
	if c.named > 0 && g.feature("variadic", 30) {
		c.named, c.variadic = 1+g.IntN(c.named), true
	}
	for i := range c.arguments {
		t := g.anyType()
		// The last named parameter must survive promotion too (C11 7.16.1.4).
		for c.variadic && i >= c.named-1 && isPromoted(t) {
			t = g.anyType()
		}
		c.arguments[i] = g.value(fmt.Sprint("a", i), t)
	}
	if g.chance(90) {
		result := g.value("result", g.anyType())
		c.result = &result
	}
	types := strings.Join(g.definitions, "")
	return Signature{Caller: types + c.caller(), Callee: types + c.callee(), Features: g.features}
}

// isPromoted reports whether the default argument promotions change the type.
func isPromoted(t ctype) bool {
	return t.scalar && t.leaves[0].bits < 32 && t.leaves[0].class != complexFloating
}

func (g *generator) value(name string, t ctype) value {
	v := value{name: name, sent: t, received: t}
	for _, l := range t.leaves {
		literal := g.literal(l)
		v.check += fmt.Sprintf("    CHECK(%s%s, %s);\n", name, l.path, literal)
		// Neither ABI says what lies above a narrow integer in its register or stack slot.
		if bits := max(l.bits, 8); t.scalar && l.class <= boolean && bits < 64 && g.feature("dirty upper bits", 40) {
			v.sent = scalarType("unsigned long", unsignedInteger, 64)
			literal = fmt.Sprintf("%#xUL | (%s & %#xUL)", g.Uint64()<<bits, literal, uint64(1)<<bits-1)
		}
		v.assign += fmt.Sprintf("    %s%s = %s;\n", name, l.path, literal)
	}
	return v
}

type call struct {
	*generator
	arguments []value
	named     int
	variadic  bool
	result    *value
}

// prototype declares the function, with the type that each side gives to an argument or the result.
func (c *call) prototype(ofArgument, ofResult func(*value) ctype) string {
	var parameters []string
	for _, a := range c.arguments[:c.named] {
		parameters = append(parameters, ofArgument(&a).name+" "+a.name)
	}
	if c.variadic {
		parameters = append(parameters, "...")
	} else if c.named == 0 {
		parameters = []string{"void"}
	}
	result := "void"
	if c.result != nil {
		result = ofResult(c.result).name
	}
	return fmt.Sprintf("%s f%d(%s)", result, c.id, strings.Join(parameters, ", "))
}

func sent(v *value) ctype     { return v.sent }
func received(v *value) ctype { return v.received }

// layouts returns an expression for the size and alignment of each aggregate.
func (c *call) layouts() (expressions []string) {
	for _, definition := range c.definitions {
		head, _, _ := strings.Cut(definition, " {")
		name := head[strings.LastIndexByte(head, '\n')+1:] // after any pragma
		expressions = append(expressions, fmt.Sprintf("1000 * sizeof(%s) + __alignof__(%[1]s)", name))
	}
	return expressions
}

func (c *call) caller() string {
	var b strings.Builder
	fmt.Fprintf(&b, "extern const unsigned long layouts%d[];\n%s;\nvoid call%[1]d(void) {\n", c.id, c.prototype(sent, received))
	for i, layout := range c.layouts() {
		fmt.Fprintf(&b, "    CHECK(%s, layouts%d[%d]);\n", layout, c.id, i)
	}
	// These stay live across the call, in registers that the callee must preserve.
	b.WriteString("    long i = integer_seed, j = integer_seed + 1;\n    double x = floating_seed;\n")
	var names []string
	for _, a := range c.arguments {
		fmt.Fprintf(&b, "    %s %s;\n%s", a.sent.name, a.name, a.assign)
		names = append(names, a.name)
	}
	function := fmt.Sprint("f", c.id)
	if c.feature("indirect", 20) {
		fmt.Fprintf(&b, "    __typeof__(%s) *volatile pointer = %[1]s;\n", function)
		function = "pointer"
	}
	invocation := fmt.Sprintf("%s(%s)", function, strings.Join(names, ", "))
	if c.result == nil {
		fmt.Fprintf(&b, "    %s;\n", invocation)
	} else {
		fmt.Fprintf(&b, "    %s result = %s;\n%s", c.result.received.name, invocation, c.result.check)
	}
	b.WriteString("    CHECK(i + j, 2 * integer_seed + 1);\n    CHECK(x, floating_seed);\n}\n")
	return b.String()
}

func (c *call) callee() string {
	var b strings.Builder
	fmt.Fprintf(&b, "const unsigned long layouts%d[] = {%s};\n", c.id, strings.Join(append(c.layouts(), "0"), ", "))
	fmt.Fprintf(&b, "%s {\n", c.prototype(received, sent))
	if c.chance(50) {
		b.WriteString("    disturb_registers();\n")
	}
	if c.variadic {
		fmt.Fprintf(&b, "    va_list list;\n    va_start(list, a%d);\n", c.named-1)
		for _, a := range c.arguments[c.named:] {
			fmt.Fprintf(&b, "    %s %s = va_arg(list, %[1]s);\n", a.received.name, a.name)
		}
		b.WriteString("    va_end(list);\n")
	}
	for _, a := range c.arguments {
		b.WriteString(a.check)
	}
	if c.result != nil {
		fmt.Fprintf(&b, "    %s result;\n%s    return result;\n", c.result.sent.name, c.result.assign)
	}
	b.WriteString("}\n")
	return b.String()
}

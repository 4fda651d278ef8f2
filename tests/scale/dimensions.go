package main

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// A dimension is one way in which a program can be large.
type dimension struct {
	name string
	// n is the smaller of the two sizes that are measured.
	n int
	// write returns the definition of unsigned work(unsigned x), and all that it needs.
	write func(n int) string
}

func dimensions() []dimension {
	return []dimension{
		{"statements", 4000, statements},
		{"branches", 2000, branches},
		{"if-else", 2000, ifElse},
		{"locals", 2000, locals},
		{"live-values", 1000, liveValues},
		{"live-blocks", 800, liveBlocks},
		{"switch-cases", 2000, switchCases},
		{"nested-loops", 50, nestedLoops},
		{"loops", 200, loops},
		{"gotos", 1000, gotos},
		{"asm", 2000, asmStatements},
		{"intrinsics", 2000, intrinsics},
		{"vectors", 2000, vectors},
		{"functions", 1000, functions},
		{"globals", 4000, globals},
		{"initialiser", 100_000, initialiser},
		{"call-chain", 2000, callChain},
		{"zero-bytes", 100_000_000, zeroBytes},
	}
}

// source returns a whole program. Its input is volatile and its result is printed, so that the
// optimiser can neither compute it nor drop it.
func (d dimension) source(n int) string {
	return `int printf(const char *, ...);
volatile unsigned input = 3;
unsigned memory[1024];
__attribute__((noinline)) void touch(unsigned *p) { *p += input; }
` + d.write(n) + `
int main(void) { printf("%u\n", work(input)); }
`
}

// each writes a line for each i below n. In the line, @ stands for i, # for a number below 1,000
// that is scattered, and ~ for i + 1.
func each(n int, lines ...string) string {
	var b strings.Builder
	for i := range n {
		scattered := uint32(i+1) * 2654435761 >> 12 % 1000
		r := strings.NewReplacer("@", fmt.Sprint(i), "~", fmt.Sprint(i+1), "#", fmt.Sprint(scattered))
		b.WriteString(r.Replace(lines[i%len(lines)]) + "\n")
	}
	return b.String()
}

func work(body ...string) string {
	return "unsigned work(unsigned x) {\nunsigned y = input;\n" + strings.Join(body, "") + "return x + y;\n}\n"
}

func statements(n int) string {
	return work(each(n, "x = x * 33 + memory[#];", "y ^= (x >> 3) + @;", "memory[#] = x - y;", "x += memory[y % 1000];", "memory[#] += y;"))
}

func branches(n int) string {
	return work(each(n,
		"if (x & 8) x = x * 3 + @; else y += x >> 1;",
		"if (y > x + #) memory[#] = x++;",
		"if (x % 4 == 1 && y != @) touch(memory + #); else x ^= memory[#];",
		"if (x == 5000 + @) return y;"))
}

// ifElse has statements over 40 variables and an array, all of which stay live to the end.
func ifElse(n int) string {
	const variables = 40
	random := rand.New(rand.NewPCG(1, 2))
	operand := func() string {
		if random.IntN(5) == 0 {
			return fmt.Sprintf("array[v%d & 63]", random.IntN(variables))
		}
		return fmt.Sprint("v", random.IntN(variables))
	}
	assignment := func() string {
		return fmt.Sprintf("%s = %s %c (%s + %d);", operand(), operand(), "+-*^|"[random.IntN(5)], operand(), random.IntN(1000))
	}
	var b strings.Builder
	for range n {
		fmt.Fprintf(&b, "if (%s < %s) %s else %s\n", operand(), operand(), assignment(), assignment())
	}
	return work("unsigned array[64] = {x, y};\n", each(variables, "unsigned v@ = input * #;"), b.String(), each(variables, "x = x * 31 + v@;"))
}

// locals has short-lived variables, of which some are arrays and some have their address taken.
func locals(n int) string {
	return work(each(n,
		"unsigned v@ = x * 5 + y; x = v@ ^ v@ >> 7;",
		"unsigned v@ = x + @; touch(&v@); y += v@;",
		"unsigned v@[2] = {x, y}; x += v@[1] - (v@[0] >> 2);",
		"unsigned v@ = y; if (x & 4) v@ = memory[#]; x += v@;"))
}

// liveValues keeps them all live round a loop that has a call.
func liveValues(n int) string {
	return work(each(n+1, "unsigned v@ = input + @;"),
		"for (unsigned i = 0; i < input; i++) {\ntouch(memory);\n", each(n, "v@ += v~ ^ i;"), "}\n",
		each(n, "x = x * 31 + v@;"))
}

// liveBlocks keeps n values live across n branches. Some are wide or floating, and a few are parameters of blocks.
func liveBlocks(n int) string {
	const few = 30
	return work(each(n, "unsigned v@ = input + @;", "double v@ = input * #.5;", "unsigned long v@ = input * 99999999999;"),
		each(min(n, few), "if (input & #) v@ += input;"),
		each(n, "if (input == #) memory[#] += x++;", "if (input > #) touch(memory + #);", "if (input & 2) x += v@;", "if (input & 4) y ^= x + @;"),
		each(n, "x = x * 31 + (unsigned)v@;"))
}

func switchCases(n int) string {
	return work("for (unsigned i = 0; i < input * 100; i++) switch ((x + i) % ", fmt.Sprint(2*n), ") {\n",
		each(n, "case @: x += y * #; break;", "case @: y ^= x + @;", "case @: memory[#] += x; continue;", "case @ * 1000 + 999999: y -= #; break;"), "}\n")
}

func nestedLoops(n int) string {
	return work(each(n, "for (unsigned i@ = 2; i@ < input; i@++) { x += memory[i@ + #] + i@;"), each(n, "y ^= x + @; }"))
}

// loops has them one after another, of kinds that are vectorised, unrolled and left alone.
func loops(n int) string {
	return work("int count = input * 7;\n", each(n,
		"for (int i = 0; i < count; i++) memory[i + #] += x;",
		"for (int i = 0; i < count; i++) y += memory[i + #];",
		"for (int i = 0; i < 4; i++) x = x * 3 + memory[i + #];",
		"while (x % 4 != 0) { x += 1; touch(memory + #); }"))
}

// gotos makes one large region with many entries.
func gotos(n int) string {
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, "l%d: x = x * 5 + y; if (x & 16 && y++ < 1000) goto l%d;\n", i, (i*7919+13)%n)
	}
	return work(b.String())
}

// asmStatements has templates that suit every target.
func asmStatements(n int) string {
	return work(each(n,
		`x += @; __asm__("nop" : "+r"(x) : "r"(y));`,
		`__asm__ volatile("nop" : "+m"(memory[#]) : "i"(@) : "memory"); y += memory[#];`,
		`{ unsigned t; __asm__("" : "=r"(t) : "0"(x ^ y)); memory[#] = t; }`,
		`__asm__ goto("nop" : : "r"(x) : : l@); y += x; l@: x ^= y;`))
}

func intrinsics(n int) string {
	return `#ifdef __SSE2__
#include <emmintrin.h>
typedef __m128i lanes;
#define LOAD(p) _mm_loadu_si128((lanes *)(p))
#define STORE(p, v) _mm_storeu_si128((lanes *)(p), v)
#define SPLAT _mm_set1_epi32
#define ADD _mm_add_epi32
#define SHIFT _mm_srli_epi32
#define SATURATE _mm_adds_epu8
#else
#include <arm_neon.h>
typedef uint32x4_t lanes;
#define LOAD vld1q_u32
#define STORE vst1q_u32
#define SPLAT vdupq_n_u32
#define ADD vaddq_u32
#define SHIFT vshrq_n_u32
#define SATURATE vqaddq_u32
#endif
` + work("lanes a = SPLAT(x), b = SPLAT(y);\n",
		each(n, "a = ADD(a, LOAD(memory + #));", "b = SATURATE(b, SHIFT(a, 3));", "STORE(memory + #, ADD(a, b));", "a = ADD(b, SPLAT(x + @));"),
		"STORE(memory, a); x += memory[1];\n")
}

func vectors(n int) string {
	return "typedef unsigned lanes __attribute__((vector_size(16), aligned(4), may_alias));\n" +
		work("lanes a = {x, y, 1, 2}, b = a + y;\n", each(n,
			"a = a * b + *(lanes *)(memory + #);",
			"b ^= __builtin_shufflevector(a, b, 1, 4, 3, 6) >> 3;",
			"x += a[@ % 3]; b[2] = x;",
			"if (x & 4) *(lanes *)(memory + #) = (lanes)(a < b) + @;",
			"a += (lanes){x, @, y, #};"))
}

func functions(n int) string {
	return each(n, "static unsigned f@(unsigned x) { for (int i = 0; i < input; i++) x = x * # + memory[i]; return x > @ ? x : @; }") +
		"unsigned (*table[])(unsigned) = {\n" + each(n, "f@,") + "0};\n" +
		work("for (int i = 0; table[i]; i++) x += table[i](x);\n")
}

func globals(n int) string {
	return each(n, "unsigned g@ = @;", "static unsigned g@;") + work(each(n, "g@ += x; x ^= g@ >> 1;", "x += g@++;", "y += g@;"))
}

func initialiser(n int) string {
	return "unsigned table[] = {\n" + each(n, "#,") + "};\n" + work(fmt.Sprintf("for (int i = 0; i < %d; i++) x = x * 3 + table[i];\n", n))
}

// callChain has small functions, each called once, so that each is worth inlining.
func callChain(n int) string {
	return "static unsigned f0(unsigned x) { return x; }\n" +
		each(n, "static unsigned f~(unsigned x) { return f@(x * 3 + @) ^ x; }", "static unsigned f~(unsigned x) { if (x & 2) memory[#]++; return f@(x + 1) + 1; }") +
		work(fmt.Sprintf("x = f%d(x);\n", n))
}

func zeroBytes(n int) string {
	return fmt.Sprintf("char zeros[%d] = {0};\n", n) + work("zeros[x]++; y += zeros[y];\n")
}

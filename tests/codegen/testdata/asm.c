typedef int v4si __attribute__((vector_size(16)));
typedef unsigned long word;
void use(long);

#ifdef __x86_64__
#define ADD "addq %2, %0"
#define ADD_LANES(z, x, y) __asm__("%vpaddd %2, %d0" : "=x"(z) : "0"(x), "xm"(y))
#define REVERSE(z, x) __asm__("bswap %0" : "=r"(z) : "0"(x))
#define TAKE_TWO "addq %2, %0; adcq $0, %1"
#define LOAD "movq %1, %0"
#define OR_MEMORY "m"
#else
#define ADD "add %0, %0, %2"
#define ADD_LANES(z, x, y) __asm__("add %0.4s, %1.4s, %2.4s" : "=w"(z) : "w"(x), "w"(y))
#define REVERSE(z, x) __asm__("rev %0, %1" : "=r"(z) : "r"(x))
#define TAKE_TWO "adds %0, %0, %2; adc %1, %1, xzr"
#define LOAD "ldr %0, %1"
#define OR_MEMORY ""
#endif

// An empty statement hides a value, and costs nothing.
// amd64: imul
// arm64: mul
long hidden(long x) { long k = 8; __asm__("" : "+r"(k)); return x * k; }

// amd64: .=1
// arm64: .=1
double kept_in_place(double x) {
#ifdef __x86_64__
	__asm__ volatile("" : "+x"(x));
#else
	__asm__ volatile("" : "+w"(x));
#endif
	return x;
}

// A pure statement is removed, or shared; a volatile one is not.
// amd64: bswap=1
// arm64: rev=1
word shared(word x) { word a, b, c; REVERSE(a, x); REVERSE(b, x); REVERSE(c, x + 1); return a * b; }

// amd64: addq=2
// arm64: add=2
void not_shared(word x) { word a; __asm__ volatile(ADD : "=r"(a) : "0"(x), "r"(x)); __asm__ volatile(ADD : "=r"(a) : "0"(x), "r"(x)); }

// It may trap, so it stays behind its test.
// amd64: j[a-z]+ -cmov
// arm64: cbn?z -csel
word guarded(word x, int c) { if (c) REVERSE(x, x); return x; }

// amd64: "addq 8\(%rsi,%rdx,8\), %r"
word folded(word x, word *p, long i) { __asm__(ADD : "=r"(x) : "0"(x), "r" OR_MEMORY(p[i + 1])); return x; }

// Not past a store.
// amd64: "addq %r"
word not_folded(word x, word *p, word *q) { word y = *p; *q = 0; __asm__(ADD : "=r"(x) : "0"(x), "r" OR_MEMORY(y)); return x; }

// Only AVX takes a vector at any alignment.
// amd64: movups "paddd %xmm" .=3
// amd64-v3: "vpaddd \(%rdi\), %xmm0, %xmm0" .=2
// arm64: -mov .=3
v4si lanes(v4si x, v4si *p) { ADD_LANES(x, x, *p); return x; }

// amd64: "movq 24\(%rdi\), %rax" .=2
// arm64: "ldr x., \[x0, 24\]"
word addressed(word *p) { word x; __asm__(LOAD : "=r"(x) : "m"(p[3])); return x; }

// Two tied operands go from statement to statement without a copy.
// amd64: -"mov. %r.*, %r"
// arm64: -"mov x.*, x"
void carried(word *p) {
	word low = p[0], high = p[1];
	for (int i = 2; i < 5; i++)
		__asm__(TAKE_TWO : "+r"(low), "+r"(high) : "r"(p[i]) : "cc");
	p[0] = low, p[1] = high;
}

// amd64: jmp -call
// arm64: "b use"
void before_a_last_call(long x) { __asm__ volatile("nop" : "+r"(x)); use(x); }

// The constraints and modifiers of arm64.
#include <stdio.h>

#ifdef __aarch64__
#define NOINLINE __attribute__((noinline))
typedef int v4si __attribute__((vector_size(16)));
typedef short v4hi __attribute__((vector_size(8)));
typedef unsigned long word;

long table[4] = {100, 200, 300, 400};

static NOINLINE void registers(word a, word b) {
    word early, same = a, low = a, high = b;
    unsigned narrow;
    unsigned __int128 pair = (unsigned __int128)a << 64 | b;
    __asm__("rev %w0, %w1" : "=r"(narrow) : "r"(a));
    __asm__("mov %0, %1; add %0, %0, %2; add %x0, %x0, %x1" : "=&r"(early) : "r"(a), "r"(b));
    __asm__("add %0, %0, 1; add %0, %0, %1" : "+&r"(same) : "r"(a));
    __asm__("adds %0, %0, %2; adc %1, %1, %x3" : "+&r"(low), "+r"(high) : "r"(~0ul), "rZ"(0) : "cc");
    __asm__("adds %0, %0, %0; adc %H0, %H0, %H0" : "+r"(pair) : : "cc");
    printf("%x %lx %lx %lx %lx %lx %lx\n", narrow, early, same, low, high, (word)(pair >> 64), (word)pair);
}

static NOINLINE void memory(long *p, long i) {
    long local = 7, old, sum, a, b;
    int failed;
    __asm__("1: ldxr %0, %3; add %1, %0, %4; stxr %w2, %1, %3; cbnz %w2, 1b" : "=&r"(old), "=&r"(sum), "=&r"(failed), "+Q"(p[i + 1]) : "Ir"(5));
    __asm__("ldr %0, %2; ldr %1, %3" : "=&r"(a), "=r"(b) : "m"(p[1]), "m"(table[3]));
    __asm__("str %1, %0" : "=m"(local) : "r"(a + b));
    __asm__("prfm pldl1keep, %a0" : : "p"(p));
    printf("%ld %ld %ld %ld %ld\n", old, p[i + 1], a, b, local);
}

static NOINLINE void constants(word x) {
    static const long hidden[2] = {11, 22};
    long value;
    unsigned mask;
    __asm__("add %0, %0, %1; sub %0, %0, %n2; eor %0, %0, %3; lsl %0, %0, #%c4" : "+r"(x) : "I"(4096), "J"(-7), "L"(0xff00ff00ff00ff00), "n"(2));
    __asm__("mov %w0, %2; and %w0, %w0, %1; orr %w0, %w0, %w3" : "=&r"(mask) : "K"(0xf0f0f0f0), "M"(0xffff1234), "rK"(0x12345));
    __asm__("adrp %0, %1; ldr %0, [%0, :lo12:%1]" : "=r"(value) : "S"(&hidden[1]), "m"(hidden));
    printf("%lx %x %ld\n", x, mask, value);
}

static NOINLINE void flags(int x, int y) {
    _Bool carry;
    char zero;
    int less;
    long overflow;
    __asm__("subs %w0, %w0, %w5" : "+r"(x), "=@cccs"(carry), "=@cceq"(zero), "=@cclt"(less), "=@ccvs"(overflow) : "r"(y));
    printf("%d %d %d %d %ld\n", x, carry, zero, less, overflow);
}

// The comparison before the statement must be made again after it.
static NOINLINE int keeps_no_flags(int x, int y) {
    int a = x < y;
    __asm__ volatile("cmp %w0, %w0" : : "r"(x) : "cc");
    return x < y ? a + 10 : a + 20;
}

static NOINLINE int jumps(int x) {
    int twice;
    __asm__ goto("add %w0, %w1, %w1; cmp %w1, 5; b.lt %l[small]; b.gt %l3" : "=&r"(twice) : "r"(x) : "cc" : small, large);
    return twice;
small:
    return -twice;
large:
    return 100 + twice;
}

static NOINLINE void simd(double x, v4si v, v4hi h) {
    float single = 9;
    long bits = 0x4010000000000000;
    unsigned char count;
    long double quad = 1.5L, copy;
    __asm__("fsqrt %d0, %d1" : "=w"(x) : "w"(x));
    __asm__("fsqrt %s0, %s0" : "+w"(single));
    __asm__("fsqrt %d0, %d0" : "+w"(bits));
    __asm__("cnt %0.8b, %1.8b; addv %b0, %0.8b" : "=w"(count) : "w"(0xf0f1L));
    __asm__("add %0.4s, %1.4s, %1.4s" : "=w"(v) : "w"(v));
    __asm__("mul %0.4h, %0.4h, %1.h[1]" : "+w"(h) : "x"(h));
    __asm__("str %q1, %0" : "=m"(copy) : "w"(quad));
    printf("%g %g %lx %d %d %d %Lg\n", x, single, bits, count, v[3], h[3], copy);
}

static NOINLINE long named(long a, long b) {
    register long x16 __asm__("x16") = a;
    register long x17 __asm__("x17") = b;
    register long x18 __asm__("x18") = 3;
    register long x30 __asm__("x30") = 4;
    register double v31 __asm__("d31") = 2.5;
    register long result __asm__("x19");
    __asm__("fcvtzs x19, d31; madd x19, x19, x16, x17; add x19, x19, x18; add x30, x30, %5; fadd %d1, d31, d31"
            : "=&r"(result), "+w"(v31), "+r"(x30)
            : "r"(x16), "r"(x17), "r"(x18));
    return result + (long)v31 + x30;
}

static NOINLINE long twice_in_one_register(long a) {
    register long x0 __asm__("x0") = a;
    __asm__("add %0, x0, %1" : "+r"(x0) : "r"(x0));
    return x0;
}

// Only one path needs the registers saved.
static NOINLINE long clobbers(long x) {
    if (x > 3)
        __asm__ volatile("bl 1f; 1: mov x19, 0; mov x20, 0; mov x9, 0; mov x16, 0; movi v8.16b, 0" : : : "x30", "x19", "w20", "r9", "x16", "v8");
    return x;
}

// A label with a name survives the copying of its statement, which gcc happens not to do.
#ifdef __minicc__
__attribute__((always_inline))
#else
NOINLINE
#endif
static inline int thrice(long n) {
    int sum;
    __asm__("mov %w0, 0\nagain: add %w0, %w0, 3; subs %1, %1, 1; b.ne again" : "=&r"(sum), "+r"(n) : : "cc");
    return sum;
}

register char *stack_pointer __asm__("sp");

static NOINLINE int stack(void) {
    register char *sp __asm__("sp");
    char *seen;
    __asm__ volatile("mov %0, sp" : "=r"(seen), "+r"(stack_pointer));
    return seen == sp && (word)((char *)&seen - stack_pointer) < 512;
}

int main(void) {
    registers(0xfedcba9876543210, 0x923456789abcdef3);
    memory(table, 1);
    constants(5);
    flags(1, 2);
    flags(7, 7);
    flags(-2147483647 - 1, 1);
    printf("%d %d %d %d %d\n", keeps_no_flags(1, 2), keeps_no_flags(2, 1), jumps(4), jumps(5), jumps(6));
    simd(6.25, (v4si){1, 2, 3, 4}, (v4hi){5, 6, 7, 8});
    long sum = thrice(4) + thrice(5) + twice_in_one_register(6);
    double real = 1;
    for (long i = 0, j = 1, k = 2, l = 3, m = 4; i < 8; i++, j += i, k += j, l += k, m += l, real *= 1.5)
        sum += clobbers(i) + named(j, k) + l + m;
    printf("%ld %g %d\n", sum, real, stack());
}
#else
int main(void) {}
#endif

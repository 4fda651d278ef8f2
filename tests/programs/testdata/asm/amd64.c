// The constraints and modifiers of amd64.
#include <stdio.h>

#ifdef __x86_64__
#define NOINLINE __attribute__((noinline))
typedef int v4si __attribute__((vector_size(16)));
typedef unsigned long word;

long table[4] = {100, 200, 300, 400};
static __thread long own = 5;

static NOINLINE void registers(word a, word b) {
    word low, high, quotient, remainder;
    unsigned __int128 product;
    unsigned short swapped = 0x1234;
    unsigned char top;
    __asm__("mulq %3" : "=a"(low), "=d"(high) : "%0"(a), "rm"(b) : "cc");
    __asm__("mulq %2" : "=A"(product) : "a"(a), "r"(b));
    __asm__("divq %[by]" : "=a"(quotient), "=d"(remainder) : "0"(low), "1"(high), [by] "rm"(b + 1));
    __asm__("xchgb %b0, %h0" : "+Q"(swapped));
    __asm__("movb %h1, %0" : "=Q"(top) : "Q"(swapped));
    __asm__("shlq %b1, %0; rolq %2, %0" : "+R"(a) : "c"(b & 7), "J"(9));
    printf("%lx %lx %d %lx %lx %x %x %lx\n", low, high, product == ((unsigned __int128)high << 64 | low), quotient, remainder, swapped, top, a);

    char copy[8] = "";
    void *to = copy;
    const void *from = "copied";
    word count = 7;
    __asm__("rep movsb" : "+D"(to), "+S"(from), "+c"(count) : : "memory");
    printf("%s %ld %lu\n", copy, (char *)to - copy, count);
}

static NOINLINE void sharing(word x, word y) {
    word early, same = x, low = x, high = y;
    __asm__("movq %1, %0; addq %2, %0; addq %1, %0" : "=&r"(early) : "r"(x), "r"(y));
    __asm__("addq $1, %0; addq %1, %0" : "+&r"(same) : "r"(x));
    __asm__("addq %2, %0; adcq %3, %1" : "+&r"(low), "+r"(high) : "rme"(~0ul), "rme"(0x123456789));
    printf("%lu %lu %lu %lx\n", early, same, low, high);
}

static NOINLINE void memory(long *p, long i) {
    long local = 7, a, b, c, *address;
    short half = 1;
    __asm__("lock; xaddq %0, %1" : "=r"(a), "+m"(p[i]) : "0"(5L));
    __asm__("movq %H1, %0" : "=r"(b) : "o"(*(long(*)[2])&table[1]));
    __asm__("inc%z0 %0; inc%z1 %1; inc%z2 %2" : "+m"(local), "+m"(half), "+m"(own));
    __asm__("leaq %a1, %0" : "=r"(address) : "p"(p + i));
    __asm__("movq %1, %0" : "=r"(c) : "m"(*(const long(*)[])p));
    __asm__("addq %1, %0" : "+g"(local) : "r"(i));
    printf("%ld %ld %ld %ld %d %ld %ld %ld\n", a, p[i], b, local, half, own, address - p, c);
}

static NOINLINE void constants(void) {
    long a, b, c, d;
    static const long hidden[2] = {11, 22};
    __asm__("movq %1, %0; addq $%c2, %0; addq $%n3, %0" : "=r"(a) : "i"(-5), "n"(sizeof a), "K"(-100));
    __asm__("movq %c1(%%rip), %0" : "=r"(b) : "i"(&hidden[1]), "m"(hidden));
    __asm__("movabsq %1, %0; andq %2, %0" : "=r"(c) : "i"(0x123456789abcL), "L"(0xffff));
    __asm__("{movl $1, %k0|mov %k0, 2}; jmp .Lover%=; incq %0; .Lover%=: leaq 2(%q0,%%%V0), %0" : "=r"(d));
    printf("%ld %ld %lx %ld\n", a, b, c, d);
}

static NOINLINE void flags(int x, int y) {
    _Bool carry;
    char zero;
    int less;
    long overflow;
    __asm__("subl %5, %0" : "+r"(x), "=@ccc"(carry), "=@ccz"(zero), "=@ccl"(less), "=@cco"(overflow) : "g"(y));
    printf("%d %d %d %d %ld\n", x, carry, zero, less, overflow);
}

// The comparison before the statement must be made again after it.
static NOINLINE int keeps_no_flags(int x, int y) {
    int a = x < y;
    __asm__ volatile("cmpl %0, %0" : : "r"(x));
    return x < y ? a + 10 : a + 20;
}

static NOINLINE int jumps(int x) {
    int twice;
    __asm__ goto("leal (%q1,%q1), %0; cmpl $5, %1; jl %l[small]; jg %l3" : "=&r"(twice) : "r"(x) : "cc" : small, large);
    return twice;
small:
    return -twice;
large:
    return 100 + twice;
}

static NOINLINE void sse(double x, v4si v) {
    float single = 9;
    long bits = 0x4010000000000000;
    int narrow = -2;
    __asm__("sqrtsd %1, %0" : "=x"(x) : "xm"(x));
    __asm__("%vsqrtss %1, %d0" : "=v"(single) : "xm"(single));
    __asm__("sqrtsd %0, %0" : "+x"(bits));
    __asm__("paddw %0, %0" : "+x"(narrow));
    __asm__("pshufd %2, %1, %0; paddd %0, %0" : "=x"(v) : "x"(v), "N"(0x1b));
    printf("%g %g %lx %d %d %d\n", x, single, bits, narrow, v[0], v[3]);
}

static NOINLINE void x87(long double x, long double y) {
    long double root, scaled, angle, sine, cosine, sum;
    double small = 16;
    long whole;
    __asm__("fsqrt" : "=t"(root) : "0"(x));
    __asm__("fscale" : "=t"(scaled) : "0"(x), "u"(y));
    __asm__("fpatan" : "=t"(angle) : "0"(x), "u"(y) : "st(1)");
    __asm__("fsincos" : "=t"(cosine), "=u"(sine) : "0"(y));
    __asm__("fadd %2, %0" : "=&t"(sum) : "0"(x), "f"(y));
    __asm__("fistpll %0" : "=m"(whole) : "t"(x) : "st");
    __asm__("fsqrt" : "+t"(small));
    printf("%Lg %Lg %.4Lf %.4Lf %.4Lf %Lg %ld %g %Lg\n", root, scaled, angle, sine, cosine, sum, whole, small, x * y);
}

static NOINLINE long named(long a, long b) {
    register long r10 __asm__("r10") = a;
    register long rbx __asm__("%rbx") = b;
    register double xmm15 __asm__("xmm15") = 2.5;
    register long result __asm__("r12");
    __asm__("cvttsd2si %%xmm15, %%r12; addq %%r10, %%r12; imulq %%rbx, %%r12; addsd %1, %%xmm15"
            : "=&r"(result), "+x"(xmm15)
            : "r"(r10), "r"(rbx));
    return result + (long)xmm15;
}

// Only one path needs the registers saved.
static NOINLINE long clobbers(long x) {
    if (x > 3)
        __asm__ volatile("xorl %%ebx, %%ebx; xorl %%r12d, %%r12d; xorl %%r15d, %%r15d; xorl %%r9d, %%r9d; pxor %%xmm15, %%xmm15"
                         : : : "rbx", "r12", "r15", "r9", "xmm15");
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
    __asm__("xorl %0, %0\nloop: addq $3, %q0; loop loop" : "=&r"(sum), "+c"(n));
    return sum;
}

register char *stack_pointer __asm__("rsp");

static NOINLINE int stack(void) {
    register char *sp __asm__("rsp");
    char *seen;
    __asm__ volatile("movq %%rsp, %0" : "=r"(seen), "+r"(stack_pointer));
    return seen == sp && (word)((char *)&seen - stack_pointer + 128) < 512;
}

int main(void) {
    registers(0xfedcba9876543210, 0x123456789abcdef3);
    sharing(3, 4);
    memory(table, 2);
    constants();
    flags(1, 2);
    flags(7, 7);
    flags(-2147483647 - 1, 1);
    printf("%d %d %d %d %d\n", keeps_no_flags(1, 2), keeps_no_flags(2, 1), jumps(4), jumps(5), jumps(6));
    sse(6.25, (v4si){1, 2, 3, 4});
    x87(9, 2);
    long sum = thrice(4) + thrice(5);
    for (long i = 0, j = 1, k = 2, l = 3, m = 4; i < 8; i++, j += i, k += j, l += k, m += l)
        sum += clobbers(i) + named(j, k) + l + m;
    printf("%ld %d\n", sum, stack());
}
#else
int main(void) {}
#endif

// Asm statements with no instructions, which mean the same on every target.
#include <stdio.h>

#define KEEP(x) __asm__ volatile("" : "+r"(x))
#define MOVE(to, from) __asm__("" : "=r"(to) : "0"(from))

typedef int ptr;
struct two { char a, b; };
struct eight { short a; float b; };
struct sixteen { long a, b; };
struct large { long a[5]; };
struct bits { unsigned low : 3; int middle : 9; unsigned high : 20; };
typedef short four_shorts __attribute__((vector_size(8)));

static int calls;
static int *next(int *p) { return p + calls++; }

static void types(void) {
    _Bool flag = 1;
    signed char small = -3;
    unsigned short half = 65000;
    float single = 1.5f;
    double twice = -2.25;
    long double wide = 3.125L;
    _Complex float z = 1 + 2i;
    struct two two = {1, 2};
    struct eight eight = {3, 4.5f};
    struct sixteen sixteen = {5, 6};
    __int128 huge = (__int128)7 << 64 | 8;
    four_shorts shorts = {9, 10, 11, 12};
    KEEP(flag); KEEP(small); KEEP(half); KEEP(single); KEEP(twice); KEEP(z);
    KEEP(two); KEEP(eight); KEEP(sixteen); KEEP(huge); KEEP(shorts);
    __asm__("" : "+g"(wide));
    printf("%d %d %d %g %g %Lg %g %g\n", flag, small, half, single, twice, wide, __real__ z, __imag__ z);
    printf("%d %d %d %g %ld %ld", two.a, two.b, eight.a, eight.b, sixteen.a, sixteen.b);
    printf(" %ld %ld %d %d\n", (long)(huge >> 64), (long)huge, shorts[0], shorts[3]);

    unsigned pattern;
    MOVE(pattern, single);
    MOVE(twice, 0x4008000000000000);
    MOVE(sixteen, huge);
    printf("%x %g %ld %ld\n", pattern, twice, sixteen.a, sixteen.b);

    struct bits bits = {5, -100, 77};
    KEEP(bits.middle);
    MOVE(bits.low, 6);
    printf("%d %d %d\n", bits.low, bits.middle, bits.high);
}

static void evaluation(void) {
    int cells[3] = {10, 20, 30}, *p = cells, x = 1, y = 2;
    __asm__("" : "+r"(*next(cells)), "+m"(*next(cells)));
    __asm__("" : "=r"(x), "=r"(y) : "0"(y), "1"(x));
    __asm__("" : "=r"(p), "=r"(*p) : "0"(cells + 2), "1"(11));
    __asm__("" : [ptr] "=r"(cells[1]) : "[ptr]"(calls));
    printf("%d %d %d %d %d %d\n", calls, x, y, cells[0], cells[1], *p);
}

// The forms by which benchmarks keep a value.
static void alternatives(void) {
    struct large large = {{1, 2, 3, 4, 5}};
    double d = 0.5;
    long n = 6;
    char text[] = "text";
    __asm__ volatile("" : "+m,r"(large) : : "memory");
    __asm__ volatile("" : "+r,r"(d), "+r,r"(n) : : "memory");
    __asm__ volatile("" : : "r,m"(large), "r,m"(n + 1), "g,g"(text) : "memory");
    __asm__ volatile("" : "+g"(d), "+rm"(n), "=m"(text) : "m"(text), "X"(1.5), "g"(alternatives));
    printf("%ld %g %ld %s\n", large.a[4], d, n, text);
}

// A pointer that has been through an asm statement may point to anything that went in.
static int laundered(void) {
    int local = 1, *p = &local;
    __asm__("" : "+r"(p));
    *p = 2;
    return local;
}

// The second result is another type than the first, and carries a loop.
static long two_results(int n) {
    char c = 0;
    long sum = 0, i = 0;
    while (i < n * 1000L) {
        __asm__("" : "=r"(c), "=r"(i) : "0"((char)(c + 1)), "1"(i + 300));
        sum += i + c;
    }
    return sum;
}

static long across_labels(int n) {
    long sum = 0;
    for (int i = 0; i < n; i++) {
        __asm__ goto("" : "+r"(sum) : : : never);
        sum += i;
    }
    return sum;
never:
    return -1;
}

int main(void) {
    types();
    evaluation();
    alternatives();
    printf("%d %ld %ld\n", laundered(), two_results(9), across_labels(10));
}

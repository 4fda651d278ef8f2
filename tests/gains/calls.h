static int square(int x) { return x * x; }

static void gain_inline(void) {
    REPEAT(10000) EACH(i) total += square(ints[i]) + square(i);
}

static inline void for_each(int (*f)(int)) {
    EACH(i) total += f(ints[i]);
}

static void gain_inline_indirect(void) {
    REPEAT(5000) for_each(square), for_each(abs);
}

static unsigned paths(int n) { return n < 3 ? 1 : paths(n - 1) ^ paths(n - 2) * 3; }

static void gain_inline_recursion(void) { total = paths(35 + one); }

static APART long sum_from(int i) { return i == count ? 0 : ints[i] + sum_from(i + 1); }

static void gain_tail_recursion(void) {
    REPEAT(5000) total += sum_from(round & 1);
}

static APART unsigned bucket(unsigned key, unsigned buckets) { return key % buckets; }

static void gain_arguments(void) {
    REPEAT(3000) EACH(i) total = bucket(total + ints[i], 64);
}

static APART void note(int i) { others[i] = i; }

static void gain_summarise(void) {
    REPEAT(3000) EACH(i) note(i), total += round / one;
}

static void gain_pure_calls(void) {
    REPEAT(1000) EACH(i) total += exp(reals[i]) * exp(reals[i]) + exp(reals[i]);
}

static void gain_sincos(void) {
    REPEAT(1000) EACH(i) total += 9 * sin(i) * cos(i);
}

static void gain_library(void) {
    REPEAT(5000) EACH(i) total += memcmp(prose + i, "or s", 4) == 0;
}

static APART double half(double x) { return x / 2; }

static void gain_callee_clobbers(void) {
    double a = 0, b = 0, c = 0, d = 0;
    REPEAT(5000) EACH(i) {
        double x = half(reals[i]);
        a += x, b -= x, c += x * x, d += 1;
    }
    total = a + b * 2 + c + d;
}

static APART long cached(const int *entry) {
    if (*entry >= 0)
        return *entry;
    long a = rand(), b = rand(), c = rand(), d = rand(), e = rand();
    return rand() * a + b * c + d * e + *entry;
}

static void gain_shrink_wrap(void) {
    REPEAT(10000) EACH(i) total += cached(ints + i);
}

static APART int is_odd(int n);
static APART int is_even(int n) { return n == 0 ? 1 : is_odd(n - 1); }
static APART int is_odd(int n) { return n == 0 ? 0 : is_even(n - 1); }

static void gain_sibling_calls(void) {
    REPEAT(20) EACH(i) total += is_even(ints[i] + round);
}

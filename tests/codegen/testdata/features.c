#ifdef __x86_64__
// amd64: popcnt
__attribute__((target("popcnt"))) int counts(unsigned x) { return __builtin_popcount(x); }

// amd64: shlx -lzcnt bsr
__attribute__((target("bmi2"))) int shifts(unsigned x, int n) { return __builtin_clz(x << n); }

// amd64: roundsd -vroundsd
// amd64-v3: vroundsd
__attribute__((target("sse4.1"))) double floors(double x) { return __builtin_floor(x); }

// amd64: vfmadd231sd -call -jmp
__attribute__((target("fma"))) double fuses(double x, double y, double z) { return __builtin_fma(x, y, z); }

// amd64: movbe -bswap
__attribute__((target("movbe"))) unsigned swaps(unsigned *p) { return __builtin_bswap32(*p); }

// Without AVX go AVX2 and FMA too, but not BMI2.
// amd64-v3: addsd -vaddsd shlx
__attribute__((target("no-avx"))) double lowered(double x, long y, int n) { return x + (y << n); }

// amd64-v3: -shlx
__attribute__((target("arch=x86-64"))) long baseline(long y, int n) { return y << n; }

__attribute__((target("bmi"))) int declared(int x, int y);
// amd64: andn
int declared(int x, int y) { return x & ~y; }

#pragma GCC push_options
#pragma GCC target("avx2")
// amd64: "vpaddd .*ymm" vzeroupper
void sums(int *restrict a, int *restrict b) {
  for (int i = 0; i < 800; i++)
    a[i] += b[i];
}
#pragma GCC pop_options

static int plain(unsigned x) { return __builtin_popcount(x); }
// amd64: popcnt -call -jmp
__attribute__((target("popcnt"))) int inlines_fewer(unsigned x) { return plain(x) + 1; }

// amd64: popcnt
__attribute__((target("popcnt"))) int nests(unsigned x) {
  int inner(void) { return __builtin_popcount(x); }
  return inner();
}

// amd64: -popcnt call
// amd64-v3: popcnt -call
int keeps_more_apart(unsigned x) { return counts(x) + 1; }
#endif

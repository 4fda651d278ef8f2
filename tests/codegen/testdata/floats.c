#include <math.h>

// arm64: "fmov d0, #2.5" .=2
double immediate(void) { return 2.5; }

// amd64: xorps .=2
// arm64: movi .=2
double zero(void) { return 0; }

// arm64: adrp "ldr d0"
double pooled(void) { return 0.123; }

// Nothing is fused unless the command asks for it.
// amd64: mulsd addsd
// arm64: fmul fadd -fmadd
double apart(double x, double y, double z) { return x * y + z; }

// amd64: andps -call
// arm64: fabs .=2
double magnitude(double x) { return fabs(x); }

// amd64: -call
// amd64-v3: vroundsd
// arm64: frintm .=2
double downwards(double x) { return floor(x); }

// amd64: minsd .=2
// arm64: fcmp fcsel .=3
double smaller(double x, double y) { return x < y ? x : y; }

// arm64: "fcmp s0, #0.0" cset .=3
int is_positive(float x) { return x > 0; }

// arm64: ucvtf .=2
double from_unsigned(unsigned long x) { return x; }

// amd64: cvttsd2si .=2
// arm64: fcvtzs .=2
int to_int(double x) { return x; }

// amd64: mulps addps
// amd64-v3: "vmulps.*ymm"
// arm64: "fmul v[0-9]+\.4s" "fadd v[0-9]+\.4s" "ldp q" "stp q"
void scale_and_add(float *restrict y, const float *restrict x, float a, long n)
{
    for (long i = 0; i < n; i++) y[i] += a * x[i];
}

// arm64: "fmul v[0-9]+\.2d, v[0-9]+\.2d, v[0-9]+\.d\[0\]" -dup
void weigh_columns(double *restrict sums, const double (*restrict rows)[64], const double *restrict weights)
{
    for (int j = 0; j < 64; j++) {
        double sum = 0;
        for (int i = 0; i < 100; i++) sum += weights[i] * rows[i][j];
        sums[j] = sum;
    }
}

// The order of a sum of floats matters.
// amd64: addsd -addpd
// arm64: "fadd d" -"fadd v"
double ordered_sum(const double *x, long n)
{
    double sum = 0;
    for (long i = 0; i < n; i++) sum += x[i];
    return sum;
}

// amd64: paddd
// arm64: "mla v[0-9]+\.4s"
int dot(const int *x, const int *y, long n)
{
    int sum = 0;
    for (long i = 0; i < n; i++) sum += x[i] * y[i];
    return sum;
}

// A float that is spilled fills its slot, since it may be reloaded with all eight bytes.
extern float step(float);
// amd64: "movsd %xmm\d+, .*\(%rsp\)" -"movss %xmm\d+, .*\(%rsp\)"
float twice(float x) { return step(x) + step(x); }

// amd64: "cvtss2sd \(%rdi\)" -movss
double widen_at(float *p) { return *p; }

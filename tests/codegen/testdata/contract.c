// flags: -ffp-contract=fast

// arm64: fmadd .=2
double fused(double x, double y, double z) { return x * y + z; }

// arm64: fmsub .=2
float product_taken(float x, float y, float z) { return z - x * y; }

// arm64: fnmsub .=2
double taken_from_product(double x, double y, double z) { return x * y - z; }

// arm64: fmla -"fmul v"
void scale_and_add(float *restrict y, const float *restrict x, float a, long n)
{
    for (long i = 0; i < n; i++) y[i] += a * x[i];
}

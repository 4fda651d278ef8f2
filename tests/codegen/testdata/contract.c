// flags: -ffp-contract=fast

// amd64: -vfmadd
// amd64-v3: vfmadd231sd
// arm64: fmadd .=2
double fused(double x, double y, double z) { return x * y + z; }

// amd64-v3: vfnmadd231ss -vxor
// arm64: fmsub .=2
float product_taken(float x, float y, float z) { return z - x * y; }

// amd64-v3: vfmsub231sd -vxor
// arm64: fnmsub .=2
double taken_from_product(double x, double y, double z) { return x * y - z; }

// amd64-v3: "vfmadd231ps .*\(.*ymm" -vmul
// arm64: fmla -"fmul v"
void scale_and_add(float *restrict y, const float *restrict x, float a, long n)
{
    for (long i = 0; i < n; i++) y[i] += a * x[i];
}

// amd64-v3: "vfnmadd231sd \(" -vmov
double loaded_product_taken(double z, double x, double *y) { return z - x * *y; }

// amd64-v3: "vfmsub231sd \(" -vmov
double taken_from_loaded_product(double z, double x, double *y) { return x * *y - z; }

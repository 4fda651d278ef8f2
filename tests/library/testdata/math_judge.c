/*
 * Reads the file that math_samples.c wrote, and prints each function's largest error in units in
 * the last place. The reference is glibc's function of _Float128, which has 113 bits.
 */
#define _GNU_SOURCE
#include "inexact.h"
#include <math.h>
#include <stdio.h>
#include <string.h>

/* Allows the suffix of the sample's type. */
static int is_of(const struct sample *sample, const char *name) {
    size_t length = strlen(name);
    return strncmp(sample->name, name, length) == 0 && strlen(sample->name) == length + (sample->precision != 53);
}

static _Float128 reference(const struct sample *sample) {
#define UNARY(name, low, high) if (is_of(sample, #name)) return name##f128(sample->x);
#define BINARY(name, low, high) if (is_of(sample, #name)) return name##f128(sample->x, sample->y);
    UNARY_FUNCTIONS(UNARY)
    BINARY_FUNCTIONS(BINARY)
    return exp10f128(sample->x);
}

static double error_of(const struct sample *sample) {
    _Float128 want = reference(sample), got = sample->result;
    if (isnan(want) || isnan(got))
        return isnan(want) && isnan(got) ? 0 : INFINITY;
    if (signbit(want) != signbit(got) && !(sample->is_directed && got == 0))
        return INFINITY;
    /* Halved, so that the power of two that an infinity stands for is finite even in binary128. */
    _Float128 limit = ldexpf128(1, sample->max_exponent - 1);
    int exponent = want == 0 ? -sample->max_exponent : isinf(want) ? sample->max_exponent : ilogbf128(want);
    exponent = fmin(fmax(exponent, 2 - sample->max_exponent), sample->max_exponent - 1);
    _Float128 difference = fminf128(fabsf128(want) / 2, limit) - fminf128(fabsf128(got) / 2, limit);
    return ldexpf128(fabsf128(difference), sample->precision - exponent);
}

int main(int argc, char **argv) {
    FILE *file = fopen(argv[1], "rb");
    struct sample sample, worst;
    for (int has_more = fread(&sample, sizeof sample, 1, file); has_more;) {
        double largest = -1;
        do {
            double error = error_of(&sample);
            if (error > largest)
                largest = error, worst = sample;
        } while ((has_more = fread(&sample, sizeof sample, 1, file)) && strcmp(sample.name, worst.name) == 0);
        printf("%s %d %d %.4f %La,%La\n", worst.name, worst.precision, worst.is_directed, largest, worst.x, worst.y);
    }
}

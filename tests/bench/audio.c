/* Fixed-point signal processing on 16-bit samples: filters, mixing and delta coding. */
#include <stdint.h>
#include <stdio.h>

#include "random.h"

enum { BLOCK = 4096, TAPS = 48, BLOCKS = 2000 };

struct biquad {
    int32_t b0, b1, b2, a1, a2; /* with 12 fraction bits */
    int32_t x1, x2, y1, y2;
};

static int16_t saturate(int32_t v) {
    if (v > INT16_MAX)
        return INT16_MAX;
    if (v < INT16_MIN)
        return INT16_MIN;
    return (int16_t)v;
}

static void convolve(int16_t *out, const int16_t *in, int n, const int16_t *taps, int count) {
    for (int i = 0; i < n; i++) {
        int32_t sum = 0;
        for (int k = 0; k < count; k++)
            sum += in[i + k] * taps[k];
        out[i] = saturate(sum / 8192);
    }
}

static void resonate(struct biquad *f, int16_t *samples, int n) {
    for (int i = 0; i < n; i++) {
        int32_t x = samples[i];
        int32_t y = saturate((f->b0 * x + f->b1 * f->x1 + f->b2 * f->x2 - f->a1 * f->y1 - f->a2 * f->y2) / 4096);
        f->x2 = f->x1;
        f->x1 = x;
        f->y2 = f->y1;
        f->y1 = y;
        samples[i] = (int16_t)y;
    }
}

static void mix(int16_t *out, const int16_t *in, int n) {
    for (int i = 0; i < n; i++)
        out[i] = saturate(out[i] + in[i] / 2);
}

static int peak(const int16_t *samples, int n) {
    int highest = 0;
    for (int i = 0; i < n; i++)
        if (samples[i] > highest)
            highest = samples[i];
    return highest;
}

/* Codes each sample in one bit with an adaptive step, and returns the squared error. */
static int64_t delta_code(const int16_t *samples, int n) {
    int estimate = 0, step = 64, was_up = 0;
    int64_t error = 0;
    for (int i = 0; i < n; i++) {
        int up = samples[i] >= estimate;
        step = up == was_up ? step + step / 2 : step - step / 3;
        step = step < 16 ? 16 : step > 8000 ? 8000 : step;
        estimate += up ? step : -step;
        was_up = up;
        error += (int64_t)(samples[i] - estimate) * (samples[i] - estimate);
    }
    return error;
}

int main(void) {
    static int16_t input[BLOCK + TAPS], output[BLOCK], taps[TAPS];
    struct biquad filter = {.b0 = 300, .b1 = 600, .b2 = 300, .a1 = -4700, .a2 = 1800};
    for (int k = 0; k < TAPS; k++)
        taps[k] = (int16_t)(k * (TAPS - k) / 2);
    int64_t error = 0, peaks = 0;
    for (int block = 0; block < BLOCKS; block++) {
        for (int i = 0; i < BLOCK + TAPS; i++)
            input[i] = (int16_t)(i * (20 + block % 50) % 24000 - 16000 + random_below(8000));
        convolve(output, input, BLOCK, taps, TAPS);
        resonate(&filter, output, BLOCK);
        mix(output, input, BLOCK);
        peaks += peak(output, BLOCK);
        error += delta_code(output, BLOCK);
    }
    printf("peaks %lld, coding error %lld\n", (long long)peaks, (long long)error);
    return 0;
}

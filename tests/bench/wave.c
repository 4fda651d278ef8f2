/* A single-precision stencil: damped waves on a membrane, in three arrays that take turns. */
#include <stdio.h>
#include <stdlib.h>

#include "random.h"

static void step(int width, int height, float *next, const float *now, const float *before, const float *speed) {
    for (int y = 1; y < height - 1; y++)
        for (int x = 1; x < width - 1; x++) {
            int i = y * width + x;
            float curvature = now[i - 1] + now[i + 1] + now[i - width] + now[i + width] - 4 * now[i];
            next[i] = 0.9995f * (2 * now[i] - before[i] + speed[i] * curvature);
        }
}

static double energy(const float *field, int cells) {
    double sum = 0;
    for (int i = 0; i < cells; i++)
        sum += field[i] * field[i];
    return sum;
}

int main(void) {
    int width = 250, height = 200, cells = width * height;
    float *before = calloc(cells, sizeof(float)), *now = calloc(cells, sizeof(float));
    float *next = calloc(cells, sizeof(float)), *speed = malloc(cells * sizeof(float));
    if (!before || !now || !next || !speed)
        return 1;
    for (int i = 0; i < cells; i++)
        speed[i] = 0.2f + 0.2f * (float)random_fraction();
    for (int y = 1; y < height - 1; y++)
        for (int x = 1; x < width - 1; x++)
            before[y * width + x] = now[y * width + x] = (float)random_fraction() - 0.5f;
    for (int t = 1; t <= 5000; t++) {
        step(width, height, next, now, before, speed);
        float *oldest = before;
        before = now;
        now = next;
        next = oldest;
        if (t % 1000 == 0)
            printf("step %d: energy %.6f\n", t, energy(now, cells));
    }
    free(before);
    free(now);
    free(next);
    free(speed);
    return 0;
}

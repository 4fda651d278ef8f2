/* A store gives allocated memory its type, so no store may pass a load or a store of another type. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define APART __attribute__((noinline))

APART static void two_stores(int *a, float *b, int n) {
    for (int i = 0; i < n; i++) {
        a[i] = i;
        b[i] = 0.5f;
    }
}

APART static void store_then_load(int *a, const float *b, float *sums, int n) {
    for (int i = 0; i < n; i++) {
        a[i] = i;
        sums[i] += b[i];
    }
}

APART static void cell_then_row(int *cell, float *row, int n) {
    for (int i = 0; i < n; i++) {
        *cell = i;
        row[i] = 0.5f;
    }
}

APART static void two_cells(float *first, int *second, int n) {
    for (int i = 0; i < n; i++) {
        *first = i;
        *second = i;
        if (i % 3)
            *first = 0.25f;
    }
}

APART static void columns(int (*a)[16], float (*b)[16], int n) {
    for (int j = 0; j < 15; j++)
        for (int k = 0; k < n; k++) {
            a[k][j] = j;
            b[k][j] = 0.5f;
        }
}

APART static void copy(long long *to, const long *from, int n) {
    for (int i = 0; i < n; i++)
        to[i] = from[i];
}

/* Only the float is ever stored, and a write-back of the int must keep it. */
APART static float rarely(const int *flags, int n) {
    union { int i; float f; } *u = malloc(sizeof *u);
    u->f = 1.5f;
    for (int i = 0; i < n; i++)
        if (flags[i])
            u->i = i;
    float result = u->f;
    free(u);
    return result;
}

static void show(const void *memory, int words) {
    unsigned hash = 0, word;
    for (int i = 0; i < words; i++) {
        memcpy(&word, (const char *)memory + 4 * i, 4);
        hash = hash * 31 + word;
    }
    printf("%08x\n", hash);
}

volatile int count = 64;
void *volatile block;
float sums[64];
int flags[64];

int main(void) {
    int n = count;
    block = calloc(1024, 4);
    two_stores(block, (float *)block + 1, n);
    show(block, n + 1);

    for (int i = 0; i <= n; i++)
        ((float *)block)[i] = i;
    store_then_load(block, (float *)block + 1, sums, n);
    show(sums, n);

    cell_then_row((int *)block + n - 1, block, n);
    show(block, n);

    two_cells(block, block, n - 1);
    show(block, 1);
    two_cells(block, block, n);
    show(block, 1);

    columns(block, (float (*)[16])((float *)block + 1), n / 8);
    show(block, 16 * 8);

    for (int i = 0; i < 4 * n; i++)
        ((long *)block)[i] = i;
    copy(block, (long *)block + 1, 3 * n);
    show(block, 8 * n);

    flags[n - 1] = 0;
    printf("%g\n", rarely(flags, n));
    free(block);
    return 0;
}

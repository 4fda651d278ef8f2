/* Indexed loads and vector updates: conjugate gradients on a matrix in compressed rows. */
#include <math.h>
#include <stdio.h>

#include "random.h"

enum { SIDE = 110, N = SIDE * SIDE };

struct matrix {
    int start[N + 1], column[5 * N];
    double value[5 * N];
};

static void append(struct matrix *m, int row, int column, double value) {
    int k = m->start[row + 1]++;
    m->column[k] = column;
    m->value[k] = value;
}

static void make_laplacian(struct matrix *m) {
    for (int row = 0; row < N; row++) {
        m->start[row + 1] = m->start[row];
        if (row >= SIDE)
            append(m, row, row - SIDE, -1);
        if (row % SIDE > 0)
            append(m, row, row - 1, -1);
        append(m, row, row, 4);
        if (row % SIDE < SIDE - 1)
            append(m, row, row + 1, -1);
        if (row < N - SIDE)
            append(m, row, row + SIDE, -1);
    }
}

static void apply(const struct matrix *m, const double *x, double *y) {
    for (int row = 0; row < N; row++) {
        double sum = 0;
        for (int k = m->start[row]; k < m->start[row + 1]; k++)
            sum += m->value[k] * x[m->column[k]];
        y[row] = sum;
    }
}

static double dot(const double *a, const double *b, int n) {
    double sum = 0;
    for (int i = 0; i < n; i++)
        sum += a[i] * b[i];
    return sum;
}

/* result = a + k * b, where result may be either. */
static void combine(double *result, const double *a, double k, const double *b, int n) {
    for (int i = 0; i < n; i++)
        result[i] = a[i] + k * b[i];
}

static int solve(const struct matrix *m, const double *b, double *x) {
    static double residual[N], direction[N], image[N];
    for (int i = 0; i < N; i++) {
        x[i] = 0;
        residual[i] = direction[i] = b[i];
    }
    int iterations = 0;
    for (double error = dot(residual, residual, N); sqrt(error) > 1e-9; iterations++) {
        apply(m, direction, image);
        double alpha = error / dot(direction, image, N), previous = error;
        combine(x, x, alpha, direction, N);
        combine(residual, residual, -alpha, image, N);
        error = dot(residual, residual, N);
        combine(direction, residual, error / previous, direction, N);
    }
    return iterations;
}

int main(void) {
    static struct matrix m;
    static double b[N], x[N];
    make_laplacian(&m);
    for (int problem = 0; problem < 14; problem++) {
        for (int i = 0; i < N; i++)
            b[i] = random_fraction() - 0.5;
        int iterations = solve(&m, b, x);
        printf("%d iterations, |x| = %.6f\n", iterations, sqrt(dot(x, x, N)));
    }
    return 0;
}

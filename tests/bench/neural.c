/* Dense single-precision arithmetic on variable-length arrays: training a two-layer network. */
#include <stdio.h>

#include "random.h"

enum { INPUTS = 60, HIDDEN = 90, OUTPUTS = 10, BATCH = 32 };

static void multiply(int n, int m, int p, float out[n][p], float a[n][m], float b[m][p]) {
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < p; j++)
            out[i][j] = 0;
        for (int k = 0; k < m; k++)
            for (int j = 0; j < p; j++)
                out[i][j] += a[i][k] * b[k][j];
    }
}

static void rectify(int n, int m, float a[n][m]) {
    for (int i = 0; i < n; i++)
        for (int j = 0; j < m; j++)
            a[i][j] = a[i][j] > 0 ? a[i][j] : 0;
}

/* Carries the error at a layer's outputs back to its rectified inputs. */
static void propagate(int m, int p, float back[BATCH][m], float input[BATCH][m], float weight[m][p], float error[BATCH][p]) {
    for (int i = 0; i < BATCH; i++)
        for (int k = 0; k < m; k++) {
            float sum = 0;
            for (int j = 0; j < p; j++)
                sum += error[i][j] * weight[k][j];
            back[i][k] = input[i][k] > 0 ? sum : 0;
        }
}

static void descend(int m, int p, float weight[m][p], float input[BATCH][m], float error[BATCH][p], float rate) {
    for (int i = 0; i < BATCH; i++)
        for (int k = 0; k < m; k++)
            for (int j = 0; j < p; j++)
                weight[k][j] -= rate * input[i][k] * error[i][j];
}

static void randomise(int n, int m, float a[n][m], float size) {
    for (int i = 0; i < n; i++)
        for (int j = 0; j < m; j++)
            a[i][j] = size * ((float)random_fraction() - 0.5f);
}

int main(void) {
    static float first[INPUTS][HIDDEN], second[HIDDEN][OUTPUTS];
    float input[BATCH][INPUTS], hidden[BATCH][HIDDEN], back[BATCH][HIDDEN], error[BATCH][OUTPUTS];
    randomise(INPUTS, HIDDEN, first, 0.2f);
    randomise(HIDDEN, OUTPUTS, second, 0.2f);
    for (int step = 0; step <= 1200; step++) {
        randomise(BATCH, INPUTS, input, 2);
        multiply(BATCH, INPUTS, HIDDEN, hidden, input, first);
        rectify(BATCH, HIDDEN, hidden);
        multiply(BATCH, HIDDEN, OUTPUTS, error, hidden, second);
        float loss = 0;
        for (int i = 0; i < BATCH; i++)
            for (int j = 0; j < OUTPUTS; j++) {
                error[i][j] -= input[i][j] * input[i][j + 1] + input[i][3 * j];
                loss += error[i][j] * error[i][j];
            }
        propagate(HIDDEN, OUTPUTS, back, hidden, second, error);
        descend(HIDDEN, OUTPUTS, second, hidden, error, 0.003f);
        descend(INPUTS, HIDDEN, first, input, back, 0.003f);
        if (step % 300 == 0)
            printf("step %d: loss %.5f\n", step, loss / BATCH);
    }
    return 0;
}

/* Four ways to sort the same integers. */
#include <stdio.h>
#include <string.h>

#include "random.h"

enum { N = 1000000 };

static unsigned scratch[N];

static void insertion_sort(unsigned *a, int n, int gap) {
    for (int i = gap; i < n; i++) {
        unsigned value = a[i];
        int j = i;
        for (; j >= gap && a[j - gap] > value; j -= gap)
            a[j] = a[j - gap];
        a[j] = value;
    }
}

static void shell_sort(unsigned *a, int n) {
    for (int gap = n / 3; gap > 1; gap = gap * 5 / 11)
        insertion_sort(a, n, gap);
    insertion_sort(a, n, 1);
}

static void merge_sort(unsigned *a, int n) {
    if (n <= 12) {
        insertion_sort(a, n, 1);
        return;
    }
    int half = n / 2, i = 0, j = half, k = 0;
    merge_sort(a, half);
    merge_sort(a + half, n - half);
    while (i < half && j < n)
        scratch[k++] = a[i] <= a[j] ? a[i++] : a[j++];
    while (i < half)
        scratch[k++] = a[i++];
    for (i = 0; i < k; i++)
        a[i] = scratch[i];
}

static void sift_down(unsigned *a, int root, int n) {
    unsigned value = a[root];
    for (int child; (child = 2 * root + 1) < n; root = child) {
        if (child + 1 < n && a[child + 1] > a[child])
            child++;
        if (a[child] <= value)
            break;
        a[root] = a[child];
    }
    a[root] = value;
}

static void heap_sort(unsigned *a, int n) {
    for (int i = n / 2 - 1; i >= 0; i--)
        sift_down(a, i, n);
    while (--n > 0) {
        unsigned top = a[0];
        a[0] = a[n];
        a[n] = top;
        sift_down(a, 0, n);
    }
}

static void radix_sort(unsigned *a, int n) {
    for (int shift = 0; shift < 32; shift += 8) {
        int start[257] = {0};
        for (int i = 0; i < n; i++)
            start[(a[i] >> shift & 255) + 1]++;
        for (int digit = 0; digit < 256; digit++)
            start[digit + 1] += start[digit];
        for (int i = 0; i < n; i++)
            scratch[start[a[i] >> shift & 255]++] = a[i];
        memcpy(a, scratch, n * sizeof *a);
    }
}

int main(void) {
    static const struct {
        const char *name;
        void (*sort)(unsigned *, int);
    } methods[] = {{"shell", shell_sort}, {"merge", merge_sort}, {"heap", heap_sort}, {"radix", radix_sort}};
    static unsigned original[N], a[N];
    for (int i = 0; i < N; i++)
        original[i] = random_bits();
    for (int m = 0; m < 4; m++) {
        memcpy(a, original, sizeof a);
        methods[m].sort(a, N);
        unsigned checksum = 0, misplaced = 0;
        for (int i = 1; i < N; i++) {
            checksum = checksum * 33 + a[i];
            misplaced += a[i - 1] > a[i];
        }
        printf("%s: checksum %u, %u misplaced\n", methods[m].name, checksum, misplaced);
    }
    return 0;
}

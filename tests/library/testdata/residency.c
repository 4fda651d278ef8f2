/* Memory that a program does not touch must not become resident, however it was allocated. */
#include "random.h"
#include "isolated.h"

enum { KB = 1 << 10, MB = 1 << 20 };

static char *volatile blocks[20000];
static long baseline;

static long resident(void) {
    long pages = 0;
    FILE *file = fopen("/proc/self/statm", "r");
    fscanf(file, "%*d %ld", &pages);
    fclose(file);
    return pages * getpagesize();
}

/* Each block may cost two pages besides: one that is touched, and one for a header. */
static void expect_at_most(long megabytes, long block_count) {
    long taken = resident() - baseline - 2 * block_count * getpagesize();
    printf(" %ld MB of %ld", taken / MB, megabytes);
    if (taken > megabytes * MB)
        exit(1);
}

static void touch(volatile char *block, size_t size, size_t stride) {
    for (size_t i = 0; i < size; i += stride)
        block[i] = 1;
}

static void untouched(void) {
    for (size_t size = 40 * KB; size <= 80 * MB; size *= 5) {
        int count = 600 * MB / size;
        baseline = resident();
        for (int i = 0; i < count; i++)
            blocks[i] = i % 3 == 0 ? malloc(size) : i % 3 == 1 ? calloc(size, 1) : aligned_alloc(4096, size);
        expect_at_most(4, count);
    }
}

static void one_byte_each(void) {
    for (int i = 0; i < 300; i++)
        (blocks[i] = malloc(3 * MB))[i * 9973] = 1;
    expect_at_most(40, 300);
}

static void one_vast_block(void) {
    touch(calloc(800, MB), 800 * MB, MB);
    expect_at_most(40, 400);
}

static void read_but_not_written(void) {
    int sum = 0;
    for (int i = 0; i < 60; i++) {
        volatile char *block = calloc(3, MB);
        for (int j = 0; j < 3 * MB; j += 4 * KB)
            sum += block[j];
        block[MB] = 1;
    }
    printf(" %d", sum);
    expect_at_most(40, 60);
}

static void sparse_after_dense(void) {
    for (size_t size = 300 * KB; size <= 3 * MB; size *= 10) {
        baseline = resident();
        for (int i = 0; i < 24 * MB / size; i++)
            touch(malloc(size), size, 4 * KB);
        for (int i = 0; i < 300; i++)
            touch(malloc(size), size, size);
        expect_at_most(24 + 40, 300);
    }
}

static void sparse_among_dense(void) {
    for (int i = 0; i < 200; i++)
        touch(malloc(3 * MB), 3 * MB, i % 10 == 0 ? 4 * KB : 3 * MB);
    expect_at_most(60 + 40, 200);
}

static void grown(void) {
    for (size_t size = 200 * KB; size < 12 * MB; size += size / 2)
        for (int i = 0; i < 100; i++)
            (blocks[i] = realloc(blocks[i], size))[size - 1] = 1;
    expect_at_most(40, 1100);
}

static void cleared_again(void) {
    for (int i = 0; i < 400; i++)
        blocks[i] = malloc(i % 20 ? MB : 5 * MB);
    for (int i = 0; i < 400; i += 2)
        free(blocks[i]);
    for (int i = 0; i < 400; i += 2)
        blocks[i] = calloc(i % 20 ? MB : 5 * MB, 1);
    expect_at_most(8, 400);
}

int main(void) {
    baseline = resident();
    ISOLATED(untouched);
    ISOLATED(one_byte_each);
    ISOLATED(one_vast_block);
    ISOLATED(read_but_not_written);
    ISOLATED(sparse_after_dense);
    ISOLATED(sparse_among_dense);
    ISOLATED(grown);
    ISOLATED(cleared_again);
}

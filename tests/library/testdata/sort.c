/* qsort and bsearch, on elements of many sizes and with keys in many orders. */
#include "random.h"
#include <sys/resource.h>

static int by_first_byte(const void *a, const void *b) { return *(const unsigned char *)a - *(const unsigned char *)b; }
static int by_all_bytes(const void *a, const void *b, void *size) { return memcmp(a, b, *(size_t *)size); }

static int by_value(const void *a, const void *b) {
    return (*(const int *)a > *(const int *)b) - (*(const int *)a < *(const int *)b);
}

static void random_case(void) {
    static const size_t sizes[] = {1, 2, 3, 4, 4, 8, 8, 12, 16, 24, 33, 64, 65, 200};
    size_t size = PICK(sizes), count = below(below(10) ? 40 : 1000), misalignment = below(2);
    unsigned char *block = malloc(count * size + 1), *array = block + misalignment;
    int order = below(4);
    for (size_t i = 0; i < count * size; i++)
        array[i] = i % size || order == 0 ? random_word() : order == 1 ? below(3) : order == 2 ? i / size : ~(i / size);

    qsort(array, count, size, by_first_byte);
    unsigned char key = random_word(), *found = bsearch(&key, array, count, size, by_first_byte);
    printf("%zu of %zu: %d", count, size, found ? *found : -1);
    unsigned keys = 0;
    for (size_t i = 0; i < count; i++)
        keys = keys * 31 + array[i * size];
    qsort_r(array, count, size, by_all_bytes, &size);
    printf(" %x %x\n", keys, checksum(array, count * size));
    free(block);
}

/* Only some versions of glibc are stable, so this reports only what is wrong. */
static void check_stability(void) {
#ifndef __GLIBC__
    unsigned char pairs[250][2];
    for (int i = 0; i < COUNT(pairs); i++)
        pairs[i][0] = i * 7 % 5, pairs[i][1] = i;
    qsort(pairs, COUNT(pairs), sizeof *pairs, by_first_byte);
    for (int i = 1; i < COUNT(pairs); i++)
        if (memcmp(pairs[i - 1], pairs[i], sizeof *pairs) >= 0)
            printf("equal elements changed places at %d\n", i);
#endif
}

static void sort_without_memory(void) {
    static int array[600000];
    for (int i = 0; i < COUNT(array); i++)
        array[i] = random_word();
    struct rlimit limit;
    getrlimit(RLIMIT_AS, &limit);
    setrlimit(RLIMIT_AS, &(struct rlimit){0, limit.rlim_max});
    qsort(array, COUNT(array), sizeof *array, by_value);
    setrlimit(RLIMIT_AS, &limit);
    printf("%x\n", checksum(array, sizeof array));
}

int main(int argc, char **argv) {
    start(argc, argv);
    REPEAT(1500) random_case();
    check_stability();
    sort_without_memory();
}

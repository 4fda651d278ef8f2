/*
 * C11 7.22.5: searching and sorting.
 *
 * qsort is a top-down merge sort. It is stable, as glibc's is, and makes the same comparisons,
 * so even programs that depend on the order of equal elements print the same.
 */
#define _GNU_SOURCE
#include <base.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* Both ABIs let a function of two arguments be called with a third, so this serves qsort too. */
typedef int comparison(const void *, const void *, void *);

struct sorting {
    comparison *compare;
    void *context;
    size_t size;
    char *scratch;
};

enum { LARGEST_MOVED_DIRECTLY = 64 };

typedef void sorter(const struct sorting *, char *base, size_t count);

ALWAYS_INLINE void copy_element(char *to, const char *from, size_t size) {
    if (size == 4) {
        store32(to, load32(from));
    } else if (size % 8 == 0) {
        for (size_t i = 0; i < size; i += 8)
            store64(to + i, load64(from + i));
    } else {
        memcpy(to, from, size);
    }
}

/*
 * The body of every sorter; the constant arguments specialise it. The merge chooses by arithmetic,
 * because a branch on the comparison is mispredicted half the time.
 */
ALWAYS_INLINE void merge_sort(const struct sorting *sorting, char *base, size_t count, size_t size,
                              bool is_indirect, sorter *sort_half) {
    size_t half = count / 2;
    char *middle = base + half * size, *end = base + count * size;
    if (half > 1)
        sort_half(sorting, base, half);
    if (count - half > 1)
        sort_half(sorting, middle, count - half);

    char *left = base, *right = middle, *out = sorting->scratch;
    do {
        int order = is_indirect ? sorting->compare(*(void **)left, *(void **)right, sorting->context)
                                : sorting->compare(left, right, sorting->context);
        size_t takes_right = -(size_t)(order > 0);
        copy_element(out, left + ((right - left) & takes_right), size);
        out += size;
        right += size & takes_right;
        left += size & ~takes_right;
    } while ((left < middle) & (right < end));

    /* What remains on the right is in its place already. */
    for (; left < middle; left += size, out += size)
        copy_element(out, left, size);
    memcpy(base, sorting->scratch, out - sorting->scratch);
}

static void sort_by_4(const struct sorting *sorting, char *base, size_t count) {
    merge_sort(sorting, base, count, 4, false, sort_by_4);
}

static void sort_by_8(const struct sorting *sorting, char *base, size_t count) {
    merge_sort(sorting, base, count, 8, false, sort_by_8);
}

static void sort_by_size(const struct sorting *sorting, char *base, size_t count) {
    merge_sort(sorting, base, count, sorting->size, false, sort_by_size);
}

static void sort_pointers(const struct sorting *sorting, char *base, size_t count) {
    merge_sort(sorting, base, count, sizeof(char *), true, sort_pointers);
}

/* Sorts pointers to large elements, and then moves each element once, a cycle at a time. */
static void sort_indirectly(struct sorting *sorting, char *base, size_t count) {
    size_t size = sorting->size;
    char **sources = (char **)sorting->scratch;
    sorting->scratch += count * sizeof *sources;
    for (size_t i = 0; i < count; i++)
        sources[i] = base + i * size;
    sort_pointers(sorting, (char *)sources, count);

    for (size_t i = 0; i < count; i++) {
        char *first = base + i * size, *hole = first, **source = &sources[i];
        if (*source == first)
            continue;
        memcpy(sorting->scratch, first, size);
        while (*source != first) {
            char *next = *source;
            *source = memcpy(hole, next, size);
            hole = next;
            source = &sources[(next - base) / size];
        }
        *source = memcpy(hole, sorting->scratch, size);
    }
}

static void swap(char *a, char *b, size_t size) {
    for (size_t i = 0; i < size; i++) {
        char kept = a[i];
        a[i] = b[i];
        b[i] = kept;
    }
}

static void sift_down(const struct sorting *sorting, char *base, size_t parent, size_t count) {
    size_t size = sorting->size;
    for (size_t child; (child = 2 * parent + 1) < count; parent = child) {
        if (child + 1 < count &&
            sorting->compare(base + child * size, base + (child + 1) * size, sorting->context) <= 0)
            child++;
        if (sorting->compare(base + child * size, base + parent * size, sorting->context) <= 0)
            break;
        swap(base + parent * size, base + child * size, size);
    }
}

/* For when there is no memory to merge in. */
static void heap_sort(const struct sorting *sorting, char *base, size_t count) {
    for (size_t parent = count / 2; parent-- > 0;)
        sift_down(sorting, base, parent, count);
    while (--count > 0) {
        swap(base, base + count * sorting->size, sorting->size);
        sift_down(sorting, base, 0, count);
    }
}

static void sort(char *base, size_t count, size_t size, comparison *compare, void *context) {
    if (count < 2 || size == 0)
        return;
    bool is_indirect = size > LARGEST_MOVED_DIRECTLY;
    size_t needed = is_indirect ? 2 * count * sizeof(char *) + size : count * size;
    uint64 on_stack[128];
    int saved_errno = errno;
    char *allocated = needed > sizeof on_stack ? malloc(needed) : NULL;
    errno = saved_errno;
    struct sorting sorting = {compare, context, size, needed > sizeof on_stack ? allocated : (char *)on_stack};

    if (!sorting.scratch)
        heap_sort(&sorting, base, count);
    else if (is_indirect)
        sort_indirectly(&sorting, base, count);
    else if (size == 4)
        sort_by_4(&sorting, base, count);
    else if (size == 8)
        sort_by_8(&sorting, base, count);
    else
        sort_by_size(&sorting, base, count);
    free(allocated);
}

void qsort(void *base, size_t count, size_t size, int (*compare)(const void *, const void *)) {
    sort(base, count, size, (comparison *)(void (*)(void))compare, NULL);
}

void qsort_r(void *base, size_t count, size_t size, comparison *compare, void *context) {
    sort(base, count, size, compare, context);
}

void *bsearch(const void *key, const void *base, size_t count, size_t size,
              int (*compare)(const void *, const void *)) {
    for (size_t low = 0, high = count; low < high;) {
        size_t middle = (low + high) / 2;
        char *element = (char *)base + middle * size;
        int order = compare(key, element);
        if (order == 0)
            return element;
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return NULL;
}

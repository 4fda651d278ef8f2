/*
 * Clearing and copying for calloc and realloc. A page that the program never touched reads as zeros
 * without becoming resident, and these functions keep it so.
 */
#include <chunks.h>
#include <heap.h>
#include <string.h>

enum { LEAST_SPARSE = 8 * SMALLEST_PAGE };

static bool is_zero(const char *start, size_t size) {
    static const char zeros[SMALLEST_PAGE];
    return memcmp(start, zeros, size) == 0;
}

NOINLINE void __clear_sparsely(char *block, size_t size) {
    if (size < LEAST_SPARSE) {
        memset(block, 0, size);
        return;
    }
    for (size_t part; size > 0; block += part, size -= part) {
        part = smaller(size, rest_of_page(block));
        if (!is_zero(block, part))
            memset(block, 0, part);
    }
}

NOINLINE void __copy_sparsely(char *to, const char *from, size_t size) {
    if (size < LEAST_SPARSE) {
        memcpy(to, from, size);
        return;
    }
    while (size > 0) {
        size_t part = smaller(size, ((uint64)to + size - 1) % SMALLEST_PAGE + 1);
        size -= part;
        if (!is_zero(from + size, part) || !is_zero(to + size, part))
            memcpy(to + size, from + size, part);
    }
}

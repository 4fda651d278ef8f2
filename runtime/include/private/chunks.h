/*
 * Looking at a chunk of 16 bytes at once. A test returns marks: bit i is set if byte i passes.
 * A function may read past the end of a string, but never into a page that the string does not reach.
 */
#ifndef _PRIVATE_CHUNKS_H
#define _PRIVATE_CHUNKS_H

#include <base.h>

enum { CHUNK = 16, WHOLE_CHUNK = (1 << CHUNK) - 1, SMALLEST_PAGE = 4096 };

static inline uint32 occurrences(const void *chunk, int c) { return __builtin_match_byte(chunk, c); }
static inline uint32 agreements(const void *a, const void *b) { return __builtin_match_bytes(a, b); }
static inline size_t first_marked(uint32 marks) { return (uint32)__builtin_ctz(marks); }
static inline size_t last_marked(uint32 marks) { return 31 - (uint32)__builtin_clz(marks); }

/* The number of bytes that can be read from a valid address without any risk of a fault. */
static inline size_t rest_of_page(const void *address) { return SMALLEST_PAGE - (uint64)address % SMALLEST_PAGE; }

static inline bool is_within_page(const void *address, size_t size) {
    return (uint64)address % SMALLEST_PAGE <= SMALLEST_PAGE - size;
}

ALWAYS_INLINE uint32 stops(const char *chunk, int c, bool at_end_too) {
    return occurrences(chunk, c) | (at_end_too ? occurrences(chunk, 0) : 0);
}

#define UNLIMITED (~0UL)

/*
 * Returns the offset of the first byte that is c or, with at_end_too, zero. If none is among the
 * first limit bytes, of which there is at least one, it returns limit or more.
 */
ALWAYS_INLINE size_t find_byte(const char *start, int c, bool at_end_too, size_t limit) {
    size_t misalignment = (uint64)start % CHUNK, i = CHUNK - misalignment;
    uint32 marks;
    if (LIKELY(is_within_page(start, 2 * CHUNK))) {
        marks = stops(start, c, at_end_too) | stops(start + CHUNK, c, at_end_too) << CHUNK;
        i += CHUNK;
    } else {
        marks = stops(start - misalignment, c, at_end_too) >> misalignment;
    }
    if (LIKELY(marks))
        return first_marked(marks);

    for (; i < limit; i += CHUNK) {
        if ((uint64)(start + i) % (4 * CHUNK) == 0) {
            while (!(stops(start + i, c, at_end_too) | stops(start + i + CHUNK, c, at_end_too) |
                     stops(start + i + 2 * CHUNK, c, at_end_too) | stops(start + i + 3 * CHUNK, c, at_end_too)))
                if ((i += 4 * CHUNK) >= limit)
                    return i;
        }
        if ((marks = stops(start + i, c, at_end_too)))
            return i + first_marked(marks);
    }
    return i;
}

#endif

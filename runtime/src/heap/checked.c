/*
 * The hardened heap's record of the blocks that the program holds, by which free and realloc know
 * every other pointer for a fault. It lies apart from the blocks, so what they contain does not matter.
 */
#if CHECKED_HEAP
#include <heap.h>
#include <kernel.h>
#include <stdlib.h>
#include <string.h>

enum { PLACES = (1UL << 48) / SEGMENT_SIZE };

/* A bit for each place at which a segment may start, set if its header can be read. Few pages of this are ever touched. */
static uint64 known[PLACES / 64];

static inline uint64 mask_of(size_t bit) { return 1UL << bit % 64; }

static inline bool is_set(const uint64 *bits, size_t bit) {
    return __atomic_load_n(&bits[bit / 64], __ATOMIC_RELAXED) & mask_of(bit);
}

/* Inverts a bit, and says whether it was set. */
static inline bool invert(uint64 *bits, size_t bit) {
#if THREADED
    if (__has_threads)
        return __atomic_fetch_xor(&bits[bit / 64], mask_of(bit), __ATOMIC_RELAXED) & mask_of(bit);
#endif
    return !((bits[bit / 64] ^= mask_of(bit)) & mask_of(bit));
}

static inline size_t place_of(const struct segment *segment) { return (uint64)segment / SEGMENT_SIZE; }
static inline size_t granule_of(const void *block) { return offset_of(block) / GRANULE - 1; }

static NOINLINE void adopt_segment(const struct segment *segment) {
    HOLD(HEAP_LOCK);
    if (!is_set(known, place_of(segment)))
        invert(known, place_of(segment));
}

void __disown_segment(const struct segment *segment) {
    if (is_set(known, place_of(segment)))
        invert(known, place_of(segment));
}

_Noreturn static NOINLINE void stop(const char *function, const char *fault) {
    char line[80];
    strcat(strcat(strcpy(line, function), "(): "), fault);
    __builtin_syscall(SYS_write, 2, line, strlen(line));
    abort();
}

void *__hand_out(void *block) {
    if (!block)
        return NULL;
    struct segment *segment = segment_of(block);
    if (UNLIKELY(!is_set(known, place_of(segment))))
        adopt_segment(segment);
    if (UNLIKELY(invert(segment->held, granule_of(block))))
        stop("malloc", "a block was written to after it was freed\n");
    return block;
}

void __take_back(void *block, const char *function) {
    struct segment *segment = segment_of(block);
    if (UNLIKELY((uint64)block % GRANULE || place_of(segment) >= PLACES || !is_set(known, place_of(segment)) ||
                 !invert(segment->held, granule_of(block))))
        stop(function, "double free or invalid pointer\n");
}
#endif

/*
 * Medium blocks, cut to measure. A segment is a row of chunks, each a header and a block. The header
 * gives the chunk's size and that of the one before, so a freed chunk merges with free neighbours at
 * once (Knuth's boundary tags). Free chunks are listed in bins, four to each doubling of size.
 */
#include <heap.h>
#include <string.h>

struct chunk {
    uint32 size, size_before; /* multiples of CACHE_LINE; the first chunk has 0 before it */
    uint64 is_free;
    struct chunk *next, *previous; /* in its bin. The block starts here, at a cache line. */
};

enum {
    HEADER_SIZE = offsetof(struct chunk, next),
    LEAST_BINNED_LOG2 = 13,
    BIN_COUNT = 1 + 4 * 9,
    MOST_TRIES = 8, /* among chunks that may be too small, while the heap can grow instead */
    CACHE_WAY = 4096,
};

static struct chunk *bins[BIN_COUNT];
static uint64 bins_in_use;

static struct chunk *chunk_of(const void *block) { return (struct chunk *)((char *)block - HEADER_SIZE); }
static struct chunk *chunk_at(struct chunk *chunk, long distance) { return (struct chunk *)((char *)chunk + distance); }

/* The last chunk ends HEADER_SIZE bytes before its segment does. */
static struct chunk *chunk_after(struct chunk *chunk) {
    bool is_last = offset_of(chunk) + chunk->size + HEADER_SIZE == segment_of(chunk)->length;
    return is_last ? NULL : chunk_at(chunk, chunk->size);
}

/*
 * An odd number of cache lines, so that blocks of one size start in all the sets of the cache.
 * Where it costs little, neighbours are also far apart there: by the golden ratio of a way.
 */
static size_t chunk_size_for(size_t size) {
    const size_t golden = 39 * CACHE_LINE;
    size += HEADER_SIZE;
    if (size < 32 * CACHE_WAY)
        return align_up(size, CACHE_LINE) | CACHE_LINE;
    return align_up(size - golden, CACHE_WAY) + golden;
}

static size_t bin_for(size_t size) {
    int log2 = 63 - __builtin_clzl(size);
    return log2 < LEAST_BINNED_LOG2 ? 0 : 1 + 4 * (log2 - LEAST_BINNED_LOG2) + (size >> (log2 - 2) & 3);
}

static void add_to_bin(struct chunk *chunk) {
    size_t bin = bin_for(chunk->size);
    chunk->is_free = true;
    chunk->previous = NULL;
    chunk->next = bins[bin];
    if (chunk->next)
        chunk->next->previous = chunk;
    bins[bin] = chunk;
    bins_in_use |= 1UL << bin;
}

static struct chunk *take_from_bin(struct chunk *chunk) {
    size_t bin = bin_for(chunk->size);
    chunk->is_free = false;
    if (chunk->next)
        chunk->next->previous = chunk->previous;
    if (chunk->previous)
        chunk->previous->next = chunk->next;
    else if (!(bins[bin] = chunk->next))
        bins_in_use &= ~(1UL << bin);
    return chunk;
}

static void set_size(struct chunk *chunk, size_t size) {
    chunk->size = size;
    struct chunk *after = chunk_after(chunk);
    if (after)
        after->size_before = size;
}

/* Cuts a chunk in two, and returns the second part. */
static struct chunk *split(struct chunk *chunk, size_t size) {
    struct chunk *rest = chunk_at(chunk, size);
    rest->size_before = size;
    rest->is_free = false;
    set_size(rest, chunk->size - size);
    chunk->size = size;
    return rest;
}

/* Frees what a chunk has beyond size, and returns its block. The chunk after it must not be free. */
static NOINLINE void *cut_to(struct chunk *chunk, size_t size) {
    if (chunk->size > size)
        add_to_bin(split(chunk, size));
    struct segment *segment = segment_of(chunk);
    segment->used = larger(segment->used, offset_of(chunk) + size + sizeof *chunk);
    return (char *)chunk + HEADER_SIZE;
}

static NOINLINE struct chunk *find_free(size_t size, size_t tries) {
    size_t bin = bin_for(size);
    for (struct chunk *chunk = bins[bin]; chunk && tries > 0; chunk = chunk->next, tries--)
        if (chunk->size >= size)
            return take_from_bin(chunk);
    uint64 larger_bins = bins_in_use & ~1UL << bin;
    return larger_bins ? take_from_bin(bins[__builtin_ctzl(larger_bins)]) : NULL;
}

/* Returns the one chunk of a new segment. That has little left over if the program goes on asking for this size. */
static NOINLINE struct chunk *add_segment(size_t size) {
    size_t start = align_up(sizeof(struct segment) + HEADER_SIZE, CACHE_LINE) + __stagger(CACHE_WAY, CACHE_LINE);
    size_t least_length = align_up(start + size, PAGE_SIZE);
    size_t left_over = (SEGMENT_SIZE - start) % size;
    size_t length = left_over < SEGMENT_SIZE / 16 ? SEGMENT_SIZE : align_up(SEGMENT_SIZE - left_over, PAGE_SIZE);
    struct segment *segment = __reuse_segment(least_length, SEGMENT_SIZE);
    if (!segment && !(segment = __map_for_medium(least_length, length)))
        return NULL;
    memset(segment->holds, HOLDS_MEDIUM, sizeof segment->holds);
    struct chunk *chunk = chunk_of((char *)segment + start);
    *chunk = (struct chunk){.size = segment->length - start};
    segment->used = larger(segment->used, offset_of(chunk) + sizeof *chunk);
    return chunk;
}

void *__take_medium(size_t size, size_t alignment, bool zeroed) {
    size_t chunk_size = chunk_size_for(size), needed = chunk_size + (alignment > CACHE_LINE ? alignment : 0);
    struct chunk *chunk = find_free(needed, MOST_TRIES);
    if (!chunk && !(chunk = add_segment(needed)) && !(chunk = find_free(needed, ~0UL)))
        return NULL;
    size_t misalignment = -((uint64)chunk + HEADER_SIZE) & (alignment - 1);
    if (misalignment > 0) {
        struct chunk *skipped = chunk;
        chunk = split(skipped, misalignment);
        add_to_bin(skipped);
    }
    size_t used = segment_of(chunk)->used;
    char *block = cut_to(chunk, chunk_size);
    if (zeroed && used > offset_of(block))
        __clear_sparsely(block, smaller(size, used - offset_of(block)));
    return block;
}

static void absorb_free_after(struct chunk *chunk) {
    struct chunk *after = chunk_after(chunk);
    if (after && after->is_free)
        set_size(chunk, chunk->size + take_from_bin(after)->size);
}

void *__resize_medium(void *block, size_t size) {
    struct chunk *chunk = chunk_of(block), *after = chunk_after(chunk);
    size = chunk_size_for(size);
    if (size > chunk->size + (after && after->is_free ? after->size : 0))
        return NULL;
    absorb_free_after(chunk);
    return cut_to(chunk, size);
}

void __release_medium(void *block) {
    struct chunk *chunk = chunk_of(block), *before = chunk_at(chunk, -(long)chunk->size_before);
    absorb_free_after(chunk);
    if (before->is_free) {
        set_size(before, take_from_bin(before)->size + chunk->size);
        chunk = before;
    }
    if (chunk->size_before == 0 && !chunk_after(chunk))
        __release_segment(segment_of(chunk));
    else
        add_to_bin(chunk);
}

size_t __medium_capacity(const void *block) { return chunk_of(block)->size - HEADER_SIZE; }

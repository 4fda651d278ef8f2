/*
 * The heap's memory, as the allocator's two layers share it.
 *
 * Memory comes from the kernel in mappings aligned to SEGMENT_SIZE, each with a header in front,
 * so the header that describes a block is found by rounding its address down, and blocks need
 * none of their own. A mapping is either one huge block, or a segment of 64 pages. The first page
 * holds the header; each other page is free, cut into small blocks of one size class, or part of
 * a run of pages that is one large block.
 */
#ifndef _PRIVATE_HEAP_H
#define _PRIVATE_HEAP_H

#include <base.h>

enum {
    CACHE_LINE = 64,
    PAGE_SIZE = 1 << 16,
    PAGES_PER_SEGMENT = 64,
    SEGMENT_SIZE = PAGE_SIZE * PAGES_PER_SEGMENT,
    LARGEST_RUN = SEGMENT_SIZE / 2,
};

/* What a page holds, if not the small blocks of the size class with that number. */
enum { HOLDS_RUN = 254, HOLDS_HUGE_BLOCK = 255 };

struct free_block {
    struct free_block *next;
};

struct page {
    uint32 run_length; /* in pages, for the first page of a run */

    /* Used only while free blocks are being sorted by page. */
    uint32 free_count;
    struct free_block *first_free, *last_free;
    struct page *next_seen;
};

struct segment {
    byte holds[PAGES_PER_SEGMENT];
    size_t length;     /* of the mapping */
    uint64 free_pages; /* one bit for each */
    struct segment *next, *previous;
    struct page pages[PAGES_PER_SEGMENT];
};

/* A block never starts at its header, but a very strictly aligned one starts a whole segment later. */
static inline struct segment *segment_of(const void *block) {
    return (struct segment *)(((uint64)block - 1) & -(uint64)SEGMENT_SIZE);
}

static inline size_t page_index(const void *block) { return (uint64)block / PAGE_SIZE % PAGES_PER_SEGMENT; }
static inline struct page *page_of(const void *block) { return &segment_of(block)->pages[page_index(block)]; }

/* Returns count adjacent pages, the first marked as holding holds, or null. */
void *__take_pages(size_t count, int holds);

/* Takes any address in the first of the pages. */
void __release_pages(void *first);

/* Returns an offset below both room and PAGE_SIZE, aligned as asked and to a cache line, and each time another. */
size_t __stagger(size_t room, size_t alignment);

/* Returns a block with a mapping of its own, or null. */
void *__take_huge_block(size_t size, size_t alignment, bool zeroed);
void *__resize_huge_block(void *block, size_t size);
void __release_huge_block(void *block);

/* Releases every page whose small blocks are all free. */
void __release_empty_pages(void);

#endif

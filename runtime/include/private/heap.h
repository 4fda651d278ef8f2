/*
 * The heap's memory, as the parts of the allocator share it.
 *
 * Memory comes from the kernel in segments: mappings aligned to SEGMENT_SIZE, each with a header
 * in front, so the header that describes a block is found by rounding its address down.
 *
 *     a block that is    lies in                                           and is managed by
 *     small              a page of 64 KB, among blocks of its size class   malloc.c, pages.c
 *     medium             a segment that is cut to measure                  medium.c
 *     large              a segment of its own, of any length               large.c
 *
 * segments.c gets segments from the kernel, and huge_pages.c decides which get pages of 2 MB.
 *
 * With threads, HEAP_LOCK guards all of this, and threads/heap_cache.c keeps small blocks near each thread.
 * With CHECKED_HEAP, checked.c records which blocks the program holds.
 */
#ifndef _PRIVATE_HEAP_H
#define _PRIVATE_HEAP_H

#include <base.h>
#include <locks.h>

enum {
    GRANULE = 16, /* every block starts at a multiple of this */
    CLASS_COUNT = 83,
    CACHE_LINE = 64,
    PAGE_SIZE = 1 << 16,
    PAGES_PER_SEGMENT = 64,
    SEGMENT_SIZE = PAGE_SIZE * PAGES_PER_SEGMENT,
    LARGEST_MEDIUM = SEGMENT_SIZE / 2,
};

/* What a page holds, if not the small blocks of the size class with that number. */
enum { HOLDS_MEDIUM = 254, HOLDS_LARGE = 255 };

struct free_block {
    struct free_block *next;
};

/* Used only while free small blocks are being sorted by page. */
struct page {
    uint32 free_count;
    struct free_block *first_free, *last_free;
    struct page *next_seen;
};

struct segment {
    byte holds[PAGES_PER_SEGMENT];
    size_t length;     /* a multiple of PAGE_SIZE */
    size_t used;       /* from this offset on, memory is still as the kernel gave it */
    uint64 free_pages; /* for small blocks: one bit for each */
    struct segment *next, *previous;
    struct page pages[PAGES_PER_SEGMENT];
#if CHECKED_HEAP
    uint64 held[SEGMENT_SIZE / GRANULE / 64]; /* a bit for each address at which a block may start */
#endif
};

/* A block never starts at its header, but a very strictly aligned one starts a whole segment later. */
static inline struct segment *segment_of(const void *block) {
    return (struct segment *)(((uint64)block - 1) & -(uint64)SEGMENT_SIZE);
}

static inline size_t offset_of(const void *block) { return ((uint64)block - 1) % SEGMENT_SIZE + 1; }
static inline size_t page_index(const void *block) { return (uint64)block / PAGE_SIZE % PAGES_PER_SEGMENT; }
static inline struct page *page_of(const void *block) { return &segment_of(block)->pages[page_index(block)]; }

static inline void add_to_list(struct segment **list, struct segment *segment) {
    segment->previous = NULL;
    segment->next = *list;
    if (segment->next)
        segment->next->previous = segment;
    *list = segment;
}

static inline void remove_from_list(struct segment **list, struct segment *segment) {
    if (segment->next)
        segment->next->previous = segment->previous;
    *(segment->previous ? &segment->previous->next : list) = segment->next;
}

/* Returns an offset below both room and PAGE_SIZE, aligned as asked and to a cache line, and each time another. */
size_t __stagger(size_t room, size_t alignment);

/* All that return memory return null if there is none, and leave errno alone. */

/* malloc.c: releases every page whose small blocks are all free. */
void __release_empty_pages(void);

#if THREADED
/* malloc.c: the lists that all threads share. The caller holds the lock. */
void *__take_shared(size_t class), __release_shared(void *block, size_t class);
size_t __class_size(size_t class);

/* threads/heap_cache.c */
void *__take_cached(size_t class), __release_cached(void *block, size_t class);
#endif

/* checked.c */
#if CHECKED_HEAP
/* Returns its argument, which may be null. */
void *__hand_out(void *block);
/* Stops the program unless it holds the block. */
void __take_back(void *block, const char *function);
/* Must be told before a segment is unmapped or moved. */
void __disown_segment(const struct segment *);
#else
#define __hand_out(block) (block)
#define __take_back(block, function) ((void)0)
#define __disown_segment(segment) ((void)0)
#endif

/* pages.c */
void *__take_page(int size_class);
void __release_page(void *within);
/* Counts bytes that the heap is about to grow by, and releases empty pages if that is due. */
void __sweep_if_due(size_t growth);

/* medium.c and large.c. Resizing keeps the contents, and fails where a new block might still be had. */
void *__take_medium(size_t size, size_t alignment, bool zeroed);
void *__take_large(size_t size, size_t alignment, bool zeroed);
void *__resize_medium(void *block, size_t size), *__resize_large(void *block, size_t size);
void __release_medium(void *block), __release_large(void *block);
size_t __medium_capacity(const void *block);

/* sparse.c: these do not write to a page of the kernel's that already holds the zeros it should. */
void __clear_sparsely(char *block, size_t size);
/* The blocks may overlap if they are of 32 KB or more, and to lies at least 4 KB above from. */
void __copy_sparsely(char *to, const char *from, size_t size);

/* segments.c */
struct segment *__reuse_segment(size_t least_length, size_t most_length);
/* Settles for a length down to least_length. An alignment above SEGMENT_SIZE applies that many bytes in. */
struct segment *__map_segment(size_t least_length, size_t length, size_t alignment, bool has_huge_pages);
struct segment *__remap_segment(struct segment *, size_t length);
void __release_segment(struct segment *);

/* huge_pages.c */
void __allow_huge_pages(void *start, size_t length, bool are_allowed);
struct segment *__map_for_medium(size_t least_length, size_t length);
/* The block will lie between the offsets start and end. */
struct segment *__map_for_large(size_t start, size_t end, size_t alignment);
struct segment *__grow_for_large(struct segment *, size_t end, size_t length);
/* Must be told before a segment is unmapped. */
void __forget_segment(const struct segment *);

#endif

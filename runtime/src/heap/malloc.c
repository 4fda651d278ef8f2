/*
 * C11 7.22.3: the allocator's upper layer.
 *
 * A small request is rounded up to a size class, and each class has one list of free blocks:
 * malloc pops and free pushes, and neither keeps any count. Only when the heap is about to grow
 * are the lists sorted by page, to find the pages that other classes could use.
 */
#include <errno.h>
#include <heap.h>
#include <malloc.h>
#include <process.h>
#include <string.h>

/* A program may replace these functions, and the rest of the library must then call its own. */
#define REPLACEABLE __attribute__((weak, noinline))

/* Classes go up in steps of 16 bytes to 1 KB, and then in four steps to each doubling. */
enum {
    GRANULE = 16,
    FINE_LIMIT_LOG2 = 10,
    FINE_LIMIT = 1 << FINE_LIMIT_LOG2,
    FIRST_COARSE_CLASS = FINE_LIMIT / GRANULE,
    LARGEST_SMALL = PAGE_SIZE / 2,
    CLASS_COUNT = FIRST_COARSE_CLASS + 5 * 4,
};

static struct free_block *free_lists[CLASS_COUNT];

/* The part of each class's newest page that no block has been cut from yet. */
static struct uncut {
    char *next, *end;
} uncut[CLASS_COUNT];

static size_t class_for(size_t size) {
    if (size <= FINE_LIMIT)
        return size ? (size - 1) / GRANULE : 0;
    int log2 = 63 - __builtin_clzl(size - 1);
    return FIRST_COARSE_CLASS + 4 * (log2 - FINE_LIMIT_LOG2) + ((size - 1) >> (log2 - 2) & 3);
}

static inline size_t class_size(size_t class) {
    if (class < FIRST_COARSE_CLASS)
        return (class + 1) * GRANULE;
    size_t step = class - FIRST_COARSE_CLASS;
    return (5 + step % 4) << (FINE_LIMIT_LOG2 - 2 + step / 4);
}

static void *or_out_of_memory(void *block) {
    if (!block)
        errno = ENOMEM;
    return block;
}

static NOINLINE void *cut_from_new_page(size_t class) {
    size_t size = class_size(class);
    char *page = __take_pages(1, class);
    if (page)
        uncut[class] = (struct uncut){page + size, page + PAGE_SIZE / size * size};
    return or_out_of_memory(page);
}

ALWAYS_INLINE void *take_small(size_t class) {
    struct free_block *block = free_lists[class];
    if (LIKELY(block)) {
        free_lists[class] = block->next;
        return block;
    }
    char *fresh = uncut[class].next;
    if (UNLIKELY(fresh == uncut[class].end))
        return cut_from_new_page(class);
    uncut[class].next = fresh + class_size(class);
    return fresh;
}

static NOINLINE void *take_any(size_t size) {
    if (size <= LARGEST_SMALL)
        return take_small(class_for(size));
    if (size <= LARGEST_RUN)
        return or_out_of_memory(__take_pages(align_up(size, PAGE_SIZE) / PAGE_SIZE, HOLDS_RUN));
    return or_out_of_memory(__take_huge_block(size, GRANULE, false));
}

ALWAYS_INLINE void *take(size_t size) {
    return LIKELY(size - 1 < FINE_LIMIT) ? take_small((size - 1) / GRANULE) : take_any(size);
}

static inline size_t holder_of(const void *block) { return segment_of(block)->holds[page_index(block)]; }

ALWAYS_INLINE void release(void *pointer) {
    size_t holds = holder_of(pointer);
    if (LIKELY(holds < CLASS_COUNT)) {
        struct free_block *block = pointer;
        block->next = free_lists[holds];
        free_lists[holds] = block;
    } else if (holds == HOLDS_RUN) {
        __release_pages(pointer);
    } else {
        __release_huge_block(pointer);
    }
}

static inline size_t capacity_of(const void *block) {
    size_t holds = holder_of(block);
    if (holds < CLASS_COUNT)
        return class_size(holds);
    if (holds == HOLDS_RUN)
        return page_of(block)->run_length * (size_t)PAGE_SIZE;
    const struct segment *mapping = segment_of(block);
    return (const char *)mapping + mapping->length - (const char *)block;
}

/* Moves the blocks of a free list to lists of their pages, and returns those pages. */
static struct page *sort_by_page(struct free_block *block) {
    struct page *seen = NULL;
    while (block) {
        struct free_block *next = block->next;
        struct page *page = page_of(block);
        if (page->free_count++ == 0) {
            page->last_free = block;
            page->next_seen = seen;
            seen = page;
        }
        block->next = page->first_free;
        page->first_free = block;
        block = next;
    }
    return seen;
}

/* The blocks that stay are left grouped by page, which also helps the program's locality. */
void __release_empty_pages(void) {
    for (size_t class = 0; class < CLASS_COUNT; class++) {
        struct page *page = sort_by_page(free_lists[class]);
        free_lists[class] = NULL;
        while (page) {
            struct page *next = page->next_seen;
            bool is_empty = page->free_count == PAGE_SIZE / class_size(class);
            page->free_count = 0;
            if (is_empty) {
                __release_pages((void *)((uint64)page->first_free & -(uint64)PAGE_SIZE));
            } else {
                page->last_free->next = free_lists[class];
                free_lists[class] = page->first_free;
            }
            page = next;
        }
    }
}

REPLACEABLE void *malloc(size_t size) { return take(size); }

REPLACEABLE void free(void *block) {
    if (LIKELY(block))
        release(block);
}

/* Returns count * size, or a size that no request can get if that overflows. */
static inline size_t array_size(size_t count, size_t size) {
    uint128 total = (uint128)count * size;
    return total >> 64 ? ~0UL : (size_t)total;
}

REPLACEABLE void *calloc(size_t count, size_t size) {
    size = array_size(count, size);
    if (size > LARGEST_RUN)
        return or_out_of_memory(__take_huge_block(size, GRANULE, true));
    void *block = take(size);
    return block ? memset(block, 0, size) : NULL;
}

REPLACEABLE void *realloc(void *block, size_t size) {
    if (!block)
        return take(size);
    if (size == 0) {
        release(block);
        return NULL;
    }
    size_t capacity = capacity_of(block);
    if (size <= capacity && size + GRANULE > capacity / 2)
        return block;
    if (size > LARGEST_RUN && holder_of(block) == HOLDS_HUGE_BLOCK)
        return or_out_of_memory(__resize_huge_block(block, size));
    void *moved = take(size);
    if (moved) {
        memcpy(moved, block, smaller(size, capacity));
        release(block);
    }
    return moved;
}

void *reallocarray(void *block, size_t count, size_t size) { return realloc(block, array_size(count, size)); }

REPLACEABLE void *memalign(size_t alignment, size_t size) {
    if (alignment <= GRANULE)
        return take(size);
    if (alignment & (alignment - 1)) {
        errno = EINVAL;
        return NULL;
    }
    if (alignment > PAGE_SIZE || size > LARGEST_RUN)
        return or_out_of_memory(__take_huge_block(size, alignment, false));
    /* The class of a multiple of the alignment is one too, and pages are aligned. */
    return take(size ? align_up(size, alignment) : alignment);
}

REPLACEABLE void *aligned_alloc(size_t alignment, size_t size) { return memalign(alignment, size); }
REPLACEABLE void *valloc(size_t size) { return memalign(__page_size, size); }
REPLACEABLE size_t malloc_usable_size(void *block) { return block ? capacity_of(block) : 0; }

REPLACEABLE int posix_memalign(void **result, size_t alignment, size_t size) {
    if (alignment < sizeof(void *) || alignment & (alignment - 1))
        return EINVAL;
    void *block = memalign(alignment, size);
    if (!block)
        return ENOMEM;
    *result = block;
    return 0;
}

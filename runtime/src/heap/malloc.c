/*
 * C11 7.22.3: the allocator's functions, and its small blocks.
 *
 * A small request is rounded up to a size class, and each class has one list of free blocks:
 * malloc pops and free pushes, and neither keeps any count. Only when the heap is about to grow
 * are the lists sorted by page, to find the pages that other classes could use.
 *
 * Blocks that lie a multiple of 4 KB apart compete for the same few lines of the cache, which makes
 * walking down a matrix of allocated rows several times slower. So no ordinary class has a round
 * size, and the first blocks of pages, and all larger blocks, start at staggered offsets.
 */
#include <errno.h>
#include <heap.h>
#include <malloc.h>
#include <process.h>
#include <string.h>

/* A program may replace these functions, and the rest of the library must then call its own. */
#define REPLACEABLE __attribute__((weak, noinline))

/*
 * Fine classes go up in steps of 16 bytes to 1 KB, and coarse ones in four steps to each doubling.
 * Then come the powers of two, for requests that are aligned more strictly than a cache line.
 */
enum {
    FINE_LIMIT_LOG2 = 10,
    FINE_LIMIT = 1 << FINE_LIMIT_LOG2,
    ROUND_SIZE = 256,
    LARGEST_SMALL = 8192,
    FIRST_COARSE_CLASS = FINE_LIMIT / GRANULE,
    FIRST_ALIGNED_CLASS = FIRST_COARSE_CLASS + 3 * 4,
    LEAST_ALIGNED_LOG2 = 7,
    LEAST_SLACK = 2048, /* what a coarse page leaves unused, to be staggered in */
};

_Static_assert(CLASS_COUNT == FIRST_ALIGNED_CLASS + 7, "the last aligned class has LARGEST_SMALL");

static struct free_block *free_lists[CLASS_COUNT];

/* The part of each class's newest page that no block has been cut from yet. */
static struct uncut {
    char *next, *end;
    size_t size;
} uncut[CLASS_COUNT];

NOINLINE size_t __stagger(size_t room, size_t alignment) {
    static uint32 fraction;
    fraction += 0x9e3779b9; /* the golden ratio, whose multiples spread most evenly */
    return (fraction * smaller(room, PAGE_SIZE) >> 32) & -(size_t)CACHE_LINE & -alignment;
}

static size_t class_for(size_t size) {
    if (size <= FINE_LIMIT)
        return size ? (size - 1) / GRANULE : 0;
    int log2 = 63 - __builtin_clzl(size - 1);
    return FIRST_COARSE_CLASS + 4 * (log2 - FINE_LIMIT_LOG2) + ((size - 1) >> (log2 - 2) & 3);
}

static inline size_t class_size(size_t class) {
    if (class < FIRST_COARSE_CLASS) {
        size_t size = (class + 1) * GRANULE;
        return size % ROUND_SIZE ? size : size + GRANULE;
    }
    if (class >= FIRST_ALIGNED_CLASS)
        return 1UL << (class - FIRST_ALIGNED_CLASS + LEAST_ALIGNED_LOG2);
    size_t step = class - FIRST_COARSE_CLASS;
    return ((5 + step % 4) << (FINE_LIMIT_LOG2 - 2 + step / 4)) + CACHE_LINE;
}

static inline bool is_coarse(size_t class) { return class >= FIRST_COARSE_CLASS && class < FIRST_ALIGNED_CLASS; }

static NOINLINE size_t blocks_per_page(size_t class) {
    return (PAGE_SIZE - (is_coarse(class) ? LEAST_SLACK : 0)) / class_size(class);
}

static void *or_out_of_memory(void *block) {
    if (!block)
        errno = ENOMEM;
    return block;
}

static NOINLINE void *cut_from_new_page(size_t class) {
    size_t size = class_size(class), used = size * blocks_per_page(class);
    char *first = __take_page(class);
    if (first) {
        first += is_coarse(class) ? __stagger(PAGE_SIZE - used, CACHE_LINE) : 0;
        uncut[class] = (struct uncut){first + size, first + used, size};
    }
    return or_out_of_memory(first);
}

ALWAYS_INLINE void *take_listed(size_t class) {
    struct free_block *block = free_lists[class];
    if (LIKELY(block)) {
        free_lists[class] = block->next;
        return block;
    }
    char *fresh = uncut[class].next;
    if (UNLIKELY(fresh == uncut[class].end))
        return cut_from_new_page(class);
    uncut[class].next = fresh + uncut[class].size;
    return fresh;
}

ALWAYS_INLINE void release_listed(struct free_block *block, size_t class) {
    block->next = free_lists[class];
    free_lists[class] = block;
}

#if THREADED
void *__take_shared(size_t class) { return take_listed(class); }
void __release_shared(void *block, size_t class) { release_listed(block, class); }
size_t __class_size(size_t class) { return class_size(class); }

#define take_small __take_cached
#define release_small __release_cached
#else
#define take_small take_listed
#define release_small release_listed
#endif

static NOINLINE void *take_beyond_small(size_t size, size_t alignment, bool zeroed) {
    HOLD(HEAP_LOCK);
    bool is_medium = size <= LARGEST_MEDIUM && alignment <= LARGEST_MEDIUM / 2;
    return or_out_of_memory(is_medium ? __take_medium(size, alignment, zeroed) : __take_large(size, alignment, zeroed));
}

static NOINLINE void *take_any(size_t size) {
    return size <= LARGEST_SMALL ? take_small(class_for(size)) : take_beyond_small(size, GRANULE, false);
}

ALWAYS_INLINE void *take(size_t size) {
    return LIKELY(size - 1 < FINE_LIMIT) ? take_small((size - 1) / GRANULE) : take_any(size);
}

static inline size_t holder_of(const void *block) { return segment_of(block)->holds[page_index(block)]; }

static NOINLINE void release_beyond_small(void *block) {
    HOLD(HEAP_LOCK);
    if (holder_of(block) == HOLDS_MEDIUM)
        __release_medium(block);
    else
        __release_large(block);
}

ALWAYS_INLINE void release(void *block) {
    size_t holds = holder_of(block);
    if (LIKELY(holds < CLASS_COUNT))
        release_small(block, holds);
    else
        release_beyond_small(block);
}

static inline size_t capacity_of(const void *block) {
    size_t holds = holder_of(block);
    if (holds < CLASS_COUNT)
        return THREADED ? class_size(holds) : uncut[holds].size; /* which only the lock's holder may read */
    return holds == HOLDS_MEDIUM ? __medium_capacity(block) : segment_of(block)->length - offset_of(block);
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
            bool is_newest = uncut[class].next != uncut[class].end && page_of(uncut[class].next) == page;
            size_t uncut_count = is_newest ? (uncut[class].end - uncut[class].next) / uncut[class].size : 0;
            bool is_empty = page->free_count + uncut_count == blocks_per_page(class);
            page->free_count = 0;
            if (is_empty) {
                if (is_newest)
                    uncut[class].next = uncut[class].end = NULL;
                __release_page(page->first_free);
            } else {
                page->last_free->next = free_lists[class];
                free_lists[class] = page->first_free;
            }
            page = next;
        }
    }
}

REPLACEABLE void *malloc(size_t size) { return __hand_out(take(size)); }

REPLACEABLE void free(void *block) {
    if (LIKELY(block)) {
        __take_back(block, "free");
        release(block);
    }
}

/* Returns count * size, or a size that no request can get if that overflows. */
static inline size_t array_size(size_t count, size_t size) {
    uint128 total = (uint128)count * size;
    return total >> 64 ? ~0UL : (size_t)total;
}

REPLACEABLE void *calloc(size_t count, size_t size) {
    size = array_size(count, size);
    if (size > LARGEST_SMALL)
        return __hand_out(take_beyond_small(size, GRANULE, true));
    void *block = __hand_out(take(size));
    return block ? memset(block, 0, size) : NULL;
}

/* Returns the block in its new size, or null if it must be copied to another. */
static NOINLINE void *resize(void *block, size_t size) {
    HOLD(HEAP_LOCK);
    if (size > LARGEST_MEDIUM)
        return holder_of(block) == HOLDS_LARGE ? __resize_large(block, size) : NULL;
    return holder_of(block) == HOLDS_MEDIUM ? __resize_medium(block, size) : NULL;
}

ALWAYS_INLINE void *reallocate(void *block, size_t size) {
    size_t capacity = capacity_of(block);
    if (size <= capacity && size + GRANULE > capacity / 2)
        return block;
    void *moved = size > LARGEST_SMALL ? resize(block, size) : NULL;
    if (moved)
        return moved;
    if (!(moved = take(size)))
        return size <= capacity ? block : NULL;
    if (size <= LARGEST_SMALL)
        memcpy(moved, block, smaller(size, capacity));
    else
        __copy_sparsely(moved, block, smaller(size, capacity));
    release(block);
    return moved;
}

REPLACEABLE void *realloc(void *block, size_t size) {
    if (!block)
        return __hand_out(take(size));
    __take_back(block, "realloc");
    if (size == 0) {
        release(block);
        return NULL;
    }
    void *result = reallocate(block, size);
    (void)__hand_out(result ? result : block);
    return result;
}

void *reallocarray(void *block, size_t count, size_t size) { return realloc(block, array_size(count, size)); }

ALWAYS_INLINE void *take_aligned(size_t alignment, size_t size) {
    if (alignment <= GRANULE)
        return take(size);
    if (alignment & (alignment - 1)) {
        errno = EINVAL;
        return NULL;
    }
    if (size > LARGEST_SMALL || alignment > LARGEST_SMALL)
        return take_beyond_small(size, alignment, false);
    size = size ? align_up(size, alignment) : alignment;
    if (alignment > CACHE_LINE)
        return take_small(FIRST_ALIGNED_CLASS + 64 - __builtin_clzl(size - 1) - LEAST_ALIGNED_LOG2);
    return take_any(size <= FINE_LIMIT && size % ROUND_SIZE == 0 ? size + alignment : size);
}

REPLACEABLE void *memalign(size_t alignment, size_t size) { return __hand_out(take_aligned(alignment, size)); }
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

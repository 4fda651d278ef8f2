/* The allocator's lower layer: runs of pages and huge blocks, out of the kernel's mappings. */
#include <heap.h>
#include <kernel.h>
#include <string.h>
#include <sys/mman.h>

enum {
    MREMAP_FIXED = 2,
    HUGE_HEADER_SIZE = 128, /* a huge block's header has no page descriptions */
    SPARE_MAPPINGS = 8,
    MOST_SPARE_BYTES = 64 << 20,
    MOST_EMPTY_SEGMENTS = 16,
    LARGEST_WITH_HUGE_PAGES = 1 << 30, /* anything larger may well be used sparsely */
};

#define ALL_PAGES_FREE (~1UL)
#define LARGEST_REQUEST (1UL << 62)

/* The segments, listed by their longest run of free pages, and a bit for each list that has any. */
static struct segment *by_longest_run[PAGES_PER_SEGMENT];
static uint64 lists_in_use;
static size_t segment_count, empty_segments;

/* Freed huge blocks, kept so that a program that allocates one in a loop takes no page faults. */
static struct segment *spare[SPARE_MAPPINGS];
static size_t spare_bytes;

static size_t taken_since_sweep; /* in bytes */

NOINLINE size_t __stagger(size_t room, size_t alignment) {
    static uint32 fraction;
    fraction += 0x9e3779b9; /* the golden ratio, whose multiples spread most evenly */
    return (fraction * smaller(room, PAGE_SIZE) >> 32) & -(size_t)CACHE_LINE & -alignment;
}

static void unmap(void *start, size_t length) { __builtin_syscall(SYS_munmap, start, length); }

/* Maps length bytes so that the address offset bytes into them is a multiple of alignment. */
static struct segment *map_aligned(size_t length, size_t alignment, size_t offset) {
    long area = __builtin_syscall(SYS_mmap, 0, length + alignment, PROT_READ | PROT_WRITE,
                                  MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (is_kernel_error(area))
        return NULL;
    size_t skipped = align_up(area + offset, alignment) - offset - area;
    char *start = (char *)area + skipped;
    if (skipped)
        unmap((void *)area, skipped);
    unmap(start + length, alignment - skipped);
    return (struct segment *)start;
}

/* Asks for 2 MB pages, which save most page faults and TLB misses. */
static void prefer_huge_pages(void *start, size_t length) {
    if (length <= LARGEST_WITH_HUGE_PAGES)
        __builtin_syscall(SYS_madvise, start, length, MADV_HUGEPAGE);
}

/*
 * Called before the heap grows. A sweep visits every free small block, so it waits until
 * the program has taken a quarter of the heap anew, which pays for it.
 */
static void sweep_if_due(void) {
    if (taken_since_sweep < segment_count * (SEGMENT_SIZE / 4))
        return;
    taken_since_sweep = 0;
    __release_empty_pages();
}

static int longest_run(uint64 pages) {
    int length = 0;
    for (; pages; pages &= pages >> 1)
        length++;
    return length;
}

static void enlist(struct segment *segment) {
    int list = longest_run(segment->free_pages);
    segment->previous = NULL;
    segment->next = by_longest_run[list];
    if (segment->next)
        segment->next->previous = segment;
    by_longest_run[list] = segment;
    lists_in_use |= 1UL << list;
    empty_segments += segment->free_pages == ALL_PAGES_FREE;
}

static void delist(struct segment *segment) {
    int list = longest_run(segment->free_pages);
    if (segment->next)
        segment->next->previous = segment->previous;
    if (segment->previous)
        segment->previous->next = segment->next;
    else if (!(by_longest_run[list] = segment->next))
        lists_in_use &= ~(1UL << list);
    empty_segments -= segment->free_pages == ALL_PAGES_FREE;
}

static bool add_segment(void) {
    struct segment *segment = map_aligned(SEGMENT_SIZE, SEGMENT_SIZE, 0);
    if (!segment)
        return false;
    if (segment_count++ > 0) /* a small program stays small */
        prefer_huge_pages(segment, SEGMENT_SIZE);
    segment->length = SEGMENT_SIZE;
    segment->free_pages = ALL_PAGES_FREE;
    enlist(segment);
    return true;
}

static uint64 run_mask(size_t first, size_t count) { return ((1UL << count) - 1) << first; }

void *__take_pages(size_t count, int holds) {
    if (!(lists_in_use >> count))
        sweep_if_due();
    if (!(lists_in_use >> count) && !add_segment())
        __release_empty_pages(); /* the last resort */
    if (!(lists_in_use >> count))
        return NULL;

    struct segment *segment = by_longest_run[count + __builtin_ctzl(lists_in_use >> count)];
    uint64 run_starts = segment->free_pages;
    for (size_t i = 1; i < count; i++)
        run_starts &= run_starts >> 1;
    size_t first = __builtin_ctzl(run_starts);

    delist(segment);
    segment->free_pages &= ~run_mask(first, count);
    enlist(segment);
    segment->holds[first] = holds;
    segment->pages[first].run_length = count;
    taken_since_sweep += count * PAGE_SIZE;
    return (char *)segment + first * PAGE_SIZE;
}

void __release_pages(void *first) {
    struct segment *segment = segment_of(first);
    delist(segment);
    segment->free_pages |= run_mask(page_index(first), page_of(first)->run_length);
    if (segment->free_pages == ALL_PAGES_FREE && empty_segments >= MOST_EMPTY_SEGMENTS) {
        segment_count--;
        unmap(segment, SEGMENT_SIZE);
    } else {
        enlist(segment);
    }
}

static struct segment *take_spare(size_t slot) {
    struct segment *mapping = spare[slot];
    spare[slot] = NULL;
    spare_bytes -= mapping->length;
    return mapping;
}

static struct segment *reuse_spare(size_t length) {
    for (size_t i = 0; i < SPARE_MAPPINGS; i++)
        if (spare[i] && spare[i]->length >= length && spare[i]->length / 2 <= length)
            return take_spare(i);
    return NULL;
}

static struct segment *map_huge(size_t length, size_t alignment) {
    taken_since_sweep += length;
    sweep_if_due();
    struct segment *mapping = alignment > SEGMENT_SIZE ? map_aligned(length, alignment, SEGMENT_SIZE)
                                                       : map_aligned(length, SEGMENT_SIZE, 0);
    if (!mapping)
        return NULL;
    prefer_huge_pages(mapping, length);
    memset(mapping->holds, HOLDS_HUGE_BLOCK, sizeof mapping->holds);
    mapping->length = length;
    return mapping;
}

void *__take_huge_block(size_t size, size_t alignment, bool zeroed) {
    if (size > LARGEST_REQUEST || alignment > LARGEST_REQUEST)
        return NULL;
    size_t offset = smaller(align_up(HUGE_HEADER_SIZE, alignment), SEGMENT_SIZE);
    size_t length = align_up(offset + size, PAGE_SIZE) + PAGE_SIZE;
    offset += __stagger(PAGE_SIZE, alignment);
    struct segment *mapping = alignment <= SEGMENT_SIZE ? reuse_spare(length) : NULL;
    if (mapping && zeroed)
        memset((char *)mapping + offset, 0, size);
    if (!mapping)
        mapping = map_huge(length, alignment);
    return mapping ? (char *)mapping + offset : NULL;
}

/* The kernel moves the pages, so nothing is copied. */
void *__resize_huge_block(void *block, size_t size) {
    if (size > LARGEST_REQUEST)
        return NULL;
    struct segment *mapping = segment_of(block);
    size_t offset = (char *)block - (char *)mapping;
    size_t length = align_up(offset + size + size / 8, PAGE_SIZE); /* with room to grow on */
    if (is_kernel_error(__builtin_syscall(SYS_mremap, mapping, mapping->length, length, 0))) {
        struct segment *moved = map_aligned(length, SEGMENT_SIZE, 0);
        if (!moved)
            return NULL;
        if (is_kernel_error(__builtin_syscall(SYS_mremap, mapping, mapping->length, length,
                                              MREMAP_MAYMOVE | MREMAP_FIXED, moved))) {
            unmap(moved, length);
            return NULL;
        }
        mapping = moved;
    }
    mapping->length = length;
    return (char *)mapping + offset;
}

void __release_huge_block(void *block) {
    static size_t oldest;
    struct segment *mapping = segment_of(block);
    if (mapping->length > MOST_SPARE_BYTES) {
        unmap(mapping, mapping->length);
        return;
    }
    do {
        oldest = (oldest + 1) % SPARE_MAPPINGS;
        if (spare[oldest]) {
            struct segment *evicted = take_spare(oldest);
            unmap(evicted, evicted->length);
        }
    } while (spare_bytes + mapping->length > MOST_SPARE_BYTES);
    spare[oldest] = mapping;
    spare_bytes += mapping->length;
}

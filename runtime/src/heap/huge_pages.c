/*
 * Which memory gets the kernel's pages of 2 MB. They save most page faults and TLB misses, but one
 * byte that is touched makes a whole page resident, so they are for memory that is used densely:
 *
 *   - small blocks, which lie close together (pages.c);
 *   - what memset or memcpy is about to fill (large.c);
 *   - a few segments of medium blocks, after one with ordinary pages has proved dense;
 *   - large blocks, on trust and up to a limit. Ordinary pages follow the huge ones, and once the
 *     program has written to those too, the trust is free for another block.
 *
 * All other memory refuses huge pages, for the kernel may be set to give them unasked.
 */
#include <fcntl.h>
#include <heap.h>
#include <kernel.h>
#include <paging.h>
#include <process.h>
#include <sys/mman.h>

enum { SEGMENTS_PER_SAMPLE = 6, PROBE_SIZE = PAGE_SIZE };

static bool kernel_has_huge_pages;

NOINLINE void __allow_huge_pages(void *start, size_t length, bool are_allowed) {
    if (__builtin_syscall(SYS_madvise, start, length, are_allowed ? MADV_HUGEPAGE : MADV_NOHUGEPAGE) == 0)
        kernel_has_huge_pages = true;
}

/* Unlike mincore, the page map tells a page that was written from the shared one that reading maps. */
static long open_page_map(void) {
    if (!kernel_has_huge_pages)
        return -1;
    return __builtin_syscall(SYS_openat, AT_FDCWD, "/proc/self/pagemap", O_RDONLY | O_CLOEXEC);
}

static void close_page_map(long page_map) {
    if (page_map >= 0)
        __builtin_syscall(SYS_close, page_map);
}

/* Says whether the program has written to three quarters of the kernel's pages in a range. */
static NOINLINE bool is_dense(long page_map, uint64 start, size_t length) {
    enum { EXCLUSIVE_BIT = 56 };
    if (page_map < 0)
        return false;
    uint64 entries[128];
    size_t first = start / __page_size, count = length / __page_size, unwritten = 0;
    for (size_t done = 0, part; done < count && unwritten <= count / 4; done += part) {
        part = smaller(count - done, COUNT(entries));
        long size = part * sizeof *entries;
        if (__builtin_syscall(SYS_pread64, page_map, entries, size, (first + done) * sizeof *entries) != size)
            return false;
        for (size_t i = 0; i < part; i++)
            unwritten += !(entries[i] >> EXCLUSIVE_BIT & 1);
    }
    return unwritten <= count / 4;
}

struct segment *__map_for_medium(size_t least_length, size_t length) {
    static uint64 sample; /* the last segment with ordinary pages, which may be gone */
    static size_t sample_length, vouched_for;
    if (sample) {
        long page_map = open_page_map();
        vouched_for = is_dense(page_map, sample, sample_length) ? SEGMENTS_PER_SAMPLE : 0;
        close_page_map(page_map);
        sample = 0;
    }
    struct segment *segment = __map_segment(least_length, length, SEGMENT_SIZE, vouched_for > 0);
    if (segment && vouched_for > 0) {
        vouched_for--;
    } else if (segment) {
        sample = (uint64)segment;
        sample_length = segment->length;
    }
    return segment;
}

/* Huge pages that a large block has on trust. A loan whose size is 0 is not in use. */
static struct loan {
    const struct segment *segment;
    size_t size;
    size_t probe; /* the offset of the ordinary pages that follow */
} loans[MOST_ON_TRUST / HUGE_PAGE_SIZE];

static size_t on_trust(void) {
    size_t total = 0;
    for (size_t i = 0; i < COUNT(loans); i++)
        total += loans[i].size;
    return total;
}

static size_t trust_left(void) { return MOST_ON_TRUST - smaller(on_trust(), MOST_ON_TRUST); }

static NOINLINE void settle_loans(long page_map) {
    for (struct loan *loan = loans; loan < loans + COUNT(loans); loan++)
        if (loan->size > 0 && loan->probe < loan->segment->length &&
            is_dense(page_map, (uint64)loan->segment + loan->probe, PROBE_SIZE))
            *loan = (struct loan){0};
}

/* Lends at most limit bytes from start, and leaves room for a probe before end. Returns where the loan ends. */
static NOINLINE size_t lend(struct segment *segment, size_t start, size_t end, size_t limit) {
    size_t probe = smaller(start + limit, end - PROBE_SIZE) & -HUGE_PAGE_SIZE;
    for (struct loan *loan = loans; probe > start && loan < loans + COUNT(loans); loan++) {
        if (loan->size == 0) {
            *loan = (struct loan){segment, probe - start, probe};
            __allow_huge_pages((char *)segment + start, loan->size, true);
            return probe;
        }
    }
    return start;
}

struct segment *__map_for_large(size_t start, size_t end, size_t alignment) {
    long page_map = on_trust() > 0 ? open_page_map() : -1;
    settle_loans(page_map);
    close_page_map(page_map);

    /* The header makes the first page resident even if the block is never touched, so that one needs a good record. */
    bool is_first_huge = on_trust() == 0 && start < HUGE_PAGE_SIZE && end >= HUGE_PAGE_SIZE + PROBE_SIZE;
    size_t length = align_up(end, PAGE_SIZE);
    struct segment *segment = __map_segment(length, length, alignment, is_first_huge);
    if (!segment)
        return NULL;
    size_t lent_to = lend(segment, is_first_huge ? 0 : align_up(start, HUGE_PAGE_SIZE), end, trust_left());
    if (is_first_huge)
        __allow_huge_pages((char *)segment + lent_to, length - lent_to, false);
    return segment;
}

static bool has_loan(const struct segment *segment) {
    for (size_t i = 0; i < COUNT(loans); i++)
        if (loans[i].segment == segment)
            return true;
    return false;
}

/* A block that grows because it is full is trusted with as much again. */
struct segment *__grow_for_large(struct segment *segment, size_t end, size_t length) {
    size_t old_length = segment->length;
    long page_map = open_page_map();
    settle_loans(page_map);
    bool is_full = !has_loan(segment) && is_dense(page_map, (uint64)segment, old_length);
    close_page_map(page_map);

    __allow_huge_pages(segment, old_length, false); /* mremap wants one advice throughout; the pages stay */
    struct segment *grown = __remap_segment(segment, length);
    if (!grown)
        return NULL;
    for (size_t i = 0; i < COUNT(loans); i++)
        if (loans[i].segment == segment)
            loans[i].segment = grown;
    lend(grown, align_up(old_length, HUGE_PAGE_SIZE), end, larger(trust_left(), is_full ? old_length : 0));
    return grown;
}

void __forget_segment(const struct segment *segment) {
    for (size_t i = 0; i < COUNT(loans); i++)
        if (loans[i].segment == segment)
            loans[i] = (struct loan){0};
}

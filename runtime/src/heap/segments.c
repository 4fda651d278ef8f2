/* The heap's mappings: aligned, kept for a while when they are free, and given back when address space is short. */
#include <heap.h>
#include <kernel.h>
#include <paging.h>
#include <sys/mman.h>

enum { MREMAP_FIXED = 2, MOST_SPARE_BYTES = 64 << 20 };

bool (*__shrink_heap)(void);

/* Free segments, the newest first, kept so that a program that allocates in a loop takes no page faults. */
static struct segment *spares;
static size_t spare_bytes;

static long map(uint64 hint, size_t length) {
    return __builtin_syscall(SYS_mmap, hint, length, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
}

static void unmap(uint64 start, size_t length) {
    if (length > 0)
        __builtin_syscall(SYS_munmap, start, length);
}

/* Unmaps all of an area but length bytes from start. */
static struct segment *trim(uint64 area, size_t area_length, uint64 start, size_t length) {
    unmap(area, start - area);
    unmap(start + length, area + area_length - (start + length));
    return (struct segment *)start;
}

/* Maps length bytes so that the address SEGMENT_SIZE bytes into them is a multiple of alignment. */
static struct segment *map_aligned(size_t length, size_t alignment) {
    long area = map(0, length + alignment);
    if (!is_kernel_error(area))
        return trim(area, length + alignment, align_up(area + SEGMENT_SIZE, alignment) - SEGMENT_SIZE, length);

    /* A limit leaves no room for the excess, so ask for aligned places, ever further below the kernel's choice. */
    uint64 hint = 0;
    for (size_t distance = alignment; !is_kernel_error(area = map(hint, length)); distance *= 2) {
        if ((area + SEGMENT_SIZE) % alignment == 0)
            return (struct segment *)area;
        unmap(area, length);
        if (distance > (uint64)area / 2)
            break;
        hint = ((area - distance) & -alignment) - SEGMENT_SIZE;
    }
    return NULL;
}

static struct segment *take_spare(struct segment *segment) {
    remove_from_list(&spares, segment);
    spare_bytes -= segment->length;
    return segment;
}

static void discard(struct segment *segment) {
    __forget_segment(segment);
    __disown_segment(segment);
    unmap((uint64)segment, segment->length);
}

static void keep_spares_within(size_t bytes) {
    while (spare_bytes > bytes) {
        struct segment *oldest = spares;
        while (oldest->next)
            oldest = oldest->next;
        discard(take_spare(oldest));
    }
}

static bool shrink_heap(void) {
    HOLD(HEAP_LOCK);
    __release_empty_pages();
    bool has_spares = spares; /* a sweep that frees any segment leaves a spare */
    keep_spares_within(0);
    return has_spares;
}

void __release_segment(struct segment *segment) {
    if (segment->length > MOST_SPARE_BYTES) {
        discard(segment);
        return;
    }
    keep_spares_within(MOST_SPARE_BYTES - segment->length);
    add_to_list(&spares, segment);
    spare_bytes += segment->length;
}

static struct segment *find_spare(size_t least_length, size_t most_length) {
    for (struct segment *segment = spares; segment; segment = segment->next)
        if (segment->length >= least_length && segment->length <= most_length)
            return take_spare(segment);
    return NULL;
}

NOINLINE struct segment *__reuse_segment(size_t least_length, size_t most_length) {
    struct segment *segment = find_spare(least_length, most_length);
    if (segment)
        return segment;
    __sweep_if_due(most_length);
    return find_spare(least_length, most_length);
}

NOINLINE struct segment *__map_segment(size_t least_length, size_t length, size_t alignment, bool has_huge_pages) {
    struct segment *segment;
    while (!(segment = map_aligned(length, larger(alignment, SEGMENT_SIZE)))) {
        if (shrink_heap())
            continue;
        if (length == least_length)
            return NULL;
        length = larger(least_length, length / 2 & -PAGE_SIZE);
    }
    __allow_huge_pages(segment, length, has_huge_pages);
    segment->length = length;
    __shrink_heap = shrink_heap;
    return segment;
}

/* The kernel moves the pages, so nothing is copied. The old and the new place both count towards a limit. */
static struct segment *move_to_aligned_place(struct segment *segment, size_t length) {
    struct segment *place = map_aligned(length, SEGMENT_SIZE);
    if (!place)
        return NULL;
    long result = __builtin_syscall(SYS_mremap, segment, segment->length, length, MREMAP_MAYMOVE | MREMAP_FIXED, place);
    if (!is_kernel_error(result))
        return place;
    unmap((uint64)place, length);
    return NULL;
}

/* Only the growth counts towards a limit, but the kernel's place is not aligned, so the contents must slide. */
static struct segment *move_to_any_place(struct segment *segment, size_t length) {
    size_t old_length = segment->length;
    long area = __builtin_syscall(SYS_mremap, segment, old_length, length + SEGMENT_SIZE, MREMAP_MAYMOVE);
    if (is_kernel_error(area))
        return NULL;
    uint64 start = align_up(area, SEGMENT_SIZE);
    if (start != (uint64)area)
        __copy_sparsely((char *)start, (char *)area, old_length);
    return trim(area, length + SEGMENT_SIZE, start, length);
}

static struct segment *grow(struct segment *segment, size_t length) {
    long result = __builtin_syscall(SYS_mremap, segment, segment->length, length, 0);
    if (!is_kernel_error(result))
        return segment;
    if (result == -EFAULT) /* the program's own madvise, mprotect or mlock has split the mapping */
        return NULL;
    struct segment *moved = move_to_aligned_place(segment, length);
    return moved ? moved : move_to_any_place(segment, length);
}

struct segment *__remap_segment(struct segment *segment, size_t length) {
    struct segment *result = segment;
    __disown_segment(segment);
    if (length <= segment->length)
        unmap((uint64)segment + length, segment->length - length);
    else if (!(result = grow(segment, length)) && shrink_heap())
        result = grow(segment, length);
    if (result)
        result->length = result->used = length;
    return result;
}

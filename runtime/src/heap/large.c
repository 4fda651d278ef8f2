/* Large blocks, each in a segment of its own. */
#include <heap.h>
#include <paging.h>
#include <string.h>

#define LARGEST_REQUEST (1UL << 60)

static struct segment *in_use; /* the newest first */

/* The search stays cheap beside the filling. Memory that is not the heap's is not for it to advise. */
static void give_huge_pages(void *start, size_t size) {
    HOLD(HEAP_LOCK);
    uint64 first = align_up((uint64)start, HUGE_PAGE_SIZE), end = ((uint64)start + size) & -HUGE_PAGE_SIZE;
    size_t tries = (end - first) / PAGE_SIZE;
    for (struct segment *segment = in_use; segment && tries > 0; segment = segment->next, tries--) {
        if ((uint64)start - (uint64)segment < segment->length) {
            __allow_huge_pages((void *)first, end - first, true);
            return;
        }
    }
}

void *__take_large(size_t size, size_t alignment, bool zeroed) {
    if (size > LARGEST_REQUEST || alignment > LARGEST_REQUEST)
        return NULL;
    /* Starting a page in, a block of whole huge pages has ordinary ones at its end, which huge_pages.c needs. */
    size_t start = smaller(larger(PAGE_SIZE, alignment), SEGMENT_SIZE) + __stagger(PAGE_SIZE, alignment);
    size_t end = start + larger(size, 1);
    struct segment *segment = alignment <= SEGMENT_SIZE ? __reuse_segment(end, 2 * end) : NULL;
    if (!segment && !(segment = __map_for_large(start, end, alignment)))
        return NULL;
    char *block = (char *)segment + start;
    if (zeroed && segment->used > start)
        __clear_sparsely(block, size);
    memset(segment->holds, HOLDS_LARGE, sizeof segment->holds);
    segment->used = segment->length;
    add_to_list(&in_use, segment);
    __before_filling = give_huge_pages;
    return block;
}

void *__resize_large(void *block, size_t size) {
    if (size > LARGEST_REQUEST)
        return NULL;
    struct segment *segment = segment_of(block), *resized;
    size_t start = offset_of(block), end = start + size, length = align_up(end, PAGE_SIZE);
    size_t roomy_length = align_up(segment->length + segment->length / 8, PAGE_SIZE); /* for growth in small steps */
    remove_from_list(&in_use, segment);
    if (length <= segment->length)
        resized = __remap_segment(segment, length);
    else if (length >= roomy_length || !(resized = __grow_for_large(segment, end, roomy_length)))
        resized = __grow_for_large(segment, end, length);
    add_to_list(&in_use, resized ? resized : segment);
    return resized ? (char *)resized + start : NULL;
}

void __release_large(void *block) {
    remove_from_list(&in_use, segment_of(block));
    __release_segment(segment_of(block));
}

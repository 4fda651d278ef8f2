/* The pages that small blocks are cut from. The first page of a segment holds only its header. */
#include <heap.h>

static struct segment *with_free_pages;
static size_t bytes_in_segments, taken_since_sweep;

/* A sweep visits every free small block, so it waits for growth by a quarter of their memory, which pays for it. */
void __sweep_if_due(size_t growth) {
    taken_since_sweep += growth;
    if (taken_since_sweep < bytes_in_segments / 4)
        return;
    taken_since_sweep = 0;
    __release_empty_pages();
}

static uint64 all_pages(const struct segment *segment) {
    return ~0UL >> (PAGES_PER_SEGMENT - segment->length / PAGE_SIZE) & ~1UL;
}

static void add_segment(void) {
    bool has_huge_pages = bytes_in_segments > 0; /* a small program stays small */
    struct segment *segment = __reuse_segment(2 * PAGE_SIZE, SEGMENT_SIZE);
    if (segment && has_huge_pages && segment->used < segment->length)
        __allow_huge_pages(segment, segment->length, true);
    if (!segment && !with_free_pages)
        segment = __map_segment(2 * PAGE_SIZE, SEGMENT_SIZE, SEGMENT_SIZE, has_huge_pages);
    if (!segment)
        return;
    segment->used = segment->length;
    segment->free_pages = all_pages(segment);
    bytes_in_segments += segment->length;
    add_to_list(&with_free_pages, segment);
}

void *__take_page(int size_class) {
    if (!with_free_pages)
        add_segment();
    struct segment *segment = with_free_pages;
    if (!segment)
        return NULL;
    size_t index = __builtin_ctzl(segment->free_pages);
    segment->free_pages &= segment->free_pages - 1;
    if (!segment->free_pages)
        remove_from_list(&with_free_pages, segment);
    segment->holds[index] = size_class;
    return (char *)segment + index * PAGE_SIZE;
}

void __release_page(void *within) {
    struct segment *segment = segment_of(within);
    if (!segment->free_pages)
        add_to_list(&with_free_pages, segment);
    segment->free_pages |= 1UL << page_index(within);
    if (segment->free_pages == all_pages(segment)) {
        remove_from_list(&with_free_pages, segment);
        bytes_in_segments -= segment->length;
        __release_segment(segment);
    }
}

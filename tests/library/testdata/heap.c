/* The allocator under a random load: blocks keep their contents, and the memory in use stays bounded. */
#include "random.h"
#include <malloc.h>
#include <sys/resource.h>

enum { SLOTS = 20000, MOST_LIVE = 24 << 20 };

static struct block {
    unsigned char *start, mark;
    size_t size;
} blocks[SLOTS];
static size_t live, requested;

static void require(int condition, const char *what) {
    if (!condition) {
        printf("failed: %s\n", what);
        exit(1);
    }
}

/* Looks at both ends, and at a byte of every page. */
static int is_filled(const unsigned char *start, size_t size, int mark) {
    for (size_t i = 0; i < size; i += i < 32 ? 1 : 4000)
        if (start[i] != mark || start[size - 1 - i] != mark)
            return 0;
    return 1;
}

static void *allocate(size_t size) {
    size_t alignment = 16;
    void *start = NULL;
    int how = below(16);
    if (how == 0) {
        start = calloc(1, size);
        require(start && is_filled(start, size, 0), "calloc clears");
    } else if (how == 1) {
        alignment <<= below(below(50) ? 9 : 20);
        require(posix_memalign(&start, alignment, size) == 0, "posix_memalign succeeds");
    } else {
        start = malloc(size);
    }
    require(start && (word)start % alignment == 0, "a block is aligned");
    return start;
}

static void step(size_t typical_size) {
    struct block *block = &blocks[below(SLOTS)];
    size_t size = 1 + below(below(2000) ? typical_size : 5 << 20);
    require(is_filled(block->start, block->size, block->mark), "a block keeps its contents");
    live -= block->size;
    if (live + size > MOST_LIVE || below(8) == 0) {
        free(block->start);
        *block = (struct block){0};
        return;
    }
    if (below(4) == 0) {
        block->start = realloc(block->start, size);
        require(is_filled(block->start, size < block->size ? size : block->size, block->mark), "realloc copies");
    } else {
        free(block->start);
        block->start = allocate(size);
    }
    require(malloc_usable_size(block->start) >= size, "a block is as large as was asked");
    memset(block->start, block->mark = random_word(), block->size = size);
    live += size;
    requested += size;
}

static long peak_bytes(void) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss * 1024;
}

/* Fills the heap with blocks of one size and frees them, so that other sizes must reuse the memory. */
static void fill_and_free(size_t size) {
    void **chain = NULL;
    for (size_t total = 0; total < MOST_LIVE / 2; total += size) {
        void **link = memset(malloc(size), 1, size);
        *link = chain;
        chain = link;
    }
    for (void **next; chain; chain = next) {
        next = *chain;
        free(chain);
    }
}

/* Rows of a matrix must not compete for the same lines of the cache. */
static void spread_of_rows(size_t size) {
    void *rows[256];
    word sets = 0;
    for (int i = 0; i < COUNT(rows); i++)
        sets |= 1UL << (word)(rows[i] = malloc(size)) / 64 % 64;
    for (int i = 0; i < COUNT(rows); i++)
        free(rows[i]);
    require(__builtin_popcountl(sets) >= 48, "rows of one size are spread over the cache");
}

static void impossible_requests(void) {
    volatile size_t huge = -1;
    void *volatile result, *kept = strdup("kept"), *unused;
    errno = 0;
    require(!(result = malloc(huge)) && errno == ENOMEM, "malloc fails");
    require(!(result = calloc(huge / 2, 4)), "calloc sees overflow");
    require(!(result = realloc(kept, huge - 100)) && strcmp(kept, "kept") == 0, "realloc fails and keeps the block");
    require(posix_memalign(&unused, 24, 8) == EINVAL, "an alignment is a power of two");
    require((result = malloc(0)) && result != malloc(0), "empty blocks differ");
}

int main(int argc, char **argv) {
    start(argc, argv);
    long at_start = peak_bytes();
    impossible_requests();
    for (size_t size = 64; size < 1000000; size += size / 2)
        fill_and_free(size);
    require(peak_bytes() - at_start < 2 * MOST_LIVE, "one size reuses the memory of another");
#ifndef __GLIBC__ /* where the spread is a matter of luck */
    for (size_t size = 256; size <= 1 << 20; size *= 2)
        spread_of_rows(size);
#endif
    REPEAT(8) {
        size_t typical_size = 16 << below(14);
        for (int i = 0; i < 25000; i++)
            step(typical_size);
    }
    require(peak_bytes() - at_start < 6 * MOST_LIVE, "memory stays bounded");
    printf("%zu bytes in all\n", requested);
}

/* The allocator under a limit, and after the program has changed the mappings of its blocks. */
#include "random.h"
#include "isolated.h"
#include <sys/mman.h>
#include <sys/resource.h>

enum { MB = 1 << 20, LIMIT = 256 * MB };

static int resource;

static void set_limit(size_t bytes) { setrlimit(resource, &(struct rlimit){bytes, bytes}); }

static char *marked(char *block, size_t size) {
    for (size_t i = 0; i < size; i += 100003)
        block[i] = i % 251 + 1;
    return block;
}

static int is_marked(const char *block, size_t size) {
    for (size_t i = 0; block && i < size; i += 100003)
        if (block[i] != (char)(i % 251 + 1) || block[i + 5000] != 0)
            return 0;
    return block != NULL;
}

static void growing(void) {
    set_limit(LIMIT);
    char *block = marked(calloc(100, MB), 99 * MB);
    printf(" %d", is_marked(block = realloc(block, 200 * MB), 99 * MB));
    printf(" %d", is_marked(block = realloc(block, 240 * MB), 99 * MB));
    printf(" %d", !realloc(block, 300 * MB) && errno == ENOMEM && is_marked(block, 99 * MB));
    printf(" %d", is_marked(block = realloc(block, 20 * MB), 19 * MB));
    printf(" %d", malloc(220 * MB) != NULL);
}

/* Allocates until that fails, frees it all, and returns the bytes that it got. */
static size_t exhaust(size_t size) {
    void **chain = NULL;
    size_t total = 0;
    for (void **link; total < 2 * LIMIT && (link = malloc(size)); chain = link, total += size)
        *link = chain;
    for (void **next; chain; chain = next) {
        next = *chain;
        free(chain);
    }
    return total;
}

static void filling(void) {
    static const size_t sizes[] = {9000, 33000, 70000, 300000, MB, 3 * MB / 2, 2 * MB, 3 * MB, 20 * MB};
    set_limit(LIMIT);
    for (int i = 0; i < COUNT(sizes); i++) {
        printf(" %d", exhaust(sizes[i]) > LIMIT / 10 * 9);
        void *block = malloc(230 * MB);
        printf("%d", block != NULL);
        free(block);
    }
}

static void small_blocks_make_way(void) {
    set_limit(32 * MB);
    for (size_t size = 200; size < 8000; size *= 3) {
        printf(" %d", exhaust(size) > 18 * MB);
        void *block = malloc(20 * MB);
        printf("%d", block != NULL);
        free(block);
    }
}

static void program_maps_memory(void) {
    set_limit(LIMIT);
    exhaust(MB);
    printf(" %d", mmap(NULL, 230 * MB, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) != MAP_FAILED);
}

static void tight_limit(void) {
    set_limit(6 * MB);
    printf(" %d", malloc(10) && malloc(20000) && malloc(500000));
}

static void split_mapping(void) {
    char *block = marked(calloc(8, MB), 7 * MB);
    madvise((void *)((word)block + MB & -65536), MB, MADV_SEQUENTIAL);
    printf(" %d", is_marked(block = realloc(block, 64 * MB), 7 * MB));
    mprotect((void *)((word)block + MB & -65536), MB, PROT_READ | PROT_WRITE | PROT_EXEC);
    printf(" %d", is_marked(block = realloc(block, 8 * MB), 7 * MB));
    printf(" %d", is_marked(block = realloc(block, 32 * MB), 7 * MB));
}

/* An emulator ignores them. */
static int limits_work(void) {
    struct rlimit limit;
    resource = RLIMIT_AS;
    set_limit(4L * LIMIT);
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur == 4L * LIMIT;
}

int main(void) {
    ISOLATED(split_mapping);
    for (int i = 0; i < 2 && limits_work(); i++) {
        resource = i ? RLIMIT_DATA : RLIMIT_AS;
        ISOLATED(growing);
        ISOLATED(filling);
        ISOLATED(small_blocks_make_way);
        ISOLATED(program_maps_memory);
        ISOLATED(tight_limit);
    }
}

/*
 * Each thread keeps some free small blocks of each class, so that most calls of malloc and free take
 * no lock. Any thread may free any block. A cache that is full, or empty, trades half its limit with
 * the shared lists. The limit starts low and doubles with each trade, so an idle thread holds little.
 */
#include <heap.h>

enum { LEAST_LIMIT = 4, GREATEST_LIMIT = 256, MOST_BYTES = 64 << 10 };

static _Thread_local struct cache {
    struct free_block *first;
    uint32 count, limit;
} caches[CLASS_COUNT];

static void raise_limit(struct cache *cache, size_t class) {
    cache->limit = smaller(larger(2 * cache->limit, LEAST_LIMIT), smaller(MOST_BYTES / __class_size(class), GREATEST_LIMIT));
}

static NOINLINE void *refill_and_take(size_t class) {
    struct cache *cache = &caches[class];
    raise_limit(cache, class);
    HOLD(HEAP_LOCK);
    void *taken = __take_shared(class);
    if (!taken)
        return NULL;
    int error = errno;
    struct free_block **end = &cache->first;
    for (; cache->count < cache->limit / 2 && (*end = __take_shared(class)); cache->count++)
        end = &(*end)->next;
    *end = NULL;
    errno = error;
    return taken;
}

static void give_back(size_t class, size_t kept) {
    struct cache *cache = &caches[class];
    if (cache->count <= kept)
        return;
    HOLD(HEAP_LOCK);
    for (; cache->count > kept; cache->count--) {
        struct free_block *block = cache->first;
        cache->first = block->next;
        __release_shared(block, class);
    }
}

static NOINLINE void drain(size_t class) {
    raise_limit(&caches[class], class);
    give_back(class, caches[class].limit / 2);
}

__attribute__((always_inline)) void *__take_cached(size_t class) {
    struct cache *cache = &caches[class];
    struct free_block *block = cache->first;
    if (UNLIKELY(!block))
        return refill_and_take(class);
    cache->first = block->next;
    cache->count--;
    return block;
}

__attribute__((always_inline)) void __release_cached(void *pointer, size_t class) {
    struct cache *cache = &caches[class];
    struct free_block *block = pointer;
    block->next = cache->first;
    cache->first = block;
    if (UNLIKELY(++cache->count > cache->limit))
        drain(class);
}

void __return_cached_blocks(void) {
    for (size_t class = 0; class < CLASS_COUNT; class++)
        give_back(class, 0);
}

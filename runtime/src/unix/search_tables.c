/* POSIX: hash tables of a fixed size, unsorted arrays, and doubly linked lists. */
#define _GNU_SOURCE
#include <base.h>
#include <errno.h>
#include <limits.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>

static bool is_prime(size_t odd) {
    for (size_t divisor = 3; divisor * divisor <= odd; divisor += 2)
        if (odd % divisor == 0)
            return false;
    return true;
}

/* The size is prime, so steps of any length come to every entry. */
int hcreate_r(size_t count, struct hsearch_data *table) {
    if (table->__entries)
        return 0;
    if (count > INT_MAX) {
        errno = ENOMEM;
        return 0;
    }
    for (table->__size = larger(count, 3) | 1; !is_prime(table->__size);)
        table->__size += 2;
    table->__entries = calloc(table->__size, sizeof(ENTRY));
    return table->__entries != NULL;
}

void hdestroy_r(struct hsearch_data *table) {
    free(table->__entries);
    table->__entries = NULL;
}

/* Returns the entry that has a key, or else the free one in which it belongs, or else null. */
static ENTRY *probe(const struct hsearch_data *table, const char *key) {
    uint64 hash = 0;
    for (const char *c = key; *c; c++)
        hash = (hash ^ hash >> 32 ^ (byte)*c) * 0x9e3779b97f4a7c15;
    size_t size = table->__size, index = (hash >> 32) % size, step = 1 + (uint32)hash % (size - 1);
    for (size_t tried = 0; tried < size; tried++, index = (index + step) % size)
        if (!table->__entries[index].key || strcmp(table->__entries[index].key, key) == 0)
            return &table->__entries[index];
    return NULL;
}

int hsearch_r(ENTRY item, ACTION action, ENTRY **result, struct hsearch_data *table) {
    ENTRY *entry = table->__entries ? probe(table, item.key) : NULL;
    if (entry && !entry->key && action == ENTER)
        *entry = item;
    *result = entry && entry->key ? entry : NULL;
    if (!*result)
        errno = action == ENTER ? ENOMEM : ESRCH;
    return *result != NULL;
}

static struct hsearch_data the_table;

int hcreate(size_t count) { return hcreate_r(count, &the_table); }
void hdestroy(void) { hdestroy_r(&the_table); }

ENTRY *hsearch(ENTRY item, ACTION action) {
    ENTRY *result;
    hsearch_r(item, action, &result, &the_table);
    return result;
}

void *lfind(const void *key, const void *array, size_t *count, size_t size, int (*compare)(const void *, const void *)) {
    for (size_t i = 0; i < *count; i++)
        if (compare(key, (const char *)array + i * size) == 0)
            return (char *)array + i * size;
    return NULL;
}

void *lsearch(const void *key, void *array, size_t *count, size_t size, int (*compare)(const void *, const void *)) {
    void *found = lfind(key, array, count, size, compare);
    return found ? found : memmove((char *)array + (*count)++ * size, key, size);
}

struct links {
    struct links *next, *previous;
};

void insque(void *element, void *predecessor) {
    struct links *added = element, *previous = predecessor;
    *added = (struct links){previous ? previous->next : NULL, previous};
    if (previous)
        previous->next = added;
    if (added->next)
        added->next->previous = added;
}

void remque(void *element) {
    struct links *removed = element;
    if (removed->next)
        removed->next->previous = removed->previous;
    if (removed->previous)
        removed->previous->next = removed->next;
}

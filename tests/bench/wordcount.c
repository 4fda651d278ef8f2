/* A growing hash table with string keys, and the C library's string and sorting functions. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "prose.h"

struct entry {
    char *word;
    unsigned hash, count;
};

struct table {
    struct entry *entries;
    size_t capacity, used;
};

static void *allocate(size_t count, size_t size) {
    void *p = calloc(count, size);
    if (!p)
        exit(1);
    return p;
}

static unsigned hash_of(const char *word) {
    unsigned hash = 2166136261u;
    while (*word)
        hash = (hash ^ (unsigned char)*word++) * 16777619u;
    return hash;
}

static struct entry *find(const struct table *t, const char *word, unsigned hash) {
    for (size_t i = hash;; i++) {
        struct entry *e = &t->entries[i & (t->capacity - 1)];
        if (!e->word || (e->hash == hash && strcmp(e->word, word) == 0))
            return e;
    }
}

static void grow(struct table *t) {
    struct table old = *t;
    t->capacity = old.capacity ? 2 * old.capacity : 16;
    t->entries = allocate(t->capacity, sizeof *t->entries);
    for (size_t i = 0; i < old.capacity; i++)
        if (old.entries[i].word)
            *find(t, old.entries[i].word, old.entries[i].hash) = old.entries[i];
    free(old.entries);
}

static void count_word(struct table *t, const char *word) {
    if (2 * t->used >= t->capacity)
        grow(t);
    unsigned hash = hash_of(word);
    struct entry *e = find(t, word, hash);
    if (!e->word) {
        e->word = strcpy(allocate(strlen(word) + 1, 1), word);
        e->hash = hash;
        t->used++;
    }
    e->count++;
}

static void count_words(struct table *t, const char *text) {
    char word[32];
    size_t length = 0;
    for (; *text; text++) {
        if (isalpha((unsigned char)*text) && length < sizeof word - 1) {
            word[length++] = (char)toupper((unsigned char)*text);
        } else if (length > 0) {
            word[length] = '\0';
            count_word(t, word);
            length = 0;
        }
    }
}

static int by_frequency(const void *a, const void *b) {
    const struct entry *x = a, *y = b;
    if (x->count != y->count)
        return x->count < y->count ? 1 : -1;
    return x->count ? strcmp(x->word, y->word) : 0;
}

int main(void) {
    static char text[3000000];
    write_prose(text, sizeof text);
    for (int round = 0; round < 6; round++) {
        struct table t = {0};
        count_words(&t, text + round * 50000);
        qsort(t.entries, t.capacity, sizeof *t.entries, by_frequency);
        printf("%zu words; the hundredth is %s, %u times\n", t.used, t.entries[99].word, t.entries[99].count);
        for (size_t i = 0; i < t.used; i++)
            free(t.entries[i].word);
        free(t.entries);
    }
    return 0;
}

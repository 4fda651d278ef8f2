/*
 * C11 7.24: copying, filling and comparing blocks of memory.
 *
 * A short block is handled as its two ends, which may overlap, so that there is no loop and few
 * branches. __builtin_memcpy and __builtin_memset of a constant size are inline 16-byte moves.
 */
#define _GNU_SOURCE
#include <string.h>
#include <words.h>

/* Copies at most 16 bytes, reading all of them before it writes any. */
ALWAYS_INLINE void move_short(byte *to, const byte *from, size_t size) {
    if (size >= 8) {
        uint64 head = load64(from), tail = load64(from + size - 8);
        store64(to, head);
        store64(to + size - 8, tail);
    } else if (size >= 4) {
        uint32 head = load32(from), tail = load32(from + size - 4);
        store32(to, head);
        store32(to + size - 4, tail);
    } else if (size > 0) {
        byte head = from[0], middle = from[size / 2], tail = from[size - 1];
        to[0] = head;
        to[size / 2] = middle;
        to[size - 1] = tail;
    }
}

#define COPY_ENDS(to, from, size, end_size)                                           \
    (__builtin_memcpy(to, from, end_size),                                            \
     __builtin_memcpy(to + size - end_size, from + size - end_size, end_size))

ALWAYS_INLINE void copy(byte *to, const byte *from, size_t size) {
    if (size <= 16) {
        move_short(to, from, size);
    } else if (size <= 32) {
        COPY_ENDS(to, from, size, 16);
    } else if (size <= 64) {
        COPY_ENDS(to, from, size, 32);
    } else if (size <= 128) {
        COPY_ENDS(to, from, size, 64);
    } else {
        size_t last = size - 64;
        __builtin_memcpy(to, from, 16);
        for (size_t i = 16 - (uint64)to % 16; i < last; i += 64)
            __builtin_memcpy(to + i, from + i, 64);
        __builtin_memcpy(to + last, from + last, 64);
    }
}

/* Compilers also call this to assign a struct to itself, which is harmless. */
void *memcpy(void *to, const void *from, size_t size) {
    copy(to, from, size);
    return to;
}

ALWAYS_INLINE void move32(byte *to, const byte *from) {
    uint64 a = load64(from), b = load64(from + 8), c = load64(from + 16), d = load64(from + 24);
    store64(to, a);
    store64(to + 8, b);
    store64(to + 16, c);
    store64(to + 24, d);
}

static void move_down(byte *to, const byte *from, size_t size) {
    for (; size >= 32; size -= 32, to += 32, from += 32)
        move32(to, from);
    for (; size > 16; size -= 16, to += 16, from += 16)
        move_short(to, from, 16);
    move_short(to, from, size);
}

static void move_up(byte *to, const byte *from, size_t size) {
    for (; size >= 32; size -= 32)
        move32(to + size - 32, from + size - 32);
    for (; size > 16; size -= 16)
        move_short(to + size - 16, from + size - 16, 16);
    move_short(to, from, size);
}

void *memmove(void *to, const void *from, size_t size) {
    if (size <= 16)
        move_short(to, from, size);
    else if ((uint64)from - (uint64)to < size)
        move_down(to, from, size);
    else if ((uint64)to - (uint64)from < size)
        move_up(to, from, size);
    else
        copy(to, from, size);
    return to;
}

void *memset(void *block, int value, size_t size) {
    byte *to = block;
    uint64 word = in_every_byte(value);
    if (size >= 16) {
        store64(to, word);
        store64(to + 8, word);
        store64(to + size - 16, word);
        store64(to + size - 8, word);
        if (size <= 32)
            return block;
        byte *end = to + size - 16;
        for (to += 16 - (uint64)to % 16; end - to >= 64; to += 64)
            __builtin_memset(to, value, 64);
        for (; to < end; to += 16)
            __builtin_memset(to, value, 16);
    } else if (size >= 8) {
        store64(to, word);
        store64(to + size - 8, word);
    } else if (size >= 4) {
        store32(to, word);
        store32(to + size - 4, word);
    } else if (size > 0) {
        to[0] = to[size / 2] = to[size - 1] = value;
    }
    return block;
}

static inline int compare_words(uint64 a, uint64 b) { return a == b ? 0 : marked_difference(a, b, a ^ b); }
static inline uint64 differences(const byte *a, const byte *b) { return load64(a) ^ load64(b); }

/* The first and last bytes of a block of 1 to 7, in order, as one word. */
static inline uint64 load_short(const byte *block, size_t size) {
    if (size >= 4)
        return load32(block) | (uint64)load32(block + size - 4) << 32;
    return block[0] | block[size / 2] << 8 | block[size - 1] << 16;
}

int memcmp(const void *left, const void *right, size_t size) {
    const byte *a = left, *b = right;
    if (size < 8)
        return size ? compare_words(load_short(a, size), load_short(b, size)) : 0;
    for (; size >= 40; size -= 32, a += 32, b += 32)
        if (differences(a, b) | differences(a + 8, b + 8) | differences(a + 16, b + 16) |
            differences(a + 24, b + 24))
            break;
    for (; size > 8; size -= 8, a += 8, b += 8)
        if (differences(a, b))
            return compare_words(load64(a), load64(b));
    return compare_words(load64(a + size - 8), load64(b + size - 8));
}

void *memchr(const void *block, int value, size_t size) {
    const byte *next = block;
    uint64 pattern = in_every_byte(value);
    while (size > 0) {
        /* The size may overstate the block if the value is there, so no read may cross a page. */
        if (LIKELY(is_within_page(next, 16))) {
            uint64 first = zero_marks(load64(next) ^ pattern);
            uint64 second = zero_marks(load64(next + 8) ^ pattern);
            if (first | second) {
                size_t offset = first ? first_marked(first) : 8 + first_marked(second);
                return offset < size ? (void *)(next + offset) : NULL;
            }
            if (size <= 16)
                break;
            next += 16;
            size -= 16;
        } else if (*next == (byte)value) {
            return (void *)next;
        } else {
            next++;
            size--;
        }
    }
    return NULL;
}

void *memrchr(const void *block, int value, size_t size) {
    const byte *start = block;
    uint64 pattern = in_every_byte(value);
    while (size >= 8 && !zero_marks(load64(start + size - 8) ^ pattern))
        size -= 8;
    while (size-- > 0)
        if (start[size] == (byte)value)
            return (void *)(start + size);
    return NULL;
}

void *memccpy(void *to, const void *from, int stop, size_t size) {
    const char *found = memchr(from, stop, size);
    size_t copied = found ? (size_t)(found - (const char *)from) + 1 : size;
    memcpy(to, from, copied);
    return found ? (char *)to + copied : NULL;
}

void *mempcpy(void *to, const void *from, size_t size) { return (char *)memcpy(to, from, size) + size; }
void bcopy(const void *from, void *to, size_t size) { memmove(to, from, size); }
void bzero(void *block, size_t size) { memset(block, 0, size); }
int bcmp(const void *a, const void *b, size_t size) { return memcmp(a, b, size); }

/*
 * C11 7.24: copying, filling and comparing blocks of memory.
 *
 * A short block is handled as its two ends, which may overlap, so that there is no loop and few
 * branches. The builtins, with these constant sizes, are inline 16-byte moves.
 */
#define _GNU_SOURCE
#include <chunks.h>
#include <paging.h>
#include <string.h>

void (*__before_filling)(void *, size_t);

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

#define COPY_ENDS(to, from, size, end_size) \
    (__builtin_memcpy(to, from, end_size),  \
     __builtin_memcpy(to + size - end_size, from + size - end_size, end_size))

ALWAYS_INLINE void copy_long(byte *to, const byte *from, size_t size) {
    size_t last = size - 64;
    __builtin_memcpy(to, from, 16);
    for (size_t i = 16 - (uint64)to % 16; i < last; i += 64)
        __builtin_memcpy(to + i, from + i, 64);
    __builtin_memcpy(to + last, from + last, 64);
}

static NOINLINE void *copy_huge(byte *to, const byte *from, size_t size) {
    if (__before_filling)
        __before_filling(to, size);
    copy_long(to, from, size);
    return to;
}

/* Compilers also call this to assign a struct to itself, which is harmless. */
NOINLINE void *memcpy(void *destination, const void *source, size_t size) {
    byte *to = destination;
    const byte *from = source;
    if (size <= 16) {
        move_short(to, from, size);
    } else if (size <= 32) {
        COPY_ENDS(to, from, size, 16);
    } else if (size <= 64) {
        COPY_ENDS(to, from, size, 32);
    } else if (size <= 128) {
        COPY_ENDS(to, from, size, 64);
    } else if (LIKELY(size < HUGE_PAGE_SIZE)) {
        copy_long(to, from, size);
    } else {
        return copy_huge(to, from, size);
    }
    return to;
}

NOINLINE void *memmove(void *destination, const void *source, size_t size) {
    byte *to = destination;
    const byte *from = source;
    if (size > 16 && (uint64)(from - to) < size) {
        for (; size >= 64; size -= 64, to += 64, from += 64)
            __builtin_memmove(to, from, 64);
        for (; size > 16; size -= 16, to += 16, from += 16)
            __builtin_memmove(to, from, 16);
    } else if (size > 16 && (uint64)(to - from) < size) {
        for (; size >= 64; size -= 64)
            __builtin_memmove(to + size - 64, from + size - 64, 64);
        for (; size > 16; size -= 16)
            __builtin_memmove(to + size - 16, from + size - 16, 16);
    } else if (size > 16) {
        return memcpy(to, from, size);
    }
    move_short(to, from, size);
    return destination;
}

static NOINLINE void *fill_huge(byte *to, int value, size_t size) {
    if (__before_filling)
        __before_filling(to, size);
    for (size_t done = 0; done < size; done += HUGE_PAGE_SIZE / 2)
        memset(to + done, value, smaller(size - done, HUGE_PAGE_SIZE / 2));
    return to;
}

NOINLINE void *memset(void *block, int value, size_t size) {
    byte *to = block;
    uint64 word = (byte)value * 0x0101010101010101UL;
    if (size >= 16) {
        if (UNLIKELY(size >= HUGE_PAGE_SIZE))
            return fill_huge(to, value, size);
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

/* The difference of the first bytes in which two words differ. Both targets are little-endian. */
static inline int compare_words(uint64 a, uint64 b) {
    int shift = __builtin_ctzl((a ^ b) | 1UL << 63) & 56;
    return (byte)(a >> shift) - (byte)(b >> shift);
}

/* The first and last bytes of a block of 1 to 8, in order, as one word. */
static inline uint64 load_short(const byte *block, size_t size) {
    if (size >= 4)
        return load32(block) | (uint64)load32(block + size - 4) << 32;
    return block[0] | block[size / 2] << 8 | block[size - 1] << 16;
}

NOINLINE int memcmp(const void *left, const void *right, size_t size) {
    const byte *a = left, *b = right;
    if (size <= 8)
        return size ? compare_words(load_short(a, size), load_short(b, size)) : 0;
    if (size < CHUNK) {
        size_t offset = load64(a) == load64(b) ? size - 8 : 0;
        return compare_words(load64(a + offset), load64(b + offset));
    }
    size_t i = 0, last = size - CHUNK;
    for (; i + 3 * CHUNK < last; i += 4 * CHUNK)
        if ((agreements(a + i, b + i) & agreements(a + i + CHUNK, b + i + CHUNK) &
             agreements(a + i + 2 * CHUNK, b + i + 2 * CHUNK) &
             agreements(a + i + 3 * CHUNK, b + i + 3 * CHUNK)) != WHOLE_CHUNK)
            break;
    while (i < last && agreements(a + i, b + i) == WHOLE_CHUNK)
        i += CHUNK;
    i = smaller(i, last);
    i += first_marked(~agreements(a + i, b + i) | 1 << (CHUNK - 1));
    return a[i] - b[i];
}

NOINLINE void *memchr(const void *block, int value, size_t size) {
    size_t offset = size ? find_byte(block, value, false, size) : 0;
    return offset < size ? (char *)block + offset : NULL;
}

NOINLINE void *memrchr(const void *block, int value, size_t size) {
    byte *start = (byte *)block;
    for (uint32 marks; size >= CHUNK; size -= CHUNK)
        if ((marks = occurrences(start + size - CHUNK, value)))
            return start + size - CHUNK + last_marked(marks);
    while (size-- > 0)
        if (start[size] == (byte)value)
            return start + size;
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

/*
 * Looking at the eight bytes of a word at once. A test returns marks: the top bit of each byte
 * that passes. Both targets are little-endian, so the lowest mark is the first byte in memory.
 */
#ifndef _PRIVATE_WORDS_H
#define _PRIVATE_WORDS_H

#include <base.h>

static inline uint64 in_every_byte(byte value) { return value * 0x0101010101010101UL; }

/* Marks the first zero byte. Bytes after it may be marked falsely. */
static inline uint64 zero_marks(uint64 word) {
    return (word - in_every_byte(1)) & ~word & in_every_byte(0x80);
}

static inline size_t first_marked(uint64 marks) { return (uint32)__builtin_ctzl(marks) / 8; }

/* Reading size bytes from a valid address cannot fault if they lie on one page, of any size. */
static inline bool is_within_page(const void *address, size_t size) {
    return (uint64)address % 4096 <= 4096 - size;
}

/* The difference of the first marked bytes of two words. */
static inline int marked_difference(uint64 a, uint64 b, uint64 marks) {
    int shift = __builtin_ctzl(marks) & 56;
    return (byte)(a >> shift) - (byte)(b >> shift);
}

#endif

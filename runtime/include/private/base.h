/* What every part of the library uses: short type names, hints, and unaligned words. */
#ifndef _PRIVATE_BASE_H
#define _PRIVATE_BASE_H

#include <stdbool.h>
#include <stddef.h>

typedef unsigned char byte;
typedef unsigned uint32;
typedef unsigned long uint64;
typedef unsigned __int128 uint128;

#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define ALWAYS_INLINE static inline __attribute__((always_inline))
#define NOINLINE __attribute__((noinline))
/* For a variable that a program may define instead, and that the library must then use. */
#define REPLACEABLE_VARIABLE __attribute__((weak))
#define COUNT(array) (sizeof(array) / sizeof *(array))

static inline uint64 load64(const void *address) {
    uint64 value;
    __builtin_memcpy(&value, address, sizeof value);
    return value;
}

static inline uint32 load32(const void *address) {
    uint32 value;
    __builtin_memcpy(&value, address, sizeof value);
    return value;
}

static inline void store64(void *address, uint64 value) { __builtin_memcpy(address, &value, sizeof value); }
static inline void store32(void *address, uint32 value) { __builtin_memcpy(address, &value, sizeof value); }

static inline size_t smaller(size_t a, size_t b) { return a < b ? a : b; }
static inline size_t larger(size_t a, size_t b) { return a > b ? a : b; }

/* Rounds n up to a multiple of a power of two. */
static inline size_t align_up(size_t n, size_t alignment) { return (n + alignment - 1) & -alignment; }

#endif

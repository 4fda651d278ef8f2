/* The kernels' source of input: a linear congruential generator with a fixed seed. */
#ifndef RANDOM_H
#define RANDOM_H

#include <stdint.h>

static uint64_t random_state = 20240229;

static inline uint32_t random_bits(void) {
    random_state = random_state * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)(random_state >> 32);
}

/* A number from 0 to n - 1. */
static inline int random_below(int n) { return (int)((uint64_t)random_bits() * (uint32_t)n >> 32); }

/* A number from 0 up to, but not including, 1. */
static inline double random_fraction(void) { return random_bits() / 4294967296.0; }

#endif

/* C11 7.22.2 and POSIX: pseudo-random numbers, in the same sequences as glibc's. */
#include <base.h>
#include <locks.h>
#include <stdlib.h>

/* rand is the lagged Fibonacci generator r[n] = r[n - 31] + r[n - 3], made 31 terms at a time. */
enum { LONG_LAG = 31, SHORT_LAG = 3, DISCARDED_ROUNDS = 10 };

static uint32 terms[LONG_LAG];
static size_t next_term = LONG_LAG;
static bool is_seeded;

static void advance(void) {
    uint32 a = terms[LONG_LAG - 3], b = terms[LONG_LAG - 2], c = terms[LONG_LAG - 1];
    for (int i = 0; i < LONG_LAG - 1; i += SHORT_LAG) {
        terms[i] = a += terms[i];
        terms[i + 1] = b += terms[i + 1];
        terms[i + 2] = c += terms[i + 2];
    }
    terms[LONG_LAG - 1] += a;
}

/* The first terms come from Park and Miller's generator. */
static void seed_terms(unsigned seed) {
    HOLD(RANDOM_LOCK);
    long term = seed ? (int)seed : 1;
    for (int i = 0; i < LONG_LAG; i++) {
        terms[(i + LONG_LAG - SHORT_LAG) % LONG_LAG] = term;
        term = term * 16807 % RAND_MAX;
        if (term < 0)
            term += RAND_MAX;
    }
    for (int round = 0; round < DISCARDED_ROUNDS; round++)
        advance();
    next_term = LONG_LAG;
    is_seeded = true;
}

static NOINLINE int first_of_next_round(void) {
    if (!is_seeded)
        seed_terms(1);
    advance();
    next_term = 1;
    return terms[0] >> 1;
}

static inline int next_random(void) {
    HOLD(RANDOM_LOCK);
    return LIKELY(next_term < LONG_LAG) ? (int)(terms[next_term++] >> 1) : first_of_next_round();
}

int rand(void) { return next_random(); }
long random(void) { return next_random(); }
void srand(unsigned seed) { seed_terms(seed); }
void srandom(unsigned seed) { seed_terms(seed); }

/* Takes 11, 10 and 10 bits from three steps of the C standard's example generator. */
int rand_r(unsigned *state) {
    int result = 0;
    for (int step = 0; step < 3; step++) {
        *state = *state * 1103515245 + 12345;
        result = result << 10 ^ (*state >> 16 & (step == 0 ? 2047 : 1023));
    }
    return result;
}

/* The 48-bit linear congruential generator that POSIX specifies. */
static uint64 state48;

static inline uint64 step48(uint64 state) { return (state * 0x5deece66d + 0xb) & 0xffffffffffff; }
static uint64 join48(const unsigned short *parts) { return parts[0] | (uint64)parts[1] << 16 | (uint64)parts[2] << 32; }

static uint64 split48(unsigned short *parts, uint64 state) {
    parts[0] = state;
    parts[1] = state >> 16;
    parts[2] = state >> 32;
    return state;
}

static uint64 step_parts(unsigned short *parts) { return split48(parts, step48(join48(parts))); }

double drand48(void) { return (long)(state48 = step48(state48)) * 0x1p-48; }
long lrand48(void) { return (state48 = step48(state48)) >> 17; }
long mrand48(void) { return (int)((state48 = step48(state48)) >> 16); }
double erand48(unsigned short *parts) { return (long)step_parts(parts) * 0x1p-48; }
long nrand48(unsigned short *parts) { return step_parts(parts) >> 17; }
long jrand48(unsigned short *parts) { return (int)(step_parts(parts) >> 16); }
void srand48(long seed) { state48 = (uint64)(uint32)seed << 16 | 0x330e; }

unsigned short *seed48(unsigned short *parts) {
    static unsigned short previous[3];
    uint64 state = join48(parts);
    split48(previous, state48);
    state48 = state;
    return previous;
}

/* Compression: sliding-window matching with hash chains, coded bit by bit and decoded again. */
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "prose.h"

enum { SIZE = 2500000, WINDOW_BITS = 15, WINDOW = 1 << WINDOW_BITS, HASH_SIZE = 1 << 14 };
enum { MIN_MATCH = 4, MAX_MATCH = 255, MAX_TRIES = 24 };

typedef struct {
    uint8_t *next;
    uint64_t pending;
    int count;
} Bits;

static void put_bits(Bits *b, uint32_t value, int count) {
    b->pending |= (uint64_t)value << b->count;
    for (b->count += count; b->count >= 8; b->count -= 8) {
        *b->next++ = (uint8_t)b->pending;
        b->pending >>= 8;
    }
}

static uint32_t get_bits(Bits *b, int count) {
    for (; b->count < count; b->count += 8)
        b->pending |= (uint64_t)*b->next++ << b->count;
    uint32_t value = b->pending & ((1u << count) - 1);
    b->pending >>= count;
    b->count -= count;
    return value;
}

/* Elias's gamma code, for n from 1: the number of bits in unary, and then the bits. */
static void put_gamma(Bits *b, uint32_t n) {
    int width = 0;
    while (n >> (width + 1))
        width++;
    put_bits(b, 1u << width, width + 1);
    put_bits(b, n - (1u << width), width);
}

static uint32_t get_gamma(Bits *b) {
    int width = 0;
    while (!get_bits(b, 1))
        width++;
    return (1u << width) + get_bits(b, width);
}

static uint32_t hash(const uint8_t *p) {
    uint32_t word = p[0] | p[1] << 8 | p[2] << 16 | (uint32_t)p[3] << 24;
    return word * 2654435761u >> 18;
}

static size_t compress(uint8_t *out, const uint8_t *in, int size) {
    static int latest[HASH_SIZE], earlier[WINDOW];
    memset(latest, -1, sizeof latest);
    Bits bits = {out, 0, 0};
    for (int at = 0, hashed = 0; at < size;) {
        for (; hashed < at && hashed + MIN_MATCH <= size; hashed++) {
            uint32_t h = hash(in + hashed);
            earlier[hashed % WINDOW] = latest[h];
            latest[h] = hashed;
        }
        int best = 0, distance = 0, limit = size - at < MAX_MATCH ? size - at : MAX_MATCH;
        int candidate = limit < MIN_MATCH ? -1 : latest[hash(in + at)];
        for (int tries = 0; candidate >= 0 && at - candidate < WINDOW && tries < MAX_TRIES; tries++) {
            int length = 0;
            while (length < limit && in[candidate + length] == in[at + length])
                length++;
            if (length > best) {
                best = length;
                distance = at - candidate;
            }
            candidate = earlier[candidate % WINDOW];
        }
        if (best < MIN_MATCH) {
            put_bits(&bits, (uint32_t)in[at++] << 1, 9);
        } else {
            put_bits(&bits, (uint32_t)distance << 1 | 1, WINDOW_BITS + 1);
            put_gamma(&bits, best - MIN_MATCH + 1);
            at += best;
        }
    }
    put_bits(&bits, 0, 7);
    return bits.next - out;
}

static void expand(uint8_t *out, int size, uint8_t *in) {
    Bits bits = {in, 0, 0};
    for (uint8_t *end = out + size; out < end;) {
        if (!get_bits(&bits, 1)) {
            *out++ = (uint8_t)get_bits(&bits, 8);
            continue;
        }
        const uint8_t *from = out - get_bits(&bits, WINDOW_BITS);
        for (uint32_t length = get_gamma(&bits) + MIN_MATCH - 1; length > 0; length--)
            *out++ = *from++;
    }
}

int main(void) {
    static uint8_t text[SIZE], packed[2 * SIZE], unpacked[SIZE];
    for (int round = 0; round < 3; round++) {
        write_prose((char *)text, SIZE);
        size_t size = compress(packed, text, SIZE);
        expand(unpacked, SIZE, packed);
        printf("%d bytes to %zu and %s\n", SIZE, size, memcmp(text, unpacked, SIZE) ? "damaged" : "back");
    }
    return 0;
}

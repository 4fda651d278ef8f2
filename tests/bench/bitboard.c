/* Bit tricks: counting Reversi positions on 64-bit boards, and hashing them. */
#include <inttypes.h>
#include <stdio.h>

#define NOT_FIRST_FILE UINT64_C(0xfefefefefefefefe)
#define NOT_LAST_FILE UINT64_C(0x7f7f7f7f7f7f7f7f)

static uint64_t digest, discs;

static uint64_t shift(uint64_t board, int direction) {
    switch (direction) {
    case 0: return board << 1 & NOT_FIRST_FILE;
    case 1: return board >> 1 & NOT_LAST_FILE;
    case 2: return board << 8;
    case 3: return board >> 8;
    case 4: return board << 9 & NOT_FIRST_FILE;
    case 5: return board >> 9 & NOT_LAST_FILE;
    case 6: return board << 7 & NOT_LAST_FILE;
    default: return board >> 7 & NOT_FIRST_FILE;
    }
}

static int count_bits(uint64_t x) {
    x -= x >> 1 & UINT64_C(0x5555555555555555);
    x = (x & UINT64_C(0x3333333333333333)) + (x >> 2 & UINT64_C(0x3333333333333333));
    x = (x + (x >> 4)) & UINT64_C(0x0f0f0f0f0f0f0f0f);
    return (int)(x * UINT64_C(0x0101010101010101) >> 56);
}

static uint64_t rotate(uint64_t x, int n) { return x << n | x >> (64 - n); }

static uint64_t upside_down(uint64_t x) {
    x = (x >> 8 & UINT64_C(0x00ff00ff00ff00ff)) | (x & UINT64_C(0x00ff00ff00ff00ff)) << 8;
    x = (x >> 16 & UINT64_C(0x0000ffff0000ffff)) | (x & UINT64_C(0x0000ffff0000ffff)) << 16;
    return rotate(x, 32);
}

static uint64_t legal_moves(uint64_t own, uint64_t other) {
    uint64_t moves = 0;
    for (int direction = 0; direction < 8; direction++) {
        uint64_t run = shift(own, direction) & other;
        for (int i = 0; i < 5; i++)
            run |= shift(run, direction) & other;
        moves |= shift(run, direction);
    }
    return moves & ~(own | other);
}

static uint64_t flips(uint64_t move, uint64_t own, uint64_t other) {
    uint64_t flipped = 0;
    for (int direction = 0; direction < 8; direction++) {
        uint64_t run = 0, square = shift(move, direction);
        for (; square & other; square = shift(square, direction))
            run |= square;
        if (square & own)
            flipped |= run;
    }
    return flipped;
}

static uint64_t positions(uint64_t own, uint64_t other, int depth) {
    if (depth == 0) {
        digest = rotate(digest, 23) ^ own ^ upside_down(other);
        discs += count_bits(own);
        return 1;
    }
    uint64_t moves = legal_moves(own, other), count = 0;
    if (!moves)
        return positions(other, own, depth - 1);
    for (; moves; moves &= moves - 1) {
        uint64_t move = moves & -moves, flipped = flips(move, own, other);
        count += positions(other ^ flipped, own | move | flipped, depth - 1);
    }
    return count;
}

int main(void) {
    for (int depth = 1; depth <= 9; depth++) {
        uint64_t count = positions(UINT64_C(0x0000000810000000), UINT64_C(0x0000001008000000), depth);
        printf("depth %d: %" PRIu64 " positions, %" PRIu64 " discs, digest %016" PRIx64 "\n", depth, count, discs, digest);
    }
    return 0;
}

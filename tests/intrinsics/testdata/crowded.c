/* Lists of registers, and the lower sixteen, while more vectors are live than there are registers. */
#include <arm_neon.h>
#include <stdio.h>

static uint8_t bytes[1024];

__attribute__((noinline)) uint8x16x4_t turn(uint8x16x4_t t, uint8x8x3_t halves)
{
    uint8x16x4_t turned = {{t.val[3], t.val[0], vcombine_u8(halves.val[2], halves.val[0]), t.val[1]}};
    return turned;
}

int main(void)
{
    uint8x16x4_t t[9];
    uint16x8_t sum = vdupq_n_u16(1);
    unsigned hash = 0;
    int i;

    for (i = 0; i < 1024; i++)
        bytes[i] = i * i / 7;
#define EACH(step) step(0, 8) step(1, 0) step(2, 1) step(3, 2) step(4, 3) step(5, 4) step(6, 5) step(7, 6) step(8, 7)
#define LOAD(n, previous) t[n] = vld4q_u8(bytes + 64 * n);
#define MIX(n, previous) \
    t[n].val[n % 4] = vqtbx4q_u8(t[n].val[0], t[previous], vshrq_n_u8(t[n].val[1], 1)); \
    sum = vmlaq_laneq_u16(sum, vreinterpretq_u16_u8(t[n].val[2]), vreinterpretq_u16_u8(t[previous].val[3]), n % 8); \
    t[n] = vld4q_lane_u8(bytes + i, t[n], n);
#define STORE(n, previous) vst4q_u8(bytes + 64 * previous + 1, t[n]);
    EACH(LOAD)
    for (i = 0; i < 20; i++) {
        uint8x16x3_t same = {{t[1].val[0], t[1].val[0], vreinterpretq_u8_u16(sum)}};
        EACH(MIX)
        vst3q_u8(bytes + 600 + i, same);
        if (i % 3 == 0)
            t[4] = turn(t[2], vld3_u8(bytes + 610));
    }
    EACH(STORE)
    for (i = 0; i < 1024; i++)
        hash = 31 * hash + bytes[i];
    printf("%u %u\n", hash, vaddlvq_u16(sum));
    return 0;
}

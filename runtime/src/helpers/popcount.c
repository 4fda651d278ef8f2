/* Counting bits, for processors without an instruction for it. */
#include <words.h>

int __popcountdi2(uint64 bits) {
    bits -= bits >> 1 & in_every_byte(0x55);
    bits = (bits & in_every_byte(0x33)) + (bits >> 2 & in_every_byte(0x33));
    return in_every_byte(1) * ((bits + (bits >> 4)) & in_every_byte(0x0f)) >> 56;
}

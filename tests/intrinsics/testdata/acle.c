/* The functions that cannot be compared with gcc's, against their definitions in the standard. */
#include <arm_acle.h>
#include <arm_neon.h>
#include <assert.h>

int main(void)
{
    volatile uint32_t word = 0x01234567;
    volatile uint64_t wide = 0x0123456789abcdef;

    assert(__ror(word, 0) == word && __ror(word, 36) == 0x70123456);
    assert(__rorl(wide, 64) == wide && __rorll(wide, 8) == 0xef0123456789abcd);
    assert(__clz(word) == 7 && __clz(0) == 32 && __clzl(word) == 39 && __clzll(0) == 64);
    assert(__cls(word) == 6 && __cls(-1) == 31 && __clsl(wide) == 6 && __clsll(0) == 63);
    assert(__rbit(word) == 0xe6a2c480 && __rbitl(word) == 0xe6a2c48000000000 && __rbitll(wide) == 0xf7b3d591e6a2c480);
    assert(__rev(word) == 0x67452301 && __revl(word) == 0x6745230100000000 && __revll(wide) == 0xefcdab8967452301);
    assert(__rev16(word) == 0x23016745 && __rev16l(word) == 0x23016745 && __rev16ll(wide) == 0x23016745ab89efcd);
    assert(__revsh(0x1280) == -0x7fee);

    float64x1_t one = {1}, above = {1 + 0x1p-30};
    assert(vfma_n_f64(-one, above, 1 - 0x1p-30)[0] == -0x1p-60 && vfms_n_f64(one, above, 1 - 0x1p-30)[0] == 0x1p-60);

    __nop();
    __yield();
    __sev();
    __sevl();
    __wfe();
}

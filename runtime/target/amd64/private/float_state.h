/* The floating-point state is MXCSR, then the x87's control word, then its status word, which setting clears. */
#define DEFAULT_STATE (0x37fUL << 32 | 0x1f80)
static uint64 direction_bits(uint64 direction) { return direction << 32 | direction << 3; }

/* The x87's flags join MXCSR's, so that all of them are in the lowest bits as on every target. */
static uint64 get_state(void) {
    uint64 state = __minicc_get_fp_state();
    return (state & 0xffffffffffff) | (state >> 48 & FE_ALL_EXCEPT);
}

/* The floating-point state is FPSR, then FPCR. */
#define DEFAULT_STATE 0
static uint64 direction_bits(uint64 direction) { return direction << 32; }
static uint64 get_state(void) { return __minicc_get_fp_state(); }

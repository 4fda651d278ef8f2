/* C11 7.6: the floating-point environment, which the back end's two stubs move as one word. */
#include <fenv.h>
#include <floating.h>

uint64 __minicc_get_fp_state(void);
void __minicc_set_fp_state(uint64);

enum { DIRECTIONS = FE_TOWARDZERO };

#include <float_state.h> /* DEFAULT_STATE, direction_bits and get_state */

static int set_state(uint64 state) {
    int direction = state >> 32 & DIRECTIONS;
    __rounding_direction = direction == FE_TONEAREST ? TO_NEAREST
                           : direction == FE_UPWARD  ? UPWARD
                           : direction == FE_DOWNWARD ? DOWNWARD
                                                      : TOWARD_ZERO;
    __minicc_set_fp_state(state);
    return 0;
}

static NOINLINE int replace_bits(uint64 mask, uint64 bits) { return set_state((get_state() & ~mask) | (bits & mask)); }

int fetestexcept(int exceptions) { return get_state() & exceptions & FE_ALL_EXCEPT; }
int feclearexcept(int exceptions) { return replace_bits(exceptions & FE_ALL_EXCEPT, 0); }
int feraiseexcept(int exceptions) { return replace_bits(exceptions & FE_ALL_EXCEPT, FE_ALL_EXCEPT); }
int fesetexceptflag(const fexcept_t *flags, int exceptions) { return replace_bits(exceptions & FE_ALL_EXCEPT, *flags); }

int fegetexceptflag(fexcept_t *flags, int exceptions) {
    *flags = fetestexcept(exceptions);
    return 0;
}

int fegetround(void) { return get_state() >> 32 & DIRECTIONS; }

int fesetround(int direction) {
    return direction & ~DIRECTIONS ? 1 : replace_bits(direction_bits(DIRECTIONS), direction_bits(direction));
}

int fegetenv(fenv_t *environment) {
    store64(environment->__state, get_state());
    return 0;
}

static uint64 state_of(const fenv_t *environment) {
    return environment == FE_DFL_ENV ? DEFAULT_STATE : load64(environment->__state);
}

int fesetenv(const fenv_t *environment) { return set_state(state_of(environment)); }
int feupdateenv(const fenv_t *environment) { return set_state(state_of(environment) | fetestexcept(FE_ALL_EXCEPT)); }

int feholdexcept(fenv_t *environment) {
    fegetenv(environment);
    return feclearexcept(FE_ALL_EXCEPT);
}

/* For arm64, with a processor that checks branches. */
#include "cases.h"

#if __ARM_FEATURE_BTI_DEFAULT != 1 || __ARM_FEATURE_PAC_DEFAULT != 1
#error the macros do not tell of the protection
#endif

APART static void nothing(int faulty) { KEEP(faulty); }

static void into_a_function(int faulty) {
    void (*volatile pointer)(int) = nothing;
    ((void (*)(int))((char *)pointer + 4 * faulty))(0);
}

static void elsewhere(void) { _exit(0); }

APART static void replace_return_address(int faulty) {
    void *volatile *frame = __builtin_frame_address(0);
    if (faulty)
        frame[1] = elsewhere;
    nothing(faulty);
    KEEP(frame);
}

/* A signature has few bits, so now and then a forged one is right. */
static int is_ever_stopped(void (*run)(int)) {
    for (int i = 0; i < 8; i++) {
        KEEP(__builtin_alloca(16));
        if (ending(run, 1) > 0)
            return 1;
    }
    return 0;
}

int main(void) {
    STOPS(into_a_function, SIGILL);
    RUNS(replace_return_address);
    if (!is_ever_stopped(replace_return_address))
        puts("a forged return address is taken");
}

/* Of <fenv.h>: its types, and the processor's bits for exceptions and directions. */
typedef unsigned fexcept_t;
typedef struct {
    unsigned __state[2];
} fenv_t;

#define FE_INVALID 0x1
#define FE_DIVBYZERO 0x2
#define FE_OVERFLOW 0x4
#define FE_UNDERFLOW 0x8
#define FE_INEXACT 0x10
#define FE_UPWARD 0x400000
#define FE_DOWNWARD 0x800000
#define FE_TOWARDZERO 0xc00000

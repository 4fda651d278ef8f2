/* Of <fenv.h>: its types, and the processor's bits for exceptions and directions. */
typedef unsigned short fexcept_t;
typedef struct {
    unsigned __state[2], __reserved[6];
} fenv_t;

#define FE_INVALID 0x1
#define FE_DIVBYZERO 0x4
#define FE_OVERFLOW 0x8
#define FE_UNDERFLOW 0x10
#define FE_INEXACT 0x20
#define FE_DOWNWARD 0x400
#define FE_UPWARD 0x800
#define FE_TOWARDZERO 0xc00

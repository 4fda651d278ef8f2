/* The Arm C Language Extensions: instructions on general registers. The functions are in the compiler's table. */
#ifndef _ARM_ACLE_H
#define _ARM_ACLE_H

#ifndef __aarch64__
#error "<arm_acle.h> is only for arm64"
#endif

#include <stdint.h>

#pragma minicc intrinsics acle

#endif

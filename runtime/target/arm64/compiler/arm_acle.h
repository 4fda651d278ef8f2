/* The Arm C Language Extensions: instructions on general registers. The functions are in the compiler's table. */
#ifndef _ARM_ACLE_H
#define _ARM_ACLE_H

#include <stdint.h>

#pragma minicc intrinsics acle

#endif

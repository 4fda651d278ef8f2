/* The intrinsics for the general-purpose registers come with all the others. */
#include <immintrin.h>

/* Every intrinsic. */
#include <immintrin.h>

/* As with gcc, SSE brings SSE2. */
#include <emmintrin.h>

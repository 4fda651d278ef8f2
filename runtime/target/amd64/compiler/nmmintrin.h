/* As with gcc, SSE4.2 comes with SSE4.1. */
#include <smmintrin.h>

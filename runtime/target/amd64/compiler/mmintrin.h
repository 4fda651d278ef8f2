/* MMX is done with the instructions of SSE2. */
#include <emmintrin.h>

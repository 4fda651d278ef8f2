/* Of <math.h>: what ilogb gives for a zero and for a NaN. */
#define FP_ILOGB0 (-2147483647)
#define FP_ILOGBNAN 2147483647

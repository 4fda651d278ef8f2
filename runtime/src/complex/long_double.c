/* C11 7.3: the functions of complex long doubles. */
#define _GNU_SOURCE
#include <float.h>

#define REAL long double
#define F(name) name##l
#define LARGEST LDBL_MAX
#define LEAST LDBL_MIN
#define LARGEST_EXP 11356
#include <complex_functions.h>

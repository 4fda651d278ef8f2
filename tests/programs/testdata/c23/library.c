// flags: -std=c23
/* What C23 added to the library. The program judges itself, since the machine's library may be older. */
#include <assert.h>
#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <uchar.h>

static char text[100];
#define PRINTS(want, ...) assert(sprintf(text, __VA_ARGS__) > 0 && strcmp(text, want) == 0)

int main()
{
	PRINTS("101 0b11 0B0001", "%b %#" PRIb64 " %#.4B", 5, (uint64_t)3, 1);
	PRINTS("-1 ffff  7 100000000 -4294967296", "%w8d %w16x %2w32u %w64x %wf16d", 255, -1, 7, 1L << 32, -(1L << 32));
	struct { int8_t small, guard; int_fast32_t fast; unsigned bits, plain; } in = {.guard = 9};
	assert(sscanf("-3 5000000000 0b110 11", "%w8d %wf32d %b %b", &in.small, &in.fast, &in.bits, &in.plain) == 4);
	assert(in.small == -3 && in.guard == 9 && in.fast == 5000000000 && in.bits == 6 && in.plain == 3);
	assert(strtol("-0b101", nullptr, 0) == -5 && strtoull("0B11", nullptr, 2) == 3 && strtol("0b1", nullptr, 16) == 0xb1);

	assert(strfromd(text, 100, "%.2e", 1234.5) == 8 && strcmp(text, "1.23e+03") == 0);
	assert(strfroml(text, 4, "%.3f", 2.5L) == 5 && strcmp(text, "2.5") == 0);
	char *copy = strndup("secret", 3);
	assert(memset_explicit(copy, 'x', 2) == copy && strcmp(copy, "xxc") == 0);
	free_sized(copy, 4);
	assert(memalignment((void *)48) == 16 && memalignment(nullptr) == 0);

	assert(roundeven(2.5) == 2 && roundevenf(-3.5f) == -4 && roundevenl(0.51L) == 1);
	assert(nextup(1) == 1 + DBL_EPSILON && nextdownf(0) == -FLT_TRUE_MIN && nextupl(-INFINITY) == -LDBL_NORM_MAX);
	assert(isnan(fmaximum(1, NAN)) && fmaximum_num(1, NAN) == 1 && signbit(fminimumf(0.0f, -0.0f)) && !signbit(fmaximuml(0.0L, -0.0L)));
	assert(fmaximum_mag(-3, 2) == -3 && fminimum_mag_num(-3, 2) == 2 && iszero(-0.0) && issubnormal(DBL_TRUE_MIN));

	char8_t unit;
	struct timespec resolution;
	assert(mbrtoc8(&unit, "a", 1, &(mbstate_t){}) == 1 && unit == u8'a');
	assert(timespec_getres(&resolution, TIME_UTC) == TIME_UTC && resolution.tv_nsec > 0);
	assert((int[]){0, 1}[1]);
	static_assert(INT_FAST16_WIDTH == 64 && WCHAR_WIDTH == 32);
	puts("passed");
}

/* Operators between each pair of arithmetic types, with the special kinds of object among them. */
#include "../show.h"

static struct {
	_Bool truth;
	signed char tiny;
	unsigned long wide;
	__int128 huge;
	float single;
	long double extended;
	float _Complex complex;
	int narrow_field : 9;
	unsigned long wide_field : 40;
	_Atomic short atomic;
} left, right;

#define MEMBERS(X, a) \
	X(a, truth) X(a, tiny) X(a, wide) X(a, huge) X(a, single) X(a, extended) \
	X(a, complex) X(a, narrow_field) X(a, wide_field) X(a, atomic)

static NOINLINE void note(double _Complex z, int size)
{
	digest((long)(__real__ z * 16)), digest((long)(__imag__ z * 16)), digest(size);
}

#define NOTE(e) note(e, sizeof((e) + 0));
#define SET(side, m) side.m = value;

static NOINLINE void set_left(double _Complex value) { MEMBERS(SET, left) }
static NOINLINE void set_right(double _Complex value) { MEMBERS(SET, right) }

#define PAIR(a, b) \
	set_left(37.5 + 3i); \
	NOTE(left.a / right.b) NOTE(right.b - left.a == 0) NOTE(left.truth ? left.a : right.b) \
	NOTE(left.a += right.b) NOTE(left.a *= right.b) NOTE(left.a = right.b)
#define ROW(a) static void row_##a(void) { MEMBERS(PAIR, a) NOTE(left.a++) NOTE(--left.a) NOTE(!left.a) show_digest(#a); }

ROW(truth) ROW(tiny) ROW(wide) ROW(huge) ROW(single) ROW(extended)
ROW(complex) ROW(narrow_field) ROW(wide_field) ROW(atomic)

int main(void)
{
	set_right(2 + 2i);
#define RUN(unused, a) row_##a();
	MEMBERS(RUN, )
}

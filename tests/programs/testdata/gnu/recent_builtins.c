/* Builtins and attributes that programs use once they see a recent version of gcc. */
#include <stdint.h>
#include <string.h>

#include "../show.h"

struct padded {
	char c;
	struct {
		short s;
		unsigned low : 3, : 6, high : 2;
	} inner[2];
	union {
		char bytes[3];
		struct { char first; int last; };
	};
	long double real;
};

static void padding(int n)
{
	struct padded one, many[n], *p = &one;
	int whole = -1;
	memset(&one, 0xff, sizeof one);
	memset(many, 0x77, sizeof many);
	__builtin_clear_padding(p++);
	__builtin_clear_padding(&many);
	__builtin_clear_padding(&whole);
	SHOW_BYTES(one);
	SHOW_BYTES(many[n - 1]);
	SHOW(p - &one + whole);
}

static int single(float x, int tag, float y) { return 100 + tag; }
static int plain(double x, int tag, double y) { return 200 + tag; }
static int wide(long double x, int tag, long double y) { return 300 + tag; }
static int both(_Complex float x, int tag, _Complex float y) { return 400 + tag; }
static int both_plain(_Complex double x, int tag, _Complex double y) { return 500 + tag; }
static float narrow(double x) { return 1; }
static float narrow_wide(long double x) { return 2; }
#define GENERIC(x, tag, y) __builtin_tgmath(single, plain, wide, both, both_plain, x, tag, y)

static void generic(void)
{
	int count = 0;
	SHOW(GENERIC(1.0f, 1.5L, 2.0f));
	SHOW(GENERIC(1.0f, 2, count++));
	SHOW(GENERIC(1.0, 3, 2.0L));
	SHOW(GENERIC(1.0f, 4, 2.0fi));
	SHOW(GENERIC('a', 5, 2.0fi));
	SHOW(__builtin_tgmath(narrow, narrow_wide, 1.0f));
	SHOW(__builtin_tgmath(narrow, narrow_wide, 1.0L));
	SHOW(count);
}

static void numbers(void)
{
	static const double folded = __builtin_powi(2.0, -5);
	int exponent = -3;
	SHOW_REAL(folded + __builtin_powi(HIDE(3.0), 11));
	SHOW_REAL(__builtin_powi(HIDE(2.0), exponent++));
	SHOW_REAL(__builtin_powif(HIDE(1.5f), HIDE(5)));
	SHOW_REAL(__builtin_powil(HIDE(-1.0L), HIDE(-2147483647 - 1)));
	SHOW_REAL(__builtin_powi(HIDE(0.0), HIDE(0)) + exponent);
	SHOW(__builtin_iceil(HIDE(2.1)) + __builtin_lfloorf(HIDE(-2.1f)) * 10 + __builtin_iround(HIDE(2.5)) * 100);
	SHOW(sizeof __builtin_iceil(1) + sizeof __builtin_llceil(1));
	SHOW(__builtin_clzimax(HIDE(1)) + __builtin_popcountimax(HIDE(UINTMAX_MAX)));
	SHOW_REAL(__builtin_assoc_barrier(HIDE(1e20) + 1) - 1e20);
}

__attribute__((aligned(256), noinline, section(".text.special"))) static int model(void) { return 1; }
__attribute__((copy(model))) static int follower(void) { return 2; }
static char aligned_byte __attribute__((aligned(512)));
static char before, following_byte __attribute__((copy(aligned_byte)));
struct __attribute__((packed)) tight { char c; int i; };
struct __attribute__((copy((struct tight *)0))) alike { char c; long l; };
typedef int pair __attribute__((vector_size(8)));
__attribute__((noinit)) int uninitialised;
__attribute__((persistent)) int kept = 3;

static void attributes(void)
{
	SHOW((uintptr_t)HIDE(&follower) % 256 + follower() + model());
	SHOW((uintptr_t)HIDE(&following_byte) % 512 + before + aligned_byte);
	SHOW(sizeof(struct alike));
	SHOW(__builtin_has_attribute(model, noinline) * 10 + __builtin_has_attribute(follower, __noinline__));
	SHOW(__builtin_has_attribute(follower, section) * 10 + __builtin_has_attribute(before, aligned));
	SHOW(__builtin_has_attribute(pair, vector_size) * 10 + __builtin_has_attribute(int, vector_size));
	uninitialised = kept;
	SHOW(HIDE(uninitialised));
}

int main(void)
{
	char text[8];
	padding(HIDE(2));
	generic();
	numbers();
	attributes();
	SHOW_TEXT(__builtin___strcpy_chk(text, "checked", __builtin_object_size(HIDE(&text[0]), 0)));
	SHOW_TEXT((char *)__builtin___memset_chk(text, 'x', 2, __builtin_dynamic_object_size(HIDE(&text[0]), 0)));
}

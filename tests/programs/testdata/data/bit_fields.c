/* Bit-fields: layout, promotion, the value of an assignment, and initialisers. */
#include "../show.h"

struct mixed { int a : 3; unsigned b : 5; _Bool c : 1; int : 0; signed char d : 4; unsigned e : 32; };
struct wide { long a : 40; unsigned long b : 64; unsigned long c : 33; long d : 1; };
struct neighbours { char before; int field : 9; char after; };
struct __attribute__((packed)) tight { char a : 3; long b : 63; unsigned c : 17; unsigned long d : 64; int e : 5; };
struct unnamed { char a; int : 4; char b : 2; long : 0; char c; };
struct __attribute__((packed)) huge { char a : 5; __int128 b : 100; unsigned __int128 c : 128; __int128 d : 20; };
union overlay { unsigned low : 4; int signed_low : 4; unsigned short all; };

static struct mixed mixed = {-3, 31, 2, -8, 0xfedcba98};
static struct wide wide = {-2, -1, 0x1ffffffff, -1};
static struct tight tight = {1, -5, 0x1abcd, 0x8877665544332211, -16};
static struct huge huge;

int main(void)
{
	SHOW_BYTES(mixed), SHOW_BYTES(wide), SHOW_BYTES(tight);
	SHOW(sizeof(struct neighbours)), SHOW(sizeof(struct unnamed)), SHOW(_Alignof(struct unnamed));

	SHOW(mixed.b - 32 < 0), SHOW(mixed.e - 0xffffffff < 0), SHOW(sizeof(mixed.b + 0)), SHOW(-mixed.c);
	SHOW(mixed.a = HIDE(13));
	SHOW(mixed.b = HIDE(-2));
	SHOW(mixed.c = HIDE(4));
	SHOW(mixed.b += 3);
	SHOW(mixed.d--);
	SHOW(mixed.d);
	SHOW(++mixed.d);
	SHOW(mixed.b /= -1);
	SHOW_BYTES(mixed);

	SHOW(wide.a), SHOW(wide.d), SHOW_HEX(wide.b);
	SHOW_HEX(wide.c + wide.c), SHOW_HEX(wide.c << 4), SHOW_HEX(-wide.c), SHOW_HEX(wide.c + 1L);
	SHOW(wide.a = HIDE(1L << 39));
	SHOW(++wide.c);

	SHOW(tight.b), SHOW_HEX(tight.c), SHOW_HEX(tight.d), SHOW(tight.e);
	tight.b = HIDE(0x2123456789abcdef), tight.d ^= HIDE(-1L), tight.c++;
	SHOW_BYTES(tight);

	huge.b = -((__int128)HIDE(3) << 70), huge.c = (__int128)HIDE(0x55) << 120 | 9, huge.d = HIDE(-2);
	SHOW_BYTES(huge);
	SHOW(huge.b >> 64), SHOW_HEX(huge.c >> 64), SHOW(huge.c), SHOW((__int128)huge.d >> 64);

	struct neighbours n = {1, HIDE(-200), 2};
	n.field *= 2;
	SHOW(n.before), SHOW(n.field), SHOW(n.after);
	struct tight local = {.d = HIDE(7), .b = HIDE(-1L)};
	SHOW(local.a), SHOW(local.b), SHOW(local.c), SHOW(local.d);
	union overlay o = {.all = 0x12c};
	SHOW(o.low), SHOW(o.signed_low);
}

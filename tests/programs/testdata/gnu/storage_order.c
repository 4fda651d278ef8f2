/* Structs and unions whose numbers are big-endian. */
#include <stddef.h>
#include <string.h>

#include "../show.h"

#define BIG __attribute__((scalar_storage_order("big-endian")))

struct BIG header {
	unsigned version : 4, length : 4;
	unsigned char service;
	short total;
	int flags : 3, offset : 13, : 4, rest : 12;
	unsigned table[2][2];
	float single;
	double real;
	struct { short plain; } inner;
	const char *text;
	__int128 wide;
};

struct __attribute__((packed)) odd {
	unsigned char low : 3;
	unsigned long across : 62;
	_Bool flag : 1;
	long whole;
} BIG;

union BIG word {
	unsigned number;
	unsigned short halves[2];
	unsigned char bytes[4];
};

#define HEADER {4, 5, 6, -2, -3, 0x123, 0x456, {{1, 2}, {3}}, 1.5f, -2.25, {0x102}, 0, (__int128)0x0a0b << 100}
static struct header fixed = HEADER;
static struct odd odd = {5, 0x0123456789abcdef, 1, -2};

static NOINLINE struct header changed(struct header h, int i)
{
	h.length += 9;
	h.flags--;
	h.table[i++][1] <<= 8;
	h.single *= 2;
	h.real = h.total++ + h.offset;
	h.wide += i;
	return h;
}

int main(void)
{
	struct header local = HEADER, other = {.offset = HIDE(-1), .table[1] = {HIDE(7)}, .offset = 2};
	union word word = {0x01020304};
	SHOW_BYTES(fixed);
	SHOW_BYTES(odd);
	SHOW(local.version * 1000 + local.flags * 100 + local.rest + local.table[1][0] + other.offset + other.table[1][0]);
	local = changed(local, HIDE(0));
	printf("%d %d %d %u %g %g %lx %ld\n", local.length, local.flags, local.total, local.table[0][1], local.single, local.real,
	       (long)(local.wide >> 96), (long)local.wide);
	fixed.offset = local.total;
	fixed.table[HIDE(1)][1] = local.table[0][1];
	SHOW(fixed.version = 0x1f);
	SHOW_BYTES(fixed);
	odd.across ^= HIDE(0xff00);
	odd.whole = odd.low + odd.flag;
	SHOW_BYTES(odd);
	SHOW_HEX(odd.across);
	SHOW_HEX(word.halves[1] + word.bytes[0]);
	SHOW(offsetof(struct header, real) + offsetof(struct header, table[1][1]));
	__typeof__(word.number) copy = word.number;
	SHOW_BYTES(copy);
}

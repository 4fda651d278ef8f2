/* Dense and sparse switches, falling through, and Duff's device. */
#include "../show.h"

static NOINLINE int dense(int x)
{
	int r = 0;
	switch (x) {
	case -2: r += 1;
	case -1: r += 2; break;
	default: r += 100;
	case 0: r += 4; break;
	case 1: case 2: case 4: return 7;
	case 5: { r = 9; case 6: r += 10; } break;
	case 7: break;
	}
	return r;
}

static NOINLINE int sparse(unsigned long x)
{
	switch (x) {
	case 0: return 1;
	case 1000: return 2;
	case 0x7fffffff: return 3;
	case 0x80000000: return 4;
	case 0x100000000: return 5;
	case 0x7ffffffffffffffe ... 0x8000000000000001: return 6;
	case -1ul: return 7;
	}
	return 0;
}

static NOINLINE int wrapping(unsigned x)
{
	switch (x) {
	case 0x7ffffffe: return 1;
	case 0x7fffffff ... 0x80000000: return 2;
	case 0x80000001: return 3;
	case 0x80000002: return 4;
	case 0xffffffff: return 5;
	default: return 0;
	}
}

static NOINLINE int narrow(signed char c)
{
	switch (c) {
	case 'a' ... 'z': return 1;
	case '0' ... '9': case '_': return 2;
	case -56: return 3;
	}
	return 0;
}

static NOINLINE void duff(char *to, const char *from, int count)
{
	int rounds = (count + 3) / 4;
	switch (count % 4) {
	case 0: do { *to++ = *from++;
	case 3:      *to++ = *from++;
	case 2:      *to++ = *from++;
	case 1:      *to++ = *from++;
		} while (--rounds > 0);
	}
}

int main(void)
{
	for (int i = -4; i < 10; i++)
		printf("%d:%d ", dense(i), wrapping(0x80000000u + i));
	static const unsigned long probes[] = {0, 1000, 0x7fffffff, 0x100000000, 0x8000000000000000};
	for (int i = 0; i < COUNT(probes); i++)
		for (int d = -3; d <= 2; d++)
			printf("%d", sparse(probes[i] + d));
	for (int c = 0; c < 256; c++)
		digest(narrow(c));
	show_digest(" narrow");
	for (int count = 1; count < 10; count++) {
		char copy[12] = "";
		duff(copy, "abcdefghijk", count);
		puts(copy);
	}
	for (int i = 0; i < 4; i++) {
		switch (i) {
			int skipped;
		case 1:
			continue;
		case 2:
			switch (skipped = 3) default: SHOW(skipped);
		}
		switch (i) {}
		SHOW(i);
	}
}

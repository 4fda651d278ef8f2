// flags: -std=c23
/* The rules of C23 that conflict with older ones, and so need the flag. */
#include <stddef.h>
#include "../show.h"

#define HAS_TYPE(x, T) _Generic(x, T: 1, default: 0)

struct point { int x, y; } origin;
enum wide { SMALL = 1, HUGE = 1L << 40 };
int none();

int main()
{
	struct point { int x, y; };
	SHOW(__STDC_VERSION__);
	SHOW(HAS_TYPE(origin, struct point));
	SHOW(HAS_TYPE(u8"a"[0], unsigned char));
	SHOW(HAS_TYPE(none, int (*)(int)));
	SHOW(sizeof SMALL);
	SHOW(HAS_TYPE(nullptr, nullptr_t));
	{
		struct point { int x, z; };
		SHOW(HAS_TYPE(origin, struct point));
	}
#if true
	char text[] = u8"é";
	SHOW_BYTES(text);
#endif
}

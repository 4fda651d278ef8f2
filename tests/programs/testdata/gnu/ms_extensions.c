// flags: -fms-extensions
/* Any struct or union can be an anonymous member. */
#include <stddef.h>

#include "../show.h"

struct point {
	short x, y;
};
typedef union {
	long whole;
	char bytes[8];
} word;
typedef int number;

struct shape {
	char kind;
	struct point;
	const word;
	struct extent {
		int width, height;
	};
	number;
};

int main(void)
{
	struct shape s = {.y = 2, .whole = 0x0403, {5, 6}};
	struct extent alone = {7, 8};
	SHOW(sizeof s);
	SHOW(offsetof(struct shape, y));
	SHOW(offsetof(struct shape, height));
	s.x = s.y + s.bytes[1];
	SHOW(s.x * s.height + alone.width);
}

/* Copying, nesting and choosing between structs and unions; enumerations. */
#include "../show.h"
#include <stddef.h>

typedef struct { short x, y; } point;
struct shape { char tag; point corners[2]; double weight; };
struct page { int words[300]; };
union view { float real; unsigned bits; unsigned char bytes[4]; };
enum colour { RED = -1, GREEN, BLUE = 1 << 20, LAST };

static point at(int x, int y) { return (point){x, y}; }
static struct shape unit(void) { return (struct shape){'u', {{0, 0}, {1, 1}}, 0.5}; }
static NOINLINE point flip(point p) { return (point){p.y, p.x}; }

static struct page global;
static NOINLINE struct page reversed(void)
{
	struct page result;
	for (int i = 0; i < 300; i++)
		result.words[i] = global.words[299 - i];
	return result;
}

int main(void)
{
	SHOW(sizeof(struct shape)), SHOW(offsetof(struct shape, corners[1].y));
	struct shape a = unit(), b, c;
	c = b = a;
	b.corners[1] = at(3, 4);
	SHOW(c.corners[1].y), SHOW(b.corners[1].y), SHOW(unit().corners[1].x);
	SHOW((HIDE(0) ? a : b).corners[1].x), SHOW((a = b).corners[1].y), SHOW((puts("comma"), a).tag);

	point p = {1, 2}, *self = HIDE(&p);
	p = (point){p.y, p.x};
	SHOW(p.x), SHOW(p.y);
	p = flip(p);
	p = *self;
	SHOW(p.x), SHOW(p.y);

	for (int i = 0; i < 300; i++)
		global.words[i] = i;
	global = reversed(); /* The result must not be built in place. */
	SHOW(global.words[0]), SHOW(global.words[299]);

	union view v = {1.0f};
	v.bytes[HIDE(3)] |= 0x80;
	SHOW_HEX(v.bits), SHOW_REAL(v.real);

	enum colour colour = LAST;
	SHOW(colour), SHOW(GREEN), SHOW(sizeof colour), SHOW((enum colour)-1 < 0);
}

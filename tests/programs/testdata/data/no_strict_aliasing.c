// flags: -fno-strict-aliasing -fsigned-char
/* With -fno-strict-aliasing, accesses of any two types may overlap. */
#include "../show.h"

struct first { int a, b; };
struct second { int c, d; };

static NOINLINE int by_type(int *p, float *q) { *p = 1; *q = 2; return *p; }
static NOINLINE int by_member(struct first *p, struct second *q) { p->b = 1; q->c = 2; return p->b; }

int main(void)
{
	int words[3];
	SHOW_HEX(by_type(words, (float *)words));
	SHOW(by_member((struct first *)words, (struct second *)(words + 1)));
	SHOW((char)HIDE(200));
}

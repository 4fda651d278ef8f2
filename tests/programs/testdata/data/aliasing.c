/* The ways in which one object may be reached through two names. */
#include "../show.h"
#include <string.h>

union number { float real; int bits; short halves[2]; };
struct header { int kind, length; };
struct message { struct header header; int body[2]; };
typedef short __attribute__((may_alias)) any_short;

static NOINLINE int through_char(int *p, unsigned char *q) { *p = 1; *q = 2; return *p; }
static NOINLINE int through_sign(int *p, unsigned *q) { *p = 1; *q = 2; return *p; }
static NOINLINE int through_attribute(int *p, any_short *q) { *p = 1; *q = 2; return *p; }
static NOINLINE int through_member(struct header *h, int *q) { h->length = 1; *q = 2; return h->length; }
static NOINLINE int through_union(union number *u, int i) { u->real = 1; u->halves[i] = 2; return u->bits; }

static NOINLINE int through_outer(struct header *h, struct message *m)
{
	h->length = 1;
	m->header.length = 2;
	int seen = h->length;
	*m = (struct message){{3, 4}};
	return seen * 10 + h->length;
}

static NOINLINE int through_copy(float *p, int *q) { *p = 1; memcpy(q, p, 4); return *q; }

static NOINLINE void shift_up(int *to, const int *from, int n)
{
	for (int i = 0; i < n; i++)
		to[i] = from[i] + 1;
}

static NOINLINE void scale(int *restrict to, const int *restrict from, const int *restrict factor, int n)
{
	for (int i = 0; i < n; i++)
		to[i] = from[i] * *factor;
}

int main(void)
{
	int x, line[24] = {0}, scaled[24];
	struct message m;
	union number u;
	float real;
	SHOW(through_char(&x, (unsigned char *)&x));
	SHOW(through_sign(&x, (unsigned *)&x));
	SHOW(through_attribute(&x, (any_short *)&x));
	SHOW(through_member(&m.header, &m.header.length));
	SHOW_HEX(through_union(&u, 0));
	SHOW(through_outer(&m.header, &m));
	SHOW_HEX(through_copy(&real, &x));
	shift_up(line + 1, line, 23);
	scale(scaled, line, line + 3, 24);
	SHOW(line[23]), SHOW(scaled[23]);
}

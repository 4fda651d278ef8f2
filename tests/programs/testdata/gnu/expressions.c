/* Statement expressions, ?: without a middle, typeof, and zero-length arrays. */
#include "../show.h"
#include <stdlib.h>

#define MAX(a, b) ({ __typeof__(a) left = (a); __auto_type right = (b); left > right ? left : right; })

struct pair { int a, b; };
struct packet { int length; char data[0]; };

static NOINLINE int first_negative(const int *p, int n)
{
	int sum = 0;
	for (int i = 0; i < n; i++)
		sum += 1 + ({
			if (p[i] == 0)
				continue;
			if (p[i] < 0)
				return -sum;
			if (p[i] > 99)
				goto out;
			p[i];
		});
out:
	return sum;
}

static int sum(struct pair p, struct pair q) { return p.a + q.a; }

int main(void)
{
	int i = 3, x;
	SHOW(MAX(i++, 2.5) * 2);
	SHOW(i);
	SHOW(({ x = 1; x; }) + ({ 20; }) + ({ int y = 0; while (y < 300) y += 100; y; }));
	SHOW(({ __label__ again; int n = 0; again: if (++n < 4) goto again; n; }));
	SHOW(sum(({ struct pair p = {1, 2}; p; }), ({ struct pair p = {30, 4}; p; })));
	({ puts("no value"); (void)0; });
	SHOW(first_negative((int[]){1, 0, 2, -1}, 4)), SHOW(first_negative((int[]){5, 100, 1}, 3));

	SHOW(i++ ?: 9);
	SHOW(i);
	SHOW_REAL(HIDE(0) ?: 0.5);
	SHOW_TEXT(HIDE((char *)0) ?: "fallback");

	struct packet *packet = malloc(sizeof *packet + 4);
	packet->data[3] = 'd';
	SHOW(sizeof *packet), SHOW(packet->data[3]);
	__asm__ volatile("" ::: "memory");
	__asm__ volatile("" : "+r"(i));
	SHOW(i);
}

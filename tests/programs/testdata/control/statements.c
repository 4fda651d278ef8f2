/* Loops, break, continue, and operators that skip an operand. */
#include "../show.h"

static int say(int x) { return printf("<%d>", x), x; }

int main(void)
{
	for (int i = 0, j = 9; i < j; i++, j -= 2) {
		if (i == 1)
			continue;
		for (int k = 0;; k++)
			if (k > i)
				break;
			else
				printf("%d%d%d ", i, j, k);
	}
	int n = HIDE(5);
	do {
		if (n & 1)
			continue;
		printf("even %d ", n);
	} while (--n > 0);
	do
		say(n);
	while (0);
	while (n++ < 3)
		;
	SHOW(n);

	for (int bits = 0; bits < 8; bits++) {
		int a = bits & 1, b = bits & 2, c = bits & 4;
		SHOW(say(a) && say(b) || say(c));
		SHOW(!(say(a) || !say(b)) ? say(7) : say(c) && 0.5);
		if (a ? say(b) : !say(c))
			puts("taken");
		(void)(a && say(8));
		b ? (void)say(9) : (void)0;
	}
	if (0)
		if (1)
			puts("never");
		else
			puts("nor this");
	return 0;
	puts("unreachable");
}

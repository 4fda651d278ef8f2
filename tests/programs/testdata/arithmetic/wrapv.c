// flags: -fwrapv -funsigned-char
/* With -fwrapv, signed arithmetic wraps and the optimiser may not assume otherwise. */
#include "../show.h"
#include <limits.h>

static NOINLINE int grows(int x) { return x + 1 > x; }
static NOINLINE long doubled(int x) { return (long)(x * 2) / 2; }

int main(void)
{
	int steps = 0;
	long sum = 0;
	for (int i = HIDE(INT_MAX - 3); i > 0; i++)
		steps++;
	for (int i = HIDE(INT_MAX - 1), n = 0; n < 4; i++, n++)
		sum += i;
	SHOW(steps), SHOW(sum), SHOW(grows(HIDE(INT_MAX))), SHOW(doubled(HIDE(INT_MAX))), SHOW(-HIDE(INT_MIN) < 0);
	SHOW((char)HIDE(200));
}

/* After longjmp, volatile locals have their last values, and unchanged ones their old. */
#include "../show.h"
#include <setjmp.h>

static jmp_buf outer, inner;

static NOINLINE void descend(jmp_buf to, int depth, int code)
{
	if (depth == 0)
		longjmp(to, code);
	descend(to, depth - 1, code);
	puts("not reached");
}

/* The values that are live after the second return are dead on the first path,
 * so their registers and spill slots look free there. */
static NOINLINE long crowded(long seed)
{
#define EACH(X) X(a) X(b) X(c) X(d) X(e) X(f) X(g) X(h) X(i) X(j) X(k) X(l) X(m) X(n)
#define KEEP(v) long kept_##v = HIDE(seed++);
#define OTHER(v) long other_##v = HIDE(seed * 1000);
#define ADD_KEPT(v) +kept_##v
#define ADD_OTHER(v) +other_##v
	EACH(KEEP)
	double real = HIDE(2.5);
	if (setjmp(inner))
		return (long)(real * 2) EACH(ADD_KEPT);
	EACH(OTHER)
	puts("crowded");
	descend(inner, 2, 1 EACH(ADD_OTHER));
	return -1;
}

int main(void)
{
	volatile int attempts = 0;
	switch (setjmp(outer)) {
	case 0:
		attempts++;
		descend(outer, 5, 0);
	case 1:
		attempts += 10;
		descend(outer, 3, 42);
	case 42:
		SHOW(attempts);
	}
	static int progress;
	if (!setjmp(outer)) {
		progress = 1;
		descend(outer, 0, 1);
		progress = 2;
	}
	SHOW(progress);
	SHOW(crowded(HIDE(100)));
}

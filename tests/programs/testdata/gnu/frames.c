/* The builtins that look at the stack, or jump up it. */
#include "../show.h"

static void *outer[5], *inner[5];

static NOINLINE void leave(void **buffer, int depth)
{
	char fill[HIDE(100)];
	HIDE(&fill[0])[0] = 0;
	if (depth > 0)
		leave(buffer, depth - 1);
	__builtin_longjmp(buffer, 1);
}

static NOINLINE int twice(int n)
{
	int stage = 0;
	double kept = n * 1.5;
	char *memory = __builtin_alloca(n);
	memory[0] = 4;
	if (__builtin_setjmp(outer))
		return stage * 100 + kept * 10 + memory[0];
	stage = 1;
	if (!__builtin_setjmp(inner))
		leave(inner, 3);
	stage = 2;
	leave(outer, 0);
	return -1;
}

static NOINLINE int rounds(void)
{
	void *buffers[2][5];
	volatile int count = 0, which = 0;
	SHOW(__builtin_setjmp(buffers[which++]));
	if (++count < 3)
		leave(buffers[0], count);
	return count * 10 + which;
}

static NOINLINE void look(void **frame, void **caller)
{
	*frame = __builtin_frame_address(1);
	*caller = __builtin_return_address(1);
}

static NOINLINE void chain(void)
{
	void *frame, *caller;
	look(&frame, &caller);
	SHOW(frame == __builtin_frame_address(0));
#ifdef __x86_64__ /* on arm64, gcc gives null */
	SHOW(caller == __builtin_return_address(0));
#endif
}

int main(void)
{
	long a = HIDE(1), b = HIDE(2), c = HIDE(3);
	SHOW(twice(HIDE(2)));
	SHOW(rounds());
	SHOW(a * 100 + b * 10 + c);
	chain();
}

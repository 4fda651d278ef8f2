/* Labels as values: a threaded interpreter, and tables of differences. */
#include "../show.h"

enum { PUSH, ADD, DUP, SWAP, DECREMENT, JUMP_IF, HALT };

static long run(const signed char *pc)
{
	static const void *const handlers[] = {&&push, &&add, &&dup, &&swap, &&decrement, &&jump_if, &&halt};
	long stack[8], *top = stack, steps = 0, held;
#define NEXT steps++; goto *handlers[*pc++]
	NEXT;
push:      *++top = *pc++; NEXT;
add:       top[-1] += top[0], top--; NEXT;
dup:       top[1] = top[0], top++; NEXT;
swap:      held = top[0], top[0] = top[-1], top[-1] = held; NEXT;
decrement: --*top; NEXT;
jump_if:   pc += *top ? *pc : 1; NEXT;
halt:      return top[-1] * 1000 + steps;
}

static int by_difference(int i)
{
	static const int offsets[] = {&&zero - &&zero, &&one - &&zero, &&two - &&zero};
	void *exit = i == 2 ? &&late : &&early;
	goto *(&&zero + offsets[i]);
zero:  i += 10;
one:   i += 100;
two:   goto *exit;
early: return i;
late:  return -i;
}

int main(void)
{
	static const signed char doubling[] = {PUSH, 1, PUSH, 10, SWAP, DUP, ADD, SWAP, DECREMENT, JUMP_IF, -6, HALT};
	SHOW(run(doubling));
	for (int i = 0; i < 3; i++)
		SHOW(by_difference(i));
}

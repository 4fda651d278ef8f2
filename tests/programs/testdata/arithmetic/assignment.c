/* Compound assignment converts as the operator does, and evaluates its left side once. */
#include "../show.h"

static int cells[4], calls;
static int *next_cell(void) { return &cells[calls++]; }

int main(void)
{
	*next_cell() += 5;
	(*next_cell())++;
	--*next_cell();
	SHOW(calls), SHOW(cells[0]), SHOW(cells[1]), SHOW(cells[2]);

	int i = 0, *p = cells;
	cells[i++] *= 3;
	*p++ <<= 2;
	*++p -= 1;
	SHOW(i), SHOW(p - cells), SHOW(cells[0]), SHOW(cells[2]);

	unsigned char byte = 250;
	SHOW(byte += 10);
	SHOW(byte -= 5);
	SHOW(byte++);
	SHOW(byte);
	signed char small = -128;
	SHOW(small /= -1);
	SHOW(small >>= 3);
	SHOW(small %= 7u);

	int n = 7;
	SHOW(n *= 1.5);
	SHOW(n /= 4L);
	SHOW(n -= 2.5f);
	float real = 16777216;
	SHOW_REAL(real += 1.0);
	SHOW_REAL(real--);
	SHOW_REAL(real);

	_Bool flag = 0;
	SHOW(flag--);
	SHOW(flag++);
	SHOW(flag);
	SHOW(flag += 255);
	SHOW(flag &= 2);

	int a, b;
	long c;
	c = a = byte = b = 0x1ff;
	SHOW(a), SHOW(b), SHOW(c);
	a = b++;
	SHOW(a), SHOW(b);
	SHOW((a = 1, b = a + 1, a + b));
}

/* C leaves these orders unspecified. minicc takes gcc's, since programs depend on them. */
#include "../show.h"

static int counter, cells[8];
static int next(void) { return ++counter; }

int main(void)
{
	printf("%d %d %d\n", next(), next(), next());
	counter = 0;
	cells[next()] = next();
	cells[next()] = next() * 10;
	SHOW(next() * 10 - next());
	SHOW_BYTES(cells);
	counter += next();
	SHOW(counter);
}

/* Pointer arithmetic, comparison, casts, and pointers to functions. */
#include "../show.h"
#include <stdint.h>

struct odd { char bytes[7]; };
struct wide { int words[6]; };

static int twice(int x) { return 2 * x; }
static int square(int x) { return x * x; }
static int (*pick(int i))(int) { return i ? square : twice; }

int main(void)
{
	int grid[3][4] = {{1, 2, 3, 4}, {5, 6, 7, 8}, {9, 10, 11, 12}};
	int *middle = &grid[1][2], (*row)[4] = grid + 2;
	SHOW(middle[HIDE(-1)]), SHOW(HIDE(1)[middle]), SHOW(*(middle - HIDE(2u)));
	SHOW(row[HIDE((signed char)-2)][3]), SHOW(row - grid), SHOW(middle > grid[1]);

	struct odd odds[9];
	struct wide wides[9];
	SHOW(HIDE(odds + 8) - odds), SHOW(odds - HIDE(odds + 5));
	SHOW(HIDE(wides + 2) - HIDE(wides + 9));

	int x = 1, y = 2, *p = &x, **pp = &p;
	**pp += 10;
	*pp = &y;
	*p += 20;
	SHOW(x), SHOW(y);
	uintptr_t both = (uintptr_t)&x ^ (uintptr_t)&y;
	*(int *)(both ^ (uintptr_t)&x) = 33;
	SHOW(y);
	void *bytes = grid;
	SHOW(*(int *)(bytes + 2 * sizeof(int)));

	int (*table[])(int) = {twice, &square, **twice};
	for (int i = 0; i < COUNT(table); i++)
		SHOW(table[i](5) + (*pick(i))(3));
	SHOW(table[0] == table[2]), SHOW(pick(HIDE(1)) == twice), SHOW(!pick(0));
	int (*print)(const char *, ...) = HIDE(&printf);
	print("%s %.1f\n", "through a pointer", 1.5);
}

/* The bound overflows as it stands before the loop, but the program never
   computes it then: the first store changes both of its factors. */
#include <stdio.h>

struct Grid { int rows, columns; };

__attribute__((noinline)) int fill(struct Grid *g, char *p, long x)
{
	int i = 0;
	do
		__builtin_memcpy(p + i * 8L, &x, 8);
	while (++i < g->rows * g->columns);
	return i;
}

struct Grid grids[8] = {{-2147483647 - 1, -1073741824}};

int main(int argc, char **argv)
{
	printf("%d\n", fill(grids, (char *)grids + (argc - 1) * 64, 0x300000001 * argc));
	return 0;
}

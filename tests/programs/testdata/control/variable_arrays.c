/* Variable-length arrays: sizes, parameters, and jumps that must free them. */
#include "../show.h"

static NOINLINE void touch(volatile char *p, int n) { p[0] = 1, p[n - 1] = 2; }

static NOINLINE long trace(int n, int m, int a[n][m])
{
	long sum = 0;
	for (int i = 0; i < n && i < m; i++)
		sum += a[i][i];
	return sum * 100 + sizeof *a;
}

/* Each way out of the scope would overflow the stack if it did not free the array. */
static NOINLINE int leave_often(int size)
{
	int rounds = 0;
again:
	{
		char bytes[size];
		touch(bytes, size);
		if (++rounds < 300)
			goto again;
	}
	for (int i = 0; i < 900; i++) {
		char outer[size];
		touch(outer, size);
		if (i % 3 == 0)
			continue;
		switch (i % 3) {
		case 1: {
			char inner[size];
			touch(inner, size);
			break;
		}
		}
		rounds += outer[size - 1];
	}
	if (size)
		goto around;
	{
		char skipped[size];
		touch(skipped, size);
	}
around:
	return rounds;
}

int main(void)
{
	int n = HIDE(3), m = HIDE(5);
	int grid[n][m];
	for (int i = 0; i < n; i++)
		for (int j = 0; j < m; j++)
			grid[i][j] = i * 10 + j;
	SHOW(trace(n, m, grid));

	typedef double row[m++];
	row first;
	row *cursor = &first;
	SHOW(m), SHOW(sizeof(row)), SHOW(sizeof grid), SHOW((char *)(cursor + 1) - (char *)cursor);
	int (*line)[m - 1] = grid;
	line += 2;
	SHOW(line - grid), SHOW((*--line)[4]);
	SHOW(sizeof(char[n++][2])), SHOW(n);
	SHOW(leave_often(HIDE(100000)));
}

/* Nested functions that need no executable stack. */
#include <stdarg.h>
#include <stdlib.h>

#include "../show.h"

struct pair {
	long first, second, rest[3];
};

static int captured(int parameter)
{
	int counter = 0;
	volatile char small = 1;
	register double real = 0.5;
	__int128 wide = (__int128)1 << 80;
	struct pair pair = {1, 2};
	static int lasting = 10;

	int step(int by)
	{
		parameter++, small++, real *= 3, wide >>= 30, pair.second += by, lasting++;
		return counter += by;
	}
	struct pair swapped(void) { return (struct pair){pair.second, pair.first}; }

	for (int i = 0; i < 2; i++)
		SHOW(step(i + 1));
	pair = swapped();
	printf("%d %d %g %ld %ld %ld %d\n", counter, small, real, (long)wide, pair.first, pair.second, lasting);
	return parameter;
}

/* Each activation has its own variables, also for a function two levels in. */
static int levels(int depth)
{
	int mine = depth * 10;
	int middle(int a)
	{
		int inner(int b) { return b == 0 ? mine + a + (depth ? levels(depth - 1) : 0) : inner(b - 1) + middle(0); }
		if (a == 0)
			return mine;
		return inner(2);
	}
	return middle(depth + 1);
}

/* The first mentions nothing of its own, and needs what the second does. */
static int mutual(int n)
{
	auto int odd(int);
	int even(int k) { return k == 0 || odd(k - 1); }
	int calls = 0;
	int odd(int k)
	{
		calls++;
		return k != 0 && even(k - 1);
	}
	int result = even(n);
	return 100 * calls + result;
}

static void arrays(int rows, int columns)
{
	int table[rows][columns];
	typedef char line[columns + 1];
	rows = columns = 0;
	void fill(void)
	{
		for (unsigned i = 0; i < COUNT(table); i++)
			for (unsigned j = 0; j < COUNT(table[0]); j++)
				table[i][j] = 10 * i + j;
	}
	int measure(char own[][++rows]) { return sizeof(line) * 100 + sizeof(*own); }
	fill();
	SHOW(table[2][3]);
	SHOW(measure(0));
	SHOW(measure(0));
}

static double variadic(double scale)
{
	double sum(int count, ...)
	{
		va_list list;
		double total = 0;
		va_start(list, count);
		while (count--)
			total += scale * va_arg(list, double);
		va_end(list);
		return total;
	}
	return sum(3, 1.0, 2.0, 4.0);
}

static void names(void)
{
	typedef int shadowed;
	int x = 1;
	enum { SEVEN = 7 };
	int own(int x)
	{
		shadowed y = SEVEN;
		goto done;
	done:
		SHOW_TEXT(__func__);
		return x + y;
	}
	{
		int own(int y) { return x + y; }
		SHOW(own(5));
	}
	SHOW(own(5));
	goto done;
done:
	SHOW_TEXT(__func__);
}

/* Neither a type, a constant nor a static variable has to be captured. */
static void addresses(void)
{
	int values[] = {3, 1, 2};
	static int comparisons;
	int compare(const void *a, const void *b)
	{
		comparisons++;
		return *(const __typeof__(values[0]) *)a - *(const int *)b + 0 * sizeof values;
	}
	qsort(values, COUNT(values), sizeof *values, compare);
	printf("%d %d %d %d\n", values[0], values[1], values[2], comparisons > 0);
	int (*twice)(int) = ({ int lambda(int x) { return 2 * x; } lambda; });
	SHOW(HIDE(twice)(21));
}

static int deferred(int early)
{
	int state = 1;
	void report(int *value) { printf("cleanup %d %d\n", *value, state++); }
	__attribute__((cleanup(report))) int outer = 5;
	for (int i = 0; i < 2; i++) {
		__attribute__((cleanup(report))) int inner = i;
		if (early)
			return state;
	}
	return state;
}

static NOINLINE int search(int wanted, int length)
{
	__label__ found, failed;
	int visited = 0, untouched = 3;
	char trail[length];
	void visit(int n)
	{
		void give_up(void) { goto failed; }
		trail[visited++] = n;
		if (n == wanted)
			goto found;
		if (visited == length)
			give_up();
		visit(n + 2);
	}
	untouched *= length;
	{
		char inner[length * 1000];
		inner[0] = 0;
		visit(HIDE(inner)[0]);
	}
	return -2;
found:
	printf("found after %d, %d\n", visited, untouched);
	return trail[visited - 1];
failed:
	printf("failed after %d, %d\n", visited, untouched);
	return -1;
}

/* A goto leaves the scope of an array, from the argument of another call. */
static long retries(int count)
{
	__label__ again;
	long sum = 0;
	int fail(int n)
	{
		if (n)
			goto again;
		return 7;
	}
again:
	{
		char large[HIDE(100000)];
		large[0] = 1;
		sum += HIDE(&large[0])[0];
		return sum + fail(fail(count--) - 7);
	}
}

static int label_values(int which)
{
	__label__ one, two;
	void *choose(void) { return which ? &&one : &&two; }
	goto *choose();
one:
	return 1;
two:
	return 2;
}

int main(void)
{
	SHOW(captured(5));
	SHOW(levels(3));
	SHOW(mutual(10));
	SHOW(mutual(7));
	arrays(3, 4);
	SHOW_REAL(variadic(1.5));
	names();
	addresses();
	SHOW(deferred(0));
	SHOW(deferred(1));
	SHOW(search(6, 5));
	SHOW(search(7, 5));
	SHOW(retries(20));
	SHOW(label_values(0) * 10 + label_values(1));
}

#include <setjmp.h>

struct pair { int first; long second; };
struct big { long cells[6]; };
static volatile int one = 1;
int shared[64], total;
long wide_total;

#define APART __attribute__((noinline))

APART static void touch(int *p)
{
	mix(*p);
	*p += 3;
}

APART static void overwrite(int *p)
{
	*p = 5;
	wide_total++;
	*p = 6;
}

APART void dead_stores(int n)
{
	int x = 1;
	int cells[4] = {1, 2, 3, 4};
	touch(&x);
	touch(&cells[one]);
	x = n;
	cells[2] = n;
	total += n;
	x = n + 1;
	cells[2] = n * 2;
	touch(&x);
	touch(&cells[one]);
	overwrite(&x);
	x = 77;
	cells[0] = 78;
	total += n;
}

APART void dead_assignments(int n)
{
	int kept = n * 3;
	int unused = 5;
	mix(kept);
	kept = n + 9;
	if (n > 2)
		unused = n;
	mix(n);
	kept = n / one;
	mix(n);
}

APART int sunk_and_hoisted(int a, int b, int n)
{
	int late = a * b + 7;
	int sum = 0;
	int fixed = 0;
	for (int i = 0; i < n; i++) {
		sum += i ^ fixed;
		fixed = a * a + b;
		mix(sum);
	}
	if (n > 100)
		return late;
	return sum + fixed;
}

APART void promoted(int n)
{
	int sum = 1;
	touch(&sum);
	for (int i = 0; i < n; i++) {
		sum += shared[i] + i;
		sum ^= sum >> 3;
	}
	touch(&sum);
}

APART void vectorised(int *to, const int *from, int n)
{
	int last = 0;
	int local[16];
	for (int i = 0; i < 16; i++)
		local[i] = i * n;
	for (int i = 0; i < n; i++) {
		last = from[i] + 1;
		to[i] = last;
	}
	mix(last + local[one]);
	for (int i = 0; i < 3; i++) {
		last += i * n;
		mix(last);
	}
}

/* Vector code without a loop around it joins the statements before and after. */
APART void straight_vectors(int n)
{
	int even[8], odd[9];
	for (int i = 0; i < 9; i++)
		odd[i] = even[i & 7] = one;
	if (one) {
		mix(n);
		for (int i = 0; i < 8; i++)
			even[i] = i + n;
	}
	mix(even[one]);
	for (int i = 0; i < 9; i++)
		odd[i] = i + n;
	mix(odd[one]);
}

APART int merged(int a, int b)
{
	int x = 0;
	int y = 1;
	if (a > b) {
		x = a - b;
		y = a * 5;
	} else {
		x = b - a;
		y = a * 5;
	}
	mix(y);
	if (a == 1 || b == 2)
		x = 9;
	switch (a) {
	case 1: y = 10; break;
	case 2: y = 25; break;
	case 3: y = 31; break;
	case 4: y = 47; break;
	default: y = 3;
	}
	return x + y;
}

APART void joined_stores(int n)
{
	char text[4];
	int number = 0;
	text[0] = 1;
	text[1] = 2;
	number = n;
	text[2] = 3;
	text[3] = 4;
	mix(text[one] + number);
}

static int inner(int n, int *out)
{
	int twice = n * 2;
	mix(twice);
	*out = twice;
	n++;
	mix(n);
	return n + twice;
}

static int outer(int n)
{
	int result = 0;
	int sum = inner(n, &result);
	sum += inner(sum, &result);
	return sum + result;
}

APART static long descend(long n, long sum)
{
	if (n == 0)
		return sum;
	mix(n);
	return descend(n - 1, sum + n);
}

APART int last_call(int a, int b)
{
	int c = a + b;
	mix(c);
	return merged(b, c);
}

APART void leaves_early(int a)
{
	wide_total = one;
	dead_assignments(a);
}

APART void paired_stores(long n)
{
	struct big big;
	big.cells[one] = big.cells[2] = big.cells[3] = 0;
	touch(shared);
	big.cells[2] = n;
	big.cells[3] = n * one;
	mix(big.cells[one + 1]);
}

APART static void jump_back(jmp_buf to)
{
	longjmp(to, 1);
}

APART void returns_twice(int n)
{
	jmp_buf again;
	int changed = 0;
	if (!setjmp(again)) {
		changed = n;
		jump_back(again);
	}
	mix(n);
}

APART long many(long a, int b, short c, long d, long e, long f, long g, int h, signed char i, double x, float y)
{
	long p = a * b, q = c * d, r = e * f, s = g * h, t = i * a, u = b * d, v = c * e;
	double z = x * y;
	mix(p);
	h += 2;
	mix(q + r);
	a = s ^ t;
	mix(a + u);
	return a + b + c + d + e + f + g + h + i + p + q + r + s + t + u + v + (long)(z + x);
}

APART long records(struct pair pair, struct big big, int n)
{
	struct pair copy = pair;
	__int128 wide = (__int128)pair.second << 70;
	copy.first += n;
	mix(copy.first);
	big.cells[0] = copy.second;
	pair.second = 4;
	mix(big.cells[one]);
	big.cells[5] = 8;
	wide += n;
	mix(wide >> 68);
	return copy.first + pair.second;
}

APART void variable_arrays(int n)
{
	int grid[n][n + 1];
	_Alignas(64) int aligned = n;
	for (int i = 0; i < n; i++)
		for (int j = 0; j <= n; j++)
			grid[i][j] = i * 10 + j;
	touch(&grid[1][0]);
	touch(&aligned);
	{
		int n = 42;
		mix(n + grid[one][one]);
	}
}

int main(void)
{
	struct pair pair = {one, 7};
	struct big big = {{1, 2, 3, 4, 5, 6}};
	for (int k = one; k < 3; k++) {
		dead_stores(k * 5);
		dead_assignments(k * 2);
		mix(sunk_and_hoisted(k, k + 4, 3 * one));
		promoted(k + 2);
		vectorised(shared + 20, shared + 19 * k - 18, k * 3 - 1);
		mix(last_call(k, 3 - k));
		joined_stores(k);
		returns_twice(k);
		leaves_early(k);
		paired_stores(k);
		straight_vectors(k + 1);
		mix(outer(k));
		mix(descend(k + one, k));
		mix(many(k, k + 1, k - 9, k + 3, k + 4, k + 5, k + 6, k + 7, -k, k * 0.5, k * 1.5f));
		mix(records(pair, big, k));
		variable_arrays(k + 1);
	}
	report("hazards");
	return 0;
}

/* Where declarations, jumps and side effects meet in unusual ways. */
#include "../show.h"
#include <string.h>

struct pair { int a, b; };
struct big { long words[12]; };
static struct big shared;

static NOINLINE struct big reversed(const struct big *from)
{
	struct big to;
	for (int i = 0; i < 12; i++)
		to.words[i] = from->words[11 - i];
	return to;
}

static NOINLINE long keeps_its_copy(struct big copy)
{
	shared.words[0] = -1;
	return copy.words[0]++;
}

static NOINLINE struct pair swapped(struct pair p) { return (struct pair){p.b, p.a}; }

static int leaves_an_argument_list(int n)
{
	int calls = 0;
	for (int i = 0; i < n; i++)
		calls += printf("%d\n", ({ if (i % 2) continue; if (i > 3) break; i; }));
	return calls + ({ if (n > 5) return -calls; 0; });
}

static int skips_an_initialiser(int n)
{
	switch (n) {
		static int kept = 5;
		int skipped = 9;
	case 1:
		skipped = kept++;
		return skipped;
	}
	return 0;
}

static int keeps_its_value_over_a_jump(void)
{
	int rounds = 0, *p = 0;
again:;
	int x = rounds * 10;
	if (!p)
		p = &x;
	if (++rounds < 3)
		goto again;
	return *p;
}

static int sized_by_effects(int n, char (*rows)[n++], int m[n *= 2]) { return n * 100 + sizeof *rows; }

int main(void)
{
	for (int i = 0; i < 12; i++)
		shared.words[i] = i + 1;
	shared = reversed(&shared);
	SHOW(shared.words[0]), SHOW(shared.words[11]);
	SHOW(keeps_its_copy(shared));
	struct big local = shared, other, third;
	other = third = local = reversed(&local);
	SHOW(keeps_its_copy(local) + keeps_its_copy(local)), SHOW(other.words[11]);
	SHOW(reversed(&local).words[HIDE(1)]);

	struct pair p = {1, 2}, self = {sizeof self, (char *)&self.b - (char *)&self};
	p = (struct pair){p.b, p.a};
	SHOW(p.a), SHOW(self.a + self.b), SHOW(swapped(swapped(p)).a), SHOW((HIDE(0) ? p : swapped(p)).b);
	SHOW((p = self).b), SHOW((HIDE(1), p).a);

	SHOW(leaves_an_argument_list(3)), SHOW(leaves_an_argument_list(9));
	SHOW(skips_an_initialiser(1)), SHOW(skips_an_initialiser(1));
	SHOW(keeps_its_value_over_a_jump());
	SHOW(sized_by_effects(3, 0, 0));

	int n = 2, grid[3][n];
	__typeof__(grid[n--]) row;
	SHOW(n), SHOW(sizeof row), SHOW(sizeof(int (*)[n++])), SHOW(n), SHOW(_Alignof(int[n++])), SHOW(n);
	void *v = (char (*)[++n])grid;
	SHOW(n), SHOW(v == grid);
}

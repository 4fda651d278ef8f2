/* constexpr objects are constants, and auto takes a type from an initialiser. Both need no flag. */
#include "../show.h"

#define HAS_TYPE(x, T) _Generic(x, T: 1, default: 0)

constexpr int rows = 3;
constexpr int cells = rows * 4;
constexpr double half = 0.5;
struct shape { int count; unsigned flags : 3; struct { long depth; } inner; char name[4]; };
static constexpr struct shape shape = {2, 5, {-7}, "abc"};
constexpr auto big = 1UL << 40;
constexpr int *nowhere = nullptr;
int grid[cells];
double quarter = half * half;
auto greeting = "hello";
static_assert(shape.inner.depth == -7 && shape.flags - 6 < 0 && HAS_TYPE(&big, const unsigned long *));

enum { LAST = cells - 1 };

static int distinct(int depth, const int *outer)
{
	constexpr int own = 1;
	return depth ? distinct(depth - 1, &own) : outer != &own;
}

static int *counter(void) { return &(static int){10}; }

int main(void)
{
	constexpr int local = rows + 1;
	constexpr short primes[] = {2, 3, 5};
	constexpr typeof(shape) copy = shape;
	static int fixed[local] = {[local - 1] = copy.count};
	struct { int bits : local; } field = {7};
	switch (HIDE(4)) {
	case local:
		SHOW(sizeof fixed + fixed[3] + field.bits + LAST);
	}
	SHOW(primes[HIDE(2)] + sizeof primes);
	SHOW_TEXT(copy.name);
	SHOW(distinct(1, nowhere));
	SHOW_REAL(quarter);

	auto ratio = 1.5;
	const auto letter = greeting[1];
	static auto calls = 3u;
	auto first = primes;
	auto nested = ({ auto nested = 2L; nested * calls; });
	for (auto i = 0UL; i < 1; i++)
		SHOW(HAS_TYPE(i, unsigned long));
	static_assert(HAS_TYPE(&letter, const char *) && HAS_TYPE(first, const short *) && HAS_TYPE(nested, long));
	SHOW_REAL(ratio + letter + first[1] + nested);

	++*counter();
	SHOW(*counter());
	static_assert((constexpr int){6} * (constexpr struct shape){7}.count == 42);
	static const int *kept = (static const int[]){1, 2};
	SHOW(kept[1] + (register int){3} + (static thread_local int){4} + (long)&(alignas(64) char){0} % 64);
}

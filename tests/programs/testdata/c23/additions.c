/* The smaller additions of C23 that need no flag, since they take nothing from older programs. */
#include <stdarg.h>
#include <stddef.h>
#include "../show.h"

#define HAS_TYPE(x, T) _Generic(x, T: 1, default: 0)

static_assert(1'000'000 == 1000000 && 0xff'ff == 65535 && 0b1'0'1 == 5 && 0'17 == 15, "separators");
#if 1'0 != 10 || 7uwb != 7 || __has_c_attribute(nodiscard) < 202003 || __has_c_attribute(packed) || !__has_c_attribute(gnu::packed)
#error
#endif

const volatile int qualified[2];
typeof_unqual(qualified) plain;
static_assert(HAS_TYPE(&plain[0], int *) && HAS_TYPE((typeof_unqual(const _Atomic long) *)0, long *));
static_assert(HAS_TYPE(nullptr, nullptr_t) && !HAS_TYPE(nullptr, void *) && HAS_TYPE(1 ? nullptr : plain, int *));
static_assert(HAS_TYPE(u8'a', unsigned char) && HAS_TYPE(true, bool) && alignof(nullptr_t) == 8);

enum colour : unsigned char;
struct pixel { enum colour colour; bool lit : 1; };
enum colour : unsigned char { RED = 254, GREEN, SIZE = sizeof(RED) };
typedef enum : long { FAR = 1L << 40 } distance;
enum answer : bool { NO, YES };
enum { LARGEST = 0x7fffffff, BEYOND };
static_assert(sizeof(struct pixel) == 2 && SIZE == 1 && BEYOND == 0x80000000 && (enum answer)2 == YES && sizeof(distance) == 8);

#define PAIR(T) struct pair_##T { T first, second; struct pair_##T *next; }
PAIR(int) origin = {1, 2};
static PAIR(int) swapped(PAIR(int) p) { return (PAIR(int)){p.second, p.first, p.next}; }
enum side { LEFT, RIGHT };
enum side { LEFT, RIGHT };

static double sum(...)
{
	va_list list;
	va_start(list);
	double total = 0;
	for (int count = va_arg(list, int); count > 0; count--)
		total += va_arg(list, double);
	total += va_arg(list, char *) == nullptr;
	va_end(list);
	return total;
}

static int second(int, bool, int n) { return n; }
static bool is_null(nullptr_t p) { return !p && p == 0 && plain != p; }

int other, aligned [[gnu::aligned(64)]] [3];
static int marked [[gnu::noinline]] (int x [[maybe_unused]]) [[gnu::nonnull]] { return 5; }
[[noreturn]] void abort(void);
[[nodiscard("why")]] static int choose(int x)
{
	switch (x) {
	case 0:
		[[fallthrough]];
	case 1:
		int y = 8;
		return y;
	[[gnu::cold]] default:
	}
	unreachable();
}

int main(void)
{
	PAIR(int) p = swapped(origin);
	p.next = &origin;
	SHOW(p.first * 10 + p.next->first);
	SHOW_REAL(sum(2, 1'0.2'5, 1e1'0, nullptr));
	SHOW(second(1, true, 3) + is_null(nullptr) + marked(0) + choose(HIDE(1)) + (long)aligned % 64);
	SHOW((struct pixel){GREEN}.colour);

	for (static int round = 1; round <= 2; round++) {
		long scalar = {}, row[HIDE(3)] = {};
		SHOW(scalar + row[2]);
		scalar = row[2] = round;
	}
}

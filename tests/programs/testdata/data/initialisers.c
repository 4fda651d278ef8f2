/* Each initialiser is used twice: for a static object and for an automatic one. */
#include "../show.h"

struct pair { int a, b; };
struct nest { int first; struct pair pairs[2]; char name[4]; };
union choice { int number; char text[8]; struct pair pair; };

#define BOTH(T, ...) \
	do { \
		static __typeof__(T) fixed = __VA_ARGS__; \
		__typeof__(T) automatic = __VA_ARGS__; \
		puts(#T " = " #__VA_ARGS__); \
		SHOW_BYTES(fixed), SHOW_BYTES(automatic); \
	} while (0)

static int numbers[8] = {0, 10, 20, 30, 40, 50};
static struct nest nest = {1, 2, 3, 4, 5, "abc"};
static int *addresses[] = {numbers + 3, &numbers[5] - 1, &nest.pairs[1].b, (int *)((char *)numbers + 4)};
static const char *tail = "headtail" + 4;
static struct ring { struct ring *next; int id; } ring[2] = {{ring + 1, 1}, {ring, 2}};
static long as_integer = (long)&numbers[2];
static struct pair *literal = &(struct pair){.b = 8};

static NOINLINE void dirty_the_stack(void)
{
	volatile char junk[1024];
	for (int i = 0; i < 1024; i++)
		junk[i] = 0x5a;
}

static NOINLINE void forms(void)
{
	BOTH(int, {7});
	BOTH(short[], {1, [4] = 2, 3, [1] = 4, 5});
	BOTH(char[2][3], {1, 2, 3, 4});
	BOTH(char[][2], {{1}, 2, 3, {4}});
	BOTH(char[3], "abc");
	BOTH(char[], {"a\0b"});
	BOTH(char[][3], {"ab", "cde", [2][1] = 'x'});
	BOTH(char[6], {[0 ... 4] = 9, [2] = 1});
	BOTH(struct nest, {1, 2, 3, 4, 5, "full"});
	BOTH(struct nest, {.pairs[0].b = 1, 2, 3, 'x', .first = 4, 5});
	BOTH(struct nest, {.pairs = {{1, 2}, {3, 4}}, .pairs[0] = {9}});
	BOTH(struct nest, {.name = "abc", .name[1] = 'X'});
	BOTH(struct pair[], {[1].b = 1, 2, [0] = {3}});
	BOTH(union choice, {.text = "1234567"});
	BOTH(union choice, {.text = "1234567", .pair.b = 1});
	BOTH(struct pair, {});
}

static int counter(void)
{
	static int count = 40;
	return ++count;
}

int main(void)
{
	dirty_the_stack();
	forms();
	for (int i = 0; i < COUNT(addresses); i++)
		SHOW(*addresses[i]);
	SHOW_TEXT(tail), SHOW(ring->next->next->id), SHOW(*(int *)as_integer), SHOW(literal->b);

	struct pair p = {counter(), 0};
	struct nest computed = {counter(), {p, [1].b = p.a * 2}};
	SHOW_BYTES(computed);
	for (int i = 0; i < 3; i++) {
		int *fresh = (int[3]){i};
		fresh[2] += 5;
		SHOW(fresh[0] + fresh[2]);
	}
}

/* _Generic, alignment, static assertions, _Noreturn, anonymous and flexible members. */
#include "../show.h"
#include <stdalign.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#define KIND(x) _Generic((x), char: "char", int: "int", long: "long", float: "float", char *: "string", \
	const char *: "constant string", void (*)(void): "function", default: "other")

struct tagged {
	int tag;
	union {
		struct { short low, high; };
		int both;
	};
	alignas(32) char aligned;
};
_Static_assert(offsetof(struct tagged, aligned) == 32, "alignas moves a member");

struct flexible { char count; long items[]; };
static struct flexible three = {3, {7, 8, 9}};
static alignas(4096) char page[3];
static _Thread_local int per_thread = 5, zeroed[100];

static _Noreturn void finish(void)
{
	puts(__func__);
	exit(0);
}

int main(void)
{
	const int constant = 1;
	SHOW_TEXT(KIND('a')), SHOW_TEXT(KIND((char)1)), SHOW_TEXT(KIND(constant)), SHOW_TEXT(KIND(1 + 1L));
	SHOW_TEXT(KIND("s")), SHOW_TEXT(KIND(__func__)), SHOW_TEXT(KIND(finish)), SHOW_TEXT(KIND(1.0));

	struct tagged t = {.high = 1, .low = 2};
	alignas(256) int local = 0;
	SHOW_HEX(t.both), SHOW(alignof(struct tagged)), SHOW(alignof(max_align_t));
	SHOW((uintptr_t)HIDE(&t) % 32), SHOW((uintptr_t)HIDE(&local) % 256), SHOW((uintptr_t)HIDE(&page) % 4096);

	struct flexible *made = malloc(sizeof *made + 3 * sizeof(long));
	for (made->count = 0; made->count < three.count; made->count++)
		made->items[+made->count] = three.items[+made->count] * 2;
	SHOW(sizeof three), SHOW(made->items[2]);

	int *mine = HIDE(&per_thread);
	zeroed[99] += ++*mine;
	SHOW(per_thread), SHOW(zeroed[99]), SHOW(zeroed[0]);
	finish();
}

/* The attributes and pragmas that change layout or behaviour. */
#include "../show.h"
#include <stddef.h>
#include <stdint.h>

struct __attribute__((packed)) packed { char a; int b; double c; };
struct member { char a; int b __attribute__((packed)); char c __attribute__((aligned(8))); };
#pragma pack(push, 2)
struct pragma { char a; long b; };
#pragma pack(pop)
struct restored { char a; long b; };
enum __attribute__((packed)) tiny { SMALL = 200 };
typedef int byte __attribute__((mode(QI)));
typedef unsigned word __attribute__((mode(__word__)));

extern int absent(void) __attribute__((weak));
extern int absent_object __attribute__((weak));
int original(int x) { return x + 1; }
int nickname(int) __attribute__((alias("original")));
int counter = 1;
extern int same_counter __attribute__((alias("counter")));
extern int relabelled(int) __asm__("original");
__attribute__((visibility("hidden"), aligned(64))) int hidden(void) { return 3; }
static inline __attribute__((always_inline)) int inlined(int x) { return x * 2; }

static const int first __attribute__((section("registry"), used)) = 10;
static const int second __attribute__((section("registry"), used)) = 32;
extern const int __start_registry[], __stop_registry[];

static __attribute__((constructor)) void third(void) { puts("constructor"); }
static __attribute__((constructor(200))) void early(void) { puts("constructor 200"); }
static __attribute__((constructor(101))) void earliest(void) { puts("constructor 101"); }
static __attribute__((destructor(101))) void last(void) { puts("destructor 101"); }
static __attribute__((destructor)) void after(void) { puts("destructor"); }

static void release(int *p) { printf("release %d\n", *p), *p = -1; }
#define SCOPED __attribute__((cleanup(release)))

static int cleanups(void)
{
	SCOPED int outer = 1;
	for (int i = 0;; i++) {
		SCOPED int a = 10 + i, b = 20 + i;
		if (i == 0)
			continue;
		if (i == 2)
			goto out;
	}
out:
	return outer;
}

int main(void)
{
	SHOW(sizeof(struct packed)), SHOW(offsetof(struct member, b)), SHOW(sizeof(struct member));
	SHOW(sizeof(struct pragma)), SHOW(sizeof(struct restored)), SHOW(sizeof(enum tiny));
	SHOW((byte)200), SHOW(sizeof(word));
	static struct packed items[2] = {{1, 2, 3}, {4, 5, 6}};
	items[HIDE(1)].c += items[0].b++;
	SHOW_BYTES(items);

	SHOW(absent ? absent() : -1), SHOW(&absent_object == 0);
	SHOW(nickname(1) + relabelled(10) + inlined(100) + hidden()), SHOW((uintptr_t)HIDE(&hidden) % 64);
	*HIDE(&same_counter) = 7;
	SHOW(counter);
	int total = 0;
	for (const int *p = __start_registry; p < __stop_registry; p++)
		total += *p;
	SHOW(total);
	SHOW(cleanups());
}

/* Without -std, a program may still use the keywords of C23 as its own names. */
#include <stddef.h>
#include "../show.h"

typedef enum { false = 5, true } bool;
typedef char text;
struct { int constexpr, thread_local[2]; } record = {1, {2, 3}};
static int alignof(int x) { return x + 1; }
int alignas(bool b), static_assert;
int alignas(bool b) { return b; }
static void unreachable(void) { SHOW(true); }
typedef short nullptr_t, char8_t;
int later();

int main(void)
{
	text *other = "a", *nullptr = other;
	unreachable();
	SHOW(record.constexpr + record.thread_local[1] + alignof(1) + alignas(false) + static_assert);
	SHOW(*nullptr + sizeof(nullptr_t) + sizeof(char8_t) + later(1, 2));
	goto typeof_unqual;
typeof_unqual:
	return 0;
}

int later(a, b) int a, b; { return a + b; }

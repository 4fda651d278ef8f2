/* Macros: rescanning, pasting, stringising, variable arguments, and conditions. */
#include "../show.h"

#define STRING(...) #__VA_ARGS__
#define EXPANDED(...) STRING(__VA_ARGS__)
#define JOIN(a, b) a##b
#define LOG(format, ...) printf(format "\n", ##__VA_ARGS__)
#define itself (itself + 1)
#define APPLY(f, x) f(x)
#define TWICE(x) x x
#define EMPTY

int main(void)
{
	SHOW_TEXT(EXPANDED(itself)), SHOW_TEXT(EXPANDED(APPLY(TWICE, TWICE(a))));
	SHOW_TEXT(STRING( spaced   "quo\"ted"  '\n' )), SHOW_TEXT(EXPANDED(JOIN(, x) JOIN(1, e3) EMPTY));
	SHOW(JOIN(0x, 1f) JOIN(<, <) 1);
	LOG("plain");
	LOG("%d %s", __LINE__, "two");
#if defined EMPTY && !defined(ABSENT) && ABSENT == 0 && -1 < 0 && -1 > 0u && (1 || 1 / 0)
	puts("conditions");
#elif 1
#error not this branch
#endif
#if 0
	It's not C in here.
#endif
#line 500 "renamed.c"
	LOG("%s:%d", __FILE__, __LINE__);
}

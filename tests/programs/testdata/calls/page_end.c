// Passing, returning, copying and clearing a record touch no byte outside it.
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>

enum { PAGE = 1 << 16 };
static char *start, *end; // of the only bytes that may be touched

#define SHAPE(name, ...)                                                                  \
	typedef struct __attribute__((packed)) { __VA_ARGS__; } name;                     \
	__attribute__((noinline)) name pass_##name(name x) { return x; }                  \
	__attribute__((noinline)) name fetch_##name(const name *p) { return *p; }         \
	__attribute__((noinline)) name unnamed_##name(int n, ...)                         \
	{                                                                                 \
		va_list list;                                                             \
		va_start(list, n);                                                        \
		name x = va_arg(list, name);                                              \
		va_end(list);                                                             \
		return x;                                                                 \
	}                                                                                 \
	__attribute__((noinline)) static void try_##name(name *first, name *last)         \
	{                                                                                 \
		memset(last, 0x3f, sizeof *last);                                         \
		*first = pass_##name(*last);                                              \
		*last = (name){0};                                                        \
		*last = unnamed_##name(0, *first);                                        \
		*first = fetch_##name(last);                                              \
		*last = *first;                                                           \
		printf("%s %d\n", #name, end[-1] == 0x3f && !memcmp(first, last, sizeof *last)); \
	}
#define TRY(name) try_##name((name *)start, (name *)end - 1);

#define EACH(X) X(1) X(3) X(5) X(6) X(7) X(9) X(11) X(13) X(15) X(17) X(23) X(31) X(33) X(63) X(127) X(129)
#define BYTES(n) SHAPE(bytes##n, char c[n])
#define TRY_BYTES(n) TRY(bytes##n)
EACH(BYTES)
SHAPE(one_float, float f)
SHAPE(three_floats, float f[3])
SHAPE(double_float, double d; float f)
SHAPE(double_char, double d; char c)
SHAPE(long_float, long l; float f)

int main(void)
{
	start = (char *)mmap(0, 3 * PAGE, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) + PAGE;
	end = start + PAGE;
	if (mprotect(start, PAGE, PROT_READ | PROT_WRITE) != 0)
		return 1;
	EACH(TRY_BYTES)
	TRY(one_float) TRY(three_floats) TRY(double_float) TRY(double_char) TRY(long_float)
}

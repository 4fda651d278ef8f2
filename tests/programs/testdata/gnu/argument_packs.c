/* Inline functions that hand their variable arguments on. */
#include <stdarg.h>

#include "../show.h"

#define FORWARDER extern inline __attribute__((always_inline, gnu_inline))

struct large {
	long words[5];
};

int calls;

NOINLINE long mixed(int tag, ...)
{
	va_list list;
	va_start(list, tag);
	struct large large = va_arg(list, struct large);
	long double real = va_arg(list, long double);
	__int128 wide = va_arg(list, __int128);
	va_end(list);
	return tag + large.words[4] + (long)real + (long)(wide >> 64);
}

FORWARDER int say(const char *format, ...)
{
	printf("[%d] ", __builtin_va_arg_pack_len());
	return printf(format, __builtin_va_arg_pack());
}

FORWARDER void say_twice(const char *format, ...)
{
	for (int i = 0; i < 2; i++)
		say(format, __builtin_va_arg_pack());
}

FORWARDER long relay(short tag, ...) { return mixed(tag, __builtin_va_arg_pack()); }

FORWARDER struct large counted(int unused, ...) { return (struct large){{[2] = __builtin_va_arg_pack_len()}}; }

static inline __attribute__((always_inline)) int numbered(const char *format, ...)
{
	static int number;
	return printf(format, ++number, __builtin_va_arg_pack());
}

int main(void)
{
	say("nothing\n");
	say("%c %g\n", (char)'x', 1.5f);
	say_twice("%d %g %s\n", calls++, 2.5, "text");
	SHOW(calls);
	SHOW(relay(1, (struct large){{[4] = 20}}, 300.0L, (__int128)4000 << 64));
	SHOW(counted(0, calls++, 1.0, 0).words[2]);
	SHOW(calls);
	numbered("%d\n");
	numbered("%d %s\n", "again");
}

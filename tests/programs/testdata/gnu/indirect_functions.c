/* The attributes ifunc and weakref. */
#include "../show.h"

static int first(int x) { return x + 1; }
static int second(int x) { return x * 2; }
static volatile int choice = 1;

static int (*choose(void))(int) { return choice ? second : first; }
static void *choose_first(void) { return first; }

int chosen(int) __attribute__((ifunc("choose")));
static int local(int) __attribute__((ifunc("choose_first")));
int renamed(int) __attribute__((alias("chosen")));
int (*volatile table[])(int) = {chosen, local};

static int early;
static __attribute__((constructor)) void construct(void) { early = chosen(4); }

int present = 5;
int defined_later(void);
static int missing_function(void) __attribute__((weakref("no_such_function")));
static int missing_object __attribute__((weakref, alias("no_such_object")));
static int other_name __attribute__((weakref("present")));
static int third_name __attribute__((weakref("other_name")));
static int later(void) __attribute__((weakref("defined_later")));
static int write_line(const char *) __attribute__((weakref("puts")));
int (*volatile null_pointer)(void) = missing_function;
int defined_later(void) { return 9; }

int main(void)
{
	choice = 0;
	SHOW(early);
	SHOW(chosen(10) + renamed(100));
	SHOW(local(10));
	SHOW(table[0](7) + table[1](7));

	SHOW(missing_function ? missing_function() : -1);
	SHOW(&missing_object == 0);
	SHOW(null_pointer == 0);
	present = 6;
	other_name++;
	SHOW(present + third_name);
	SHOW(later ? later() : -1);
	puts("by its own name");
	write_line("by another");
}

/* A program's own function is not the library's, whatever its name. */
#include "../show.h"

static int calls;
static double sqrt(double x) { return calls++, x + 1; }
static int abs(int x) { return calls++, x * 2; }
static unsigned long strlen(const char *text) { return calls++, text[0]; }
static void exit(int status) { calls += status; }

int main(void)
{
	SHOW_REAL(sqrt(4)), SHOW(abs(-3)), SHOW(strlen("abc"));
	exit(10);
	SHOW(calls);
}

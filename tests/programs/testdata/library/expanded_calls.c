/* Library calls that the compiler replaces must still do what the library would. */
#include "../show.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

static int effects;
static const char *effect(const char *text) { return effects++, text; }

#define COPY(n) memset(to, '.', sizeof to), digest((char *)memcpy(to + 1, from + 2, n) - to), check(to)
#define FILL(n) memset(to, '.', sizeof to), digest((char *)memset(to + 3, HIDE(0x141), n) - to), check(to)
#define SIZES(X) X(0), X(1), X(3), X(7), X(8), X(15), X(16), X(17), X(31), X(33), X(64), X(100), X(257), X(HIDE(9))

static NOINLINE void check(const char *bytes)
{
	for (int i = 0; i < 300; i++)
		digest(bytes[i]);
}

int main(void)
{
	char from[300], to[300];
	for (int i = 0; i < 300; i++)
		from[i] = i % 101;
	SIZES(COPY), show_digest("memcpy");
	SIZES(FILL), show_digest("memset");
	SHOW_TEXT(strcpy(to, "overlapping\0hidden"));
	memmove(to + 1, to, 8);
	SHOW_TEXT(to), SHOW(strlen("one\0two")), SHOW(strlen(""));

	SHOW(abs(HIDE(-4))), SHOW(labs(HIDE(-1L << 40))), SHOW_REAL(fabs(HIDE(-0.0)));
	SHOW_REAL(sqrt(HIDE(2.0))), SHOW_REAL(sqrtf(HIDE(2.0f))), SHOW(!!isnan(sqrt(HIDE(-1.0))));
	SHOW_REAL(pow(HIDE(1.1), 2)), SHOW_REAL(copysignf(HIDE(3.0f), HIDE(-0.0f)));

	printf("a line\n");
	printf("\n");
	printf("x");
	printf("%c", 'y');
	printf("100%%\n");
	printf("%s\n", effect("an argument"));
	printf("cut\n\0short\n");
	fprintf(stdout, "to a stream");
	fprintf(stdout, "%s", effect(", twice"));
	fprintf(stdout, "\n");
	SHOW(printf("counted\n"));
	SHOW(effects);
}

/* The main function of an executable that is made from a bare IL term. It takes
   the term's inputs as name=value arguments, and prints its result.

   The driver defines RESULT as the result's type, and PARAMETERS, NAMES and
   ARGUMENTS as lists with one entry for each input. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

RESULT __term(PARAMETERS);

static const char *const names[] = {NAMES NULL};
static const char *values[sizeof names / sizeof *names];

_Noreturn static void fail(const char *format, const char *name)
{
	fprintf(stderr, format, name);
	exit(1);
}

/* take ignores a name that is not an input, as "minicc il run" does. */
static void take(const char *argument)
{
	size_t length = strcspn(argument, "=");
	if (length == 0 || !argument[length])
		fail("error: '%s' is not an input of the form name=value\n", argument);
	for (int i = 0; names[i]; i++) {
		if (strlen(names[i]) == length && memcmp(names[i], argument, length) == 0)
			values[i] = argument + length + 1;
	}
}

/* integer takes a number that fits the width, with a sign or without. */
static long integer(int i, int width)
{
	char *end;
	int base = strpbrk(values[i], "xX") ? 16 : 10;
	errno = 0;
	long n = *values[i] == '-' ? strtol(values[i], &end, base) : (long)strtoul(values[i], &end, base);
	int fits = width == 64 || (*values[i] == '-' ? n >= -(1L << (width - 1)) : (unsigned long)n >> width == 0);
	if (*end || end == values[i] || errno || !fits)
		fail("error: the value of '%s' is not an integer of its type\n", names[i]);
	return n;
}

static double real(int i)
{
	char *end;
	double x = strtod(values[i], &end);
	if (*end || end == values[i])
		fail("error: the value of '%s' is not a number\n", names[i]);
	return x;
}

/* print_real prints as few digits as read back the same. */
static void print_real(double x)
{
	char text[32];
	for (int digits = 1; digits <= 17; digits++) {
		snprintf(text, sizeof text, "%.*g", digits, x);
		if ((RESULT)strtod(text, NULL) == x)
			break;
	}
	puts(text);
}

int main(int argc, char **argv)
{
	for (int i = 1; i < argc; i++)
		take(argv[i]);
	for (int i = 0; names[i]; i++) {
		if (!values[i])
			fail("error: the input '%s' needs a value, given as name=value\n", names[i]);
	}
	RESULT result = __term(ARGUMENTS);
	if ((RESULT)0.5 != 0)
		print_real(result);
	else
		printf("%ld\n", (long)result);
	return 0;
}

// In a file that includes <fenv.h>, an operation that does not run raises nothing.
#define _GNU_SOURCE
#include <fenv.h>
#include <math.h>
#include <stdio.h>

#define APART __attribute__((noinline))

APART void inverse(double *restrict out, const double *restrict a, int n)
{
	for (int i = 0; i < n; i++)
		out[i] = a[i] != 0 ? 1 / a[i] : 0;
}

APART int to_int(double x) { return x < 1e9 && x > -1e9 ? (int)x : 0; }
APART double scale(double x, int k) { return k & 1 ? x * 1e300 : x; }
APART float narrow(double x, int k) { return k & 1 ? (float)x : 0; }
APART int is_small(double x) { return x == x && x < 1; }
APART double root(double x) { return x >= 0 ? sqrt(x) : 0; }

APART double hoisted(double d, const int *flags, int n)
{
	double sum = 0;
	for (int i = 0; i < n; i++)
		if (flags[i])
			sum += 1 / d;
	return sum;
}

double a[64], out[64];
int flags[64];
volatile int n = 64, zero;
volatile double big = 1e300, not_a_number = NAN, sink;

static void report(const char *what)
{
	int raised = fetestexcept(FE_DIVBYZERO | FE_INVALID | FE_OVERFLOW);
	printf("%s:%s%s%s\n", what, raised & FE_DIVBYZERO ? " zero" : "", raised & FE_INVALID ? " invalid" : "",
	       raised & FE_OVERFLOW ? " overflow" : "");
	feclearexcept(FE_ALL_EXCEPT);
}

int main(void)
{
	for (int i = 0; i < n; i++)
		a[i] = i & 1, flags[i] = zero;
	feclearexcept(FE_ALL_EXCEPT);
	inverse(out, a, n), sink = out[1], report("inverse");
	sink = to_int(big), report("to_int");
	sink = scale(big, zero), report("scale");
	sink = narrow(big, zero), report("narrow");
	sink = is_small(not_a_number), report("is_small");
	sink = root(-big), report("root");
	sink = hoisted(zero, flags, n), report("hoisted");

	// And one that runs raises what it should.
	sink = scale(big, 1), report("scale");
	sink = narrow(big, 1), report("narrow");
	sink = not_a_number < big, report("less");
	sink = not_a_number == big, report("equal");
	sink = (long double)not_a_number >= big, report("long less");
	flags[3] = 1, sink = hoisted(zero, flags, n), report("hoisted");
#ifdef __GLIBC__
	feenableexcept(FE_DIVBYZERO);
	inverse(out, a, n), sink = out[1];
#endif
	return 0;
}

// Conversions between unsigned integers and floats raise only what IEEE 754 says, in every rounding mode.
#include <fenv.h>
#include <stdio.h>

static const int modes[] = {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
static const unsigned long integers[] = {
	0, 1, 0x1000001, 0xffffffff, 0x20000000000001, 0x7fffffffffffffff,
	0x8000000000000000, 0x8000000000000401, 0xffffff0000000000, 0xffffffffffffffff,
};
static const double reals[] = {0, -0.0, 1, 3, 0x1p31, 0x1p62, 0x1p63, 0x1.8p63};

static const char *raised(void)
{
	int flags = fetestexcept(FE_ALL_EXCEPT);
	return flags == 0 ? "" : flags == FE_INEXACT ? "~" : "!";
}

#define CONVERT(From, To, value, format, Shown)            \
	do {                                               \
		volatile From from = (value);              \
		fesetround(modes[mode]);                   \
		feclearexcept(FE_ALL_EXCEPT);              \
		volatile To to = from;                     \
		const char *mark = raised();               \
		fesetround(FE_TONEAREST);                  \
		printf(" " format "%s", (Shown)to, mark);  \
	} while (0)

int main(void)
{
	for (int mode = 0; mode < 4; mode++) {
		for (int i = 0; i < sizeof integers / sizeof *integers; i++) {
			CONVERT(unsigned long, float, integers[i], "%a", double);
			CONVERT(unsigned long, double, integers[i], "%a", double);
			CONVERT(unsigned, float, integers[i], "%a", double);
			CONVERT(unsigned long, long double, integers[i], "%.0Lf", long double);
			putchar('\n');
		}
		for (int i = 0; i < sizeof reals / sizeof *reals; i++) {
			CONVERT(float, unsigned long, reals[i], "%lx", unsigned long);
			CONVERT(double, unsigned long, reals[i], "%lx", unsigned long);
			CONVERT(long double, unsigned long, reals[i], "%lx", unsigned long);
			putchar('\n');
		}
	}
}

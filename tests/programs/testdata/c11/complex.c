/* Complex arithmetic in each precision, with the infinities and zeros of Annex G. */
#include "../show.h"
#include <complex.h>
#include <math.h>

#define SHOW_COMPLEX(z) show_complex(#z, z)
static void show_complex(const char *name, long double complex z)
{
	printf("%s = %.6Lg %.6Lg\n", name, creall(z), cimagl(z));
}

#define TEST(name, T) \
	static NOINLINE T complex name##_rotate(int n, T complex z) { return n ? z * I : z; } \
	static void name(void) \
	{ \
		T complex a = HIDE(1) + 2 * I, b = 3 - HIDE(4) * I; \
		T r = HIDE(2); \
		SHOW_COMPLEX(a + b), SHOW_COMPLEX(a - b), SHOW_COMPLEX(a * b), SHOW_COMPLEX(a / b); \
		SHOW_COMPLEX(r + a), SHOW_COMPLEX(r - a), SHOW_COMPLEX(a - r), SHOW_COMPLEX(r * a); \
		SHOW_COMPLEX(a / r), SHOW_COMPLEX(r / a), SHOW_COMPLEX(-a), SHOW_COMPLEX(~a); \
		SHOW_COMPLEX(name##_rotate(1, a)); \
		SHOW_COMPLEX(a *= a); \
		SHOW_COMPLEX(a++); \
		SHOW(a == b), SHOW(a != b), SHOW(a - 4 * I == -2), SHOW(!a), SHOW((int)b), SHOW((_Bool)(b - 3)); \
	}
TEST(floats, float)
TEST(doubles, double)
TEST(long_doubles, long double)

static double complex folded = (1 + 2 * I) * (3 - I) / 2;

int main(void)
{
	floats(), doubles(), long_doubles();
	SHOW_COMPLEX(folded);
	double complex z = CMPLX(1, 2);
	z = CMPLX(cimag(z), creal(z));
	SHOW_COMPLEX(z);
	__real__ z = 7;
	__imag__ z += 1;
	SHOW_COMPLEX(HIDE(1) ? z : 0);
	SHOW_COMPLEX(conj(z));
	SHOW_REAL(cabs(CMPLX(HIDE(3), 4)));

	double complex infinite = CMPLX(HIDE(INFINITY), HIDE(NAN));
	SHOW(!!isinf(creal(infinite * z))), SHOW(z / infinite == 0);
	SHOW_COMPLEX(CMPLX(HIDE(INFINITY), 1) * HIDE(2.0));
	SHOW_COMPLEX(CMPLX(1, HIDE(-0.0)) + HIDE(1.0));
}

/* _FloatN and _FloatNx are types of their own, and _Float128 computes on every target. */
#include <stdarg.h>
#include "../show.h"

#define NAME(x)                                                                                   \
	_Generic((x), float: "float", double: "double", long double: "long double", _Float16: "_Float16", \
		_Float32: "_Float32", _Float64: "_Float64", _Float128: "_Float128", _Float32x: "_Float32x",   \
		_Float64x: "_Float64x", _Complex _Float32: "complex _Float32",                                \
		_Complex _Float128: "complex _Float128", _Complex float: "complex float")
#define SHOW_TYPE(x) printf("%s is %s\n", #x, NAME(x))
#define SHOW_QUAD(x) show_bytes(#x, &(_Float128){x}, 16)

struct one { _Float128 x; };
struct two { _Float128 x, y; };
union mixed { _Float128 x; long n; };

NOINLINE struct one add(struct one a, struct two b, union mixed c) { return (struct one){a.x + b.x * b.y - c.x}; }

NOINLINE _Float128 sum(int count, ...)
{
	va_list list;
	va_start(list, count);
	_Float128 total = va_arg(list, _Float32);
	while (count--)
		total += va_arg(list, _Float128);
	total += va_arg(list, struct one).x;
	va_end(list);
	return total;
}

NOINLINE _Float128 choose(int which, _Float128 a, _Float128 b) { return which ? a : b; }

int main(void)
{
	SHOW_TYPE(1.0f32 + 1.0f);
	SHOW_TYPE(1.0f32 + 1.0);
	SHOW_TYPE(1.0f32x + 1.0);
	SHOW_TYPE(1.0f32x + 1.0f64);
	SHOW_TYPE(1.0f32x + 1.0f);
	SHOW_TYPE(1.0f64x + 1.0L);
	SHOW_TYPE(1.0f128 + 1.0L);
	SHOW_TYPE(1.0f16 + 1);
	SHOW_TYPE(-1.0f64);
	SHOW_TYPE(1.0if + 1.0f32);
	SHOW_TYPE(__builtin_complex(1.0f128, 2.0f128));
	SHOW_TYPE(__builtin_inff64x());
	SHOW_TYPE(__builtin_nanf32(""));
	SHOW_TYPE(__FLT128_MAX__);

	_Float128 third = HIDE(1.0f128) / 3;
	SHOW_QUAD(third);
	SHOW_QUAD(1.0f128 / 3);
	SHOW_QUAD(-third * third + 0.1f128);
	SHOW_QUAD(__builtin_copysignf128(third, -1));
	SHOW_QUAD(__builtin_fabsf128(-third));
	SHOW_QUAD(HIDE(0.5L) + HIDE(0.1f) + HIDE(0.1));
	SHOW_QUAD(HIDE(-7L));
	SHOW_QUAD(HIDE(~(unsigned __int128)0));
	SHOW_QUAD(choose(HIDE(0), third, 2));
	SHOW_QUAD(add((struct one){third}, (struct two){2, 3}, (union mixed){0.25}).x);
	SHOW_QUAD(sum(9, 0.5f32, third, third, third, third, third, third, third, third, third, (struct one){100}));
	SHOW_REAL(third);
	SHOW_REAL((float)third);
	SHOW((long double)third == 1.0L / 3);
	SHOW(third * 1e18);
	SHOW((unsigned)(third * 1e10));
	SHOW(third < 0.34 && third >= 0.33 && third != 0);
	SHOW(__builtin_isinf_sign(-1 / (third - third)));
	SHOW(__builtin_signbit(-third) != 0);
	SHOW(__builtin_isnormal(HIDE(__FLT128_DENORM_MIN__)));

	_Complex _Float128 z = __builtin_complex(HIDE(3.0f128), 4.0f128);
	z = z * z / __builtin_complex(HIDE(0.0f128), 2.0f128);
	SHOW_QUAD(__real__ z);
	SHOW_QUAD(__imag__ z);
}

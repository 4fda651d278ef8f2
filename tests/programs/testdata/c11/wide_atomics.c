/* Atomic objects that no instruction can handle. */
#include "../show.h"
#include <stdatomic.h>

struct colour { char r, g, b; };
struct span { long from, to, step; };

int main(void)
{
	static _Atomic struct colour colour;
	colour = (struct colour){1, 2, 3};
	struct colour seen = atomic_exchange(&colour, ((struct colour){4, 5, 6}));
	SHOW_BYTES(seen);
	SHOW(atomic_compare_exchange_strong(&colour, &seen, ((struct colour){7, 8, 9})));
	SHOW_BYTES(seen);
	SHOW(atomic_compare_exchange_strong(&colour, &seen, ((struct colour){7, 8, 9})));
	seen = colour;
	SHOW_BYTES(seen);

	_Atomic struct span span = (struct span){1, 9, 2};
	SHOW(atomic_load(&span).step);

	static _Atomic long double real;
	real = 1.25L;
	SHOW_LONG_DOUBLE(real *= 3), SHOW_LONG_DOUBLE(real++), SHOW_LONG_DOUBLE(real);
	static _Atomic double _Complex z;
	z += 2.0i, z *= z;
	SHOW_REAL(z);

	static unsigned __int128 big = -1ul, expected;
	SHOW_HEX(__atomic_add_fetch(&big, 2, __ATOMIC_SEQ_CST) >> 64);
	SHOW(__atomic_compare_exchange_n(&big, &expected, 5, 0, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST));
	SHOW_BYTES(expected);
	SHOW(__atomic_compare_exchange_n(&big, &expected, 5, 0, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST));
	SHOW(__atomic_exchange_n(&big, 6, __ATOMIC_SEQ_CST)), SHOW(big);
}

/* _Atomic objects, stdatomic.h, and the __atomic and __sync builtins. */
#include "../show.h"
#include <limits.h>
#include <stdatomic.h>

struct couple { short a, b; };

int main(void)
{
	static atomic_int n = INT_MAX;
	SHOW(++n);
	SHOW(n--);
	SHOW(n /= 1000);
	SHOW(n ^= 0xff);
	SHOW(n -= 0.5);
	_Atomic unsigned char byte = 250;
	SHOW(byte += 10);
	SHOW(byte <<= 6);
	atomic_bool flag = 0;
	SHOW(flag += 2);
	SHOW(flag++);
	SHOW(flag);
	_Atomic struct couple both = (struct couple){1, 2};
	struct couple seen = atomic_exchange(&both, ((struct couple){3, 4}));
	SHOW(seen.b);
	seen = both;
	SHOW(seen.a);
	_Atomic double real = 1.5;
	real = real * 3;
	SHOW_REAL(real);
	long cells[4] = {1, 2, 3, 4};
	long *_Atomic cursor = cells;
	cursor += 3;
	SHOW(*--cursor);

	int expected = 7;
	atomic_store(&n, 5);
	SHOW(atomic_compare_exchange_strong(&n, &expected, 9));
	SHOW(expected);
	while (!atomic_compare_exchange_weak(&n, &expected, 9))
		;
	SHOW(atomic_fetch_or_explicit(&n, 6, memory_order_relaxed));
	SHOW(atomic_fetch_sub(&n, 20));
	SHOW(atomic_load(&n));
	atomic_flag lock = ATOMIC_FLAG_INIT;
	SHOW(atomic_flag_test_and_set(&lock));
	SHOW(atomic_flag_test_and_set(&lock));
	atomic_thread_fence(memory_order_seq_cst);

	short plain = -3;
	SHOW(__atomic_add_fetch(&plain, 1, __ATOMIC_SEQ_CST));
	SHOW(__atomic_fetch_nand(&plain, 6, __ATOMIC_ACQ_REL));
	SHOW(__sync_val_compare_and_swap(&plain, -7, 100));
	SHOW(__sync_bool_compare_and_swap(&plain, 0, 1));
	SHOW(__sync_fetch_and_and(&plain, 0x2c));
	SHOW(__sync_lock_test_and_set(&plain, 1));
	__sync_lock_release(&plain);
	__sync_synchronize();
	SHOW(plain);
}

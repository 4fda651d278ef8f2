// Every __sync_ and __atomic_ builtin, at every width, with neighbours that must not change.
#include <stdio.h>

#define ORDER __ATOMIC_SEQ_CST
#define SHOW(call)                                                           \
	do {                                                                 \
		cell[1] = -6;                                                \
		long result = (long)(call);                                  \
		printf(" %ld/%ld", result, (long)cell[1]);                   \
	} while (0)
#define ARITHMETIC(op)                                                       \
	SHOW(__sync_fetch_and_##op(p, 0x17d));                               \
	SHOW(__sync_##op##_and_fetch(p, 0x17d));                             \
	SHOW(__atomic_fetch_##op(p, 0x17d, ORDER));                          \
	SHOW(__atomic_##op##_fetch(p, 0x17d, __ATOMIC_RELAXED));             \
	putchar('\n')
#define TRY(T)                                                               \
	do {                                                                 \
		T cell[3] = {1, 0, 2}, *p = &cell[1], other = 9, old = 0;    \
		puts(#T);                                                    \
		ARITHMETIC(add); ARITHMETIC(sub); ARITHMETIC(and);           \
		ARITHMETIC(or); ARITHMETIC(xor); ARITHMETIC(nand);           \
		SHOW(__sync_val_compare_and_swap(p, -6, 7));                 \
		SHOW(__sync_val_compare_and_swap(p, 5, 7));                  \
		SHOW(__sync_bool_compare_and_swap(p, -6, 7));                \
		SHOW(__sync_bool_compare_and_swap(p, 5, 7));                 \
		SHOW(__sync_lock_test_and_set(p, 1));                        \
		SHOW((__sync_lock_release(p), 0));                           \
		putchar('\n');                                               \
		SHOW(__atomic_load_n(p, ORDER));                             \
		SHOW((__atomic_load(p, &old, ORDER), old));                  \
		SHOW((__atomic_store_n(p, 3, ORDER), 0));                    \
		SHOW((__atomic_store(p, &other, ORDER), 0));                 \
		SHOW(__atomic_exchange_n(p, 3, ORDER));                      \
		SHOW((old = 0, __atomic_exchange(p, &other, &old, ORDER), old));         \
		SHOW((old = 1, __atomic_compare_exchange_n(p, &old, 3, 0, ORDER, ORDER))); \
		SHOW(__atomic_compare_exchange_n(p, &old, 3, 0, ORDER, ORDER));          \
		SHOW((old = 1, __atomic_compare_exchange(p, &old, &other, 0, ORDER, ORDER))); \
		SHOW(__atomic_compare_exchange(p, &old, &other, 0, ORDER, ORDER));       \
		printf(" %d %ld %ld\n", __atomic_always_lock_free(sizeof(T), 0), (long)cell[0], (long)cell[2]); \
	} while (0)

int main(void)
{
	TRY(signed char);
	TRY(unsigned char);
	TRY(short);
	TRY(unsigned short);
	TRY(int);
	TRY(unsigned);
	TRY(long);

	long words[4], *pointer = words, *pointers[2] = {0}, **next = pointers;
	__sync_fetch_and_add(&pointer, sizeof(long)); // in bytes
	__atomic_add_fetch(&pointer, sizeof(long), ORDER);
	__sync_val_compare_and_swap(next++, 0, pointer);
	printf("%d %d\n", (int)(pointers[0] - words), (int)(next - pointers));

	_Bool flag = 0;
	int first = __atomic_test_and_set(&flag, ORDER), second = __atomic_test_and_set(&flag, ORDER);
	__atomic_clear(&flag, ORDER);
	printf("%d %d %d\n", first, second, flag);
}

/* What the test programs share: printing an expression beside its value. */
#include <stdio.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))
#define NOINLINE __attribute__((noinline))

#define SHOW(x) printf("%s = %lld\n", #x, (long long)(x))
#define SHOW_HEX(x) printf("%s = %#llx\n", #x, (unsigned long long)(x))
#define SHOW_REAL(x) printf("%s = %.17g\n", #x, (double)(x))
#define SHOW_LONG_DOUBLE(x) printf("%s = %.36Lg\n", #x, (long double)(x))
#define SHOW_TEXT(x) printf("%s = \"%s\"\n", #x, (x))
#define SHOW_BYTES(x) show_bytes(#x, &(x), sizeof(x))

/* The value of x, which no optimiser can know. */
#define HIDE(x) (*(volatile __typeof__((void)0, (x)) *)&(__typeof__((void)0, (x))){x})

static inline void show_bytes(const char *name, const void *object, unsigned long size)
{
	printf("%s =", name);
	for (unsigned long i = 0; i < size; i++)
		printf(" %02x", ((const unsigned char *)object)[i]);
	printf("\n");
}

/* Where a table of results is long, a program prints a digest of it. */
static unsigned long long digest_state __attribute__((unused));

static inline void digest(unsigned long long x)
{
	digest_state = (digest_state ^ x ^ digest_state >> 29) * 0x9e3779b97f4a7c15 + 1;
}

static inline void show_digest(const char *name)
{
	printf("%s: %016llx\n", name, digest_state);
	digest_state = 0;
}

/* alloca lasts until the function returns, even from inside an argument list. */
#include "../show.h"
#include <alloca.h>
#include <stdint.h>
#include <string.h>

struct link { struct link *next; int value; };

static NOINLINE long ten(long a, long b, long c, long d, long e, long f, long g, long h, char *text, long j)
{
	return a + b + c + d + e + f + g * 100 + h * 1000 + strlen(text) * 10000 + j * 100000;
}

static int chain(int n)
{
	struct link *head = 0;
	while (n--) {
		struct link *link = alloca(sizeof *link + n);
		*link = (struct link){head, n + (uintptr_t)link % 16};
		head = link;
	}
	for (n = 0; head; head = head->next)
		n = n * 3 + head->value;
	return n;
}

static NOINLINE int beside_aligned(int n)
{
	_Alignas(64) char aligned[64] = "aligned";
	char *more = memset(alloca(n), 'x', n);
	return (uintptr_t)HIDE(&aligned[0]) % 64 + strlen(aligned) + more[n - 1];
}

static int megabyte(int n) { return *(char *)memset(HIDE((char *)alloca(1 << 20)), n, 8); }

int main(void)
{
	SHOW(chain(HIDE(9)));
	SHOW(ten(1, 2, 3, 4, 5, 6, 7, 8, strcpy(alloca(HIDE(40)), "four"), 9));
	SHOW(beside_aligned(HIDE(33)));
	int sum = 0;
	for (int i = 0; i < 100; i++) /* Inlining must not pile these up. */
		sum += megabyte(i);
	SHOW(sum);
}

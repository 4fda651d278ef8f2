/* The builtins and the attribute that are nothing but instructions. */
#include <string.h>
#include <sys/mman.h>

#include "../show.h"

static int evaluated;
static int counted(int x) { return evaluated++, x; }

#ifdef __x86_64__
#define RETURN(n) {0xb8, n, 0, 0, 0, 0xc3}

static __attribute__((used)) long finish(long x) { return x * 10; }

static __attribute__((naked)) long sum(long x, long y)
{
	(void)x;
	__asm__("addq %rsi, %rdi");
	__asm__("incq %%rdi" ::: "memory");
	__asm__("jmp finish");
}
#else
#define RETURN(n) {(n) << 5, 0, 0x80, 0x52, 0xc0, 0x03, 0x5f, 0xd6}

/* gcc does not have the attribute here. */
#ifdef __minicc__
static __attribute__((naked)) long sum(long x, long y) { __asm__("add x0, x0, x1; add x0, x0, 1; mov x1, 10; mul x0, x0, x1; ret"); }
#else
static long sum(long x, long y) { return (x + y + 1) * 10; }
#endif
#endif

static NOINLINE long saves_all(long x)
{
	__builtin_unwind_init();
	return counted(x) + x;
}

int main(void)
{
	unsigned char versions[2][8] = {RETURN(3), RETURN(5)};
	char *page = mmap(0, 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	for (int i = 0; i < 2; i++) {
		mprotect(page, 4096, PROT_READ | PROT_WRITE);
		memcpy(page, versions[i], 8);
		mprotect(page, 4096, PROT_READ | PROT_EXEC);
		__builtin___clear_cache(page, page + counted(8));
		SHOW(((int (*)(void))page)());
	}
	SHOW(__builtin_speculation_safe_value((char)counted(7), (char)0));
	SHOW(*__builtin_speculation_safe_value(&evaluated));
	SHOW(__builtin_speculation_safe_value((__int128)counted(9) << 70) >> 68);
	SHOW(__builtin_thread_pointer() != 0);
	SHOW(saves_all(HIDE(4)));
	SHOW(sum(1, 2) + HIDE(&sum)(3, 4));
	SHOW(evaluated);
}

// The library calls a program's own malloc, which changes the program's own variables.
#include <stdio.h>
#include <string.h>

static _Alignas(16) char pool[1 << 20];
static size_t top;

void *malloc(size_t n)
{
	void *p = pool + top;
	top += (n + 15) & -16;
	return p;
}

void free(void *p) {}
void *calloc(size_t count, size_t size) { return malloc(count * size); }

void *realloc(void *p, size_t n)
{
	void *q = malloc(n);
	return p ? memmove(q, p, n) : q;
}

const char *volatile text = "hello";

int main(void)
{
	char *a = malloc(16), *copy = strdup(text), *b = malloc(16);
	strcpy(a, "a");
	strcpy(b, "CLOBBERED");
	copy[0] = 'j';
	int seen = pool[(size_t)(a - pool) + 16];

	char *before = malloc(16);
	printf("%s %c\n", copy, seen);
	char *after = malloc(16);
#ifdef __GLIBC__
	if (after < stdout->_IO_buf_end)
		puts("malloc gave a part of the stream's buffer");
#endif
	return !before || !after;
}

// C leaves a local that changes after setjmp indeterminate. Here it has its latest value.
// The reference is gcc -O0 alone.
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>

static jmp_buf env;
static void fail(void) { longjmp(env, 1); }
static void (*volatile step)(void) = fail;

int main(int argc, char **argv)
{
	char *rows = NULL;
	int tries = 0;
	if (setjmp(env)) {
		printf("try %d, %s\n", tries, rows ? "rows" : "no rows");
		free(rows);
	}
	rows = malloc(argc);
	if (++tries < 3)
		step();
	free(rows);
	return 0;
}

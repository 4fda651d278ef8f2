// A handler may run inside a function of the library, and jump out of it.
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

static sigjmp_buf env;
static int lines;

static void stop(int number) { siglongjmp(env, 1); }

__attribute__((noinline)) static void chatter(void)
{
	for (int i = 1; i < 100; i++) {
		lines = i;
		puts("nobody listens");
	}
}

int main(void)
{
	int ends[2], out = dup(1);
	setvbuf(stdout, NULL, _IONBF, 0);
	if (pipe(ends) || close(ends[0]) || dup2(ends[1], 1) < 0)
		return 1;
	signal(SIGPIPE, stop);
	if (!sigsetjmp(env, 1))
		chatter();
	dprintf(out, "%d\n", lines);
	_exit(0);
}

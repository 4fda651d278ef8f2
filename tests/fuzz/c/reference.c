#include <signal.h>
#include <stdio.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

int main(void) {
	for (int i = 0; programs[i]; i++) {
		if (fork() == 0) {
			setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_usec = 40000}, 0);
			return programs[i]();
		}
		int status = -1;
		wait(&status);
		if (status != 0)
			fputs(WIFSIGNALED(status) && WTERMSIG(status) == SIGVTALRM ? "!" ENDLESS : "!" FAILS, stdout);
		puts("--");
		fflush(stdout);
	}
}

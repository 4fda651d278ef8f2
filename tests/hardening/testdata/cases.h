/* A case is a function that is correct for the argument 0, and faulty for 1. Each run of one is a process. */
#define _GNU_SOURCE
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define APART __attribute__((noinline))
#define KEEP(pointer) __asm__ volatile("" : : "r"(pointer) : "memory")

static int ending(void (*run)(int), int faulty) {
    fflush(stdout);
    if (fork() == 0) {
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        dup2(open("/dev/null", O_WRONLY), 2);
        run(faulty);
        _exit(0);
    }
    int status;
    wait(&status);
    return WIFSIGNALED(status) ? WTERMSIG(status) : -WEXITSTATUS(status);
}

static void expect(const char *name, void (*run)(int), int faulty, int wanted) {
    int got = ending(run, faulty);
    if (got != wanted)
        printf("%s(%d) ends with signal %d, not %d\n", name, faulty, got, wanted);
}

#define RUNS(run) expect(#run, run, 0, 0)
#define STOPS(run, signal) (RUNS(run), expect(#run, run, 1, signal))

/* What happens before main and after it. */
#include <assert.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static _Thread_local _Alignas(128) long initialised[3] = {1, 2, 3};
static _Thread_local char cleared[5000];
static jmp_buf after_abort;

__attribute__((constructor)) static void construct(void) { printf("constructor %ld\n", initialised[1]++); }
static void late(void) { puts("added by the destructor"); }

__attribute__((destructor)) static void destruct(void) {
    puts("destructor");
    atexit(late);
}

static void count(void) {
    static int calls;
    printf("handler %d\n", ++calls);
}

static void add_another(void) {
    puts("adding a handler");
    atexit(count);
}

static void survive(int signal) { longjmp(after_abort, 0); }

int main(int argc, char **argv) {
    printf("%d %s %d\n", argc, argv[1], argv[argc] == NULL);
    printf("%ld %d %lu\n", initialised[1], cleared[4999], (unsigned long)initialised % 128);
    for (int i = 0; i < 70; i++)
        atexit(i == 35 ? add_another : count);

    signal(SIGABRT, survive);
    int value = setjmp(after_abort);
    if (value == 0)
        assert(argc < 0);
    printf("survived with %d\n", value);

    /* Left open, for exit to flush. */
    fputs("unflushed\n", fdopen(dup(STDERR_FILENO), "w"));
}

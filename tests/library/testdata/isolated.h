/* Cases that each need a process of their own. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static void isolated(const char *name, void (*run)(void)) {
    printf("%s:", name);
    fflush(stdout);
    if (fork() == 0) {
        run();
        exit(0);
    }
    int status;
    wait(&status);
    printf(" (status %#x)\n", status);
}

#define ISOLATED(function) isolated(#function, function)

/* Runs each caller in a process of its own, and prints "NUMBER: what went wrong" for each fault.
   CALLS is a list of X(NUMBER). Only gcc compiles this file. */
#include <stdint.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

volatile long integer_seed = 0x123456789abc;
volatile double floating_seed = 1234.5678;

static int current;

void mismatch(const char *what) { printf("%d: wrong %s\n", current, what); }

/* Overwrites the argument registers, and checks that the stack is aligned. */
void disturb_registers(void) {
    char text[200];
    double x = floating_seed;
    snprintf(text, sizeof text, "%d %d %d %d %d %a %a %a %a %a %a %a %a", 1, 2, 3, 4, 5, x, x, x, x, x, x, x, x);
    if ((uintptr_t)__builtin_frame_address(0) % 16 != 0)
        mismatch("stack alignment");
}

static void run(int number, void (*call)(void)) {
    current = number;
    if (fork() == 0) {
        alarm(20);
        call();
        _exit(0);
    }
    int status = -1;
    wait(&status);
    if (status != 0)
        printf("%d: wait status %d\n", number, status);
}

int main(void) {
    setvbuf(stdout, NULL, _IONBF, 0);
#define X(number)            \
    void call##number(void); \
    run(number, call##number);
    CALLS
    return 0;
}

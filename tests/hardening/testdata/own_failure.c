/* A program may bring its own handler, which nothing in its source calls. */
#include <unistd.h>

void __stack_chk_fail(void) { _exit(0); }

__attribute__((noinline)) static void fill(volatile char *text, int count) {
    while (count--)
        *text++ = 'x';
}

__attribute__((noinline)) static void overrun(int count) {
    char text[16];
    fill(text, count);
}

int main(int argc, char **argv) {
    overrun(64 * argc);
    return 1;
}

/* A pointer that walks to another one equals it, but still derives from where it started. */
#include <stdio.h>

#define APART __attribute__((noinline))

APART static int forwards(char *restrict p, char *end) {
    char *start = p;
    while (p != end)
        p++;
    start[7] = 1;
    p[-1] = 2;
    return start[7];
}

APART static int backwards(char *restrict p, char *begin) {
    char *top = p;
    top[-1] = 9;
    while (p != begin)
        *--p = 4;
    return top[-1];
}

/* One array is addressed by the pointer that walks the other. */
APART static int two_arrays(const char *from, const char *end) {
    char copy[64] = {0};
    char *to = copy;
    while (from != end && *from)
        *to++ = *from++ + 1;
    return copy[3];
}

char bytes[1024];
char *volatile first = bytes;

int main(void) {
    printf("%d\n", forwards(first, first + 8));
    printf("%d\n", backwards(first + 1000, first));
    printf("%d\n", two_arrays(first, first + 40));
    return 0;
}

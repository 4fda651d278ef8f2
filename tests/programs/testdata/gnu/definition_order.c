// flags: -fno-toplevel-reorder
/* Constructors run, and a section is filled, in the order of the definitions, whatever was declared first. */
#include <stdio.h>

#define ENTRY __attribute__((section("entries")))

static void second(void) __attribute__((constructor)), first(void) __attribute__((constructor));
static void first(void) { puts("first"); }
static void second(void) { puts("second"); }

extern int three, one;
int one ENTRY = 1;
static int two ENTRY = 2; /* kept, though nothing names it */
int three ENTRY = 3;
extern int __start_entries[], __stop_entries[];

#pragma redefine_extname say puts
int say(const char *);

int main(void) {
    for (int *p = __start_entries; p < __stop_entries; p++)
        printf("%d\n", *p);
    say("renamed");
    return 0;
}

/* What all the probes share. They are templates in the language of Go's text/template. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#define CHECK(c) ((c) ? (void)0 : (printf("line %d: %s\n", __LINE__, #c), exit(1)))
#define NOINLINE __attribute__((noinline))
static volatile long one = 1;
static void *volatile escaped;

/* What the cases of cases.txtar may use. */
#include <limits.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct padded { char c; int i; };
struct fields { unsigned a : 3, b : 5; int c : 7; };
struct inner { int a[2], after; };

static int same(int x) { return x; }
static struct padded copy(struct padded p) { return p; }
static int *dangling(void) { int local = 1, *p = &local; return p; }
static int no_result(void) {}
static void say(int number) { printf("signal %d;", number); }
static int set_both(int *i, float *f) { *i = 1, *f = 0; return *i; }

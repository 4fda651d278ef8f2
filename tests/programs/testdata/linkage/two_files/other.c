#include "shared.h"

extern inline int clamp(int x, struct range r);

const char *const names[] = {"zero", "one"};
_Thread_local int depth = 3;
int setting = 2;
static int private = 20;
static int helper(void) { return private; }

int other_private(void) { return total += 5, depth++, helper(); }
int other_ticket(void) { return ticket(); }
int (*other_clamp(void))(int, struct range) { return clamp; }
const char *overridable(void) { return "strong"; }

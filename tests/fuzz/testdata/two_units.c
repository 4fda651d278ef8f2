/* This has a tentative definition, and a static of the same name, in each unit. */
int printf(const char *, ...), other(void);
#ifndef FAULT
#define FAULT 0
#endif
int shared;
#if UNIT == 0
static int own = 1;
int main(void) { shared = own; printf("%d\n", other()); return 0; }
#else
static int own = 20;
int other(void) { return shared + own + FAULT; }
#endif

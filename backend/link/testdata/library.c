/* The other half of features.c. */

void say(const char *text);

int initialised = 42, zeroed[10] = {0}, tentative[100];
const char *const names[] = {"zero", "one"};
short half = -2;
long double wide = 1.5L;
_Thread_local int shared_counter = 7;
_Thread_local char shared_aligned[100] __attribute__((aligned(256)));
static _Thread_local volatile int small = 10, zero;
static const int twenty __attribute__((used, section("numbers"))) = 20;

int twice(int n) { return 2 * n; }
int overridden(void) { return 2; }
int private_counters(void) { return ++small + ++zero; }

int choose(int n) {
    switch (n) {
    case 0: return initialised;
    case 1: return half;
    case 2: return zeroed[1];
    case 3: return initialised + n;
    case 4: return tentative[2];
    case 5: return half * 7;
    }
    return 0;
}

__attribute__((constructor(101))) static void first(void) { say("1"); }
__attribute__((destructor)) static void fifth(void) { say("5"); }

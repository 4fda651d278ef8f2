/* A loop that does not end must not end, and what follows it must not run. A timer leaves each. */
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <sys/time.h>

#define APART __attribute__((noinline))

APART static unsigned at_most(unsigned n) {
    unsigned i = 0, sum = 0;
    while (1) {
        sum += 3;
        if (++i > n)
            return sum;
    }
}

APART static unsigned long steps_over(unsigned long n) {
    unsigned long i = 0;
again:
    i += 2;
    if (i != n)
        goto again;
    return i;
}

APART static unsigned wraps_round(unsigned from, unsigned n) {
    for (;;)
        if ((from += 4) >= n)
            return from;
}

APART static unsigned vectorised(unsigned n) {
    unsigned i = 0, sum = 0;
    while (1) {
        sum += i ^ 5;
        if (++i > n)
            return sum;
    }
}

APART static unsigned unrolled(unsigned char n) {
    unsigned sum = 0;
    for (unsigned char i = 0;; i += 2) {
        sum = sum * 3 + 1;
        if (i == n)
            return sum;
    }
}

/* Neither the load nor the division may move above the inner loop. */
APART static int after_inner_loop(const int *p, unsigned x, int d, int n) {
    int sum = 0;
    for (int i = 0; i < n; i++) {
        while (1)
            if ((x *= 3) == 0)
                break;
        sum += *p + n / d;
    }
    return sum;
}

static sigjmp_buf env;
volatile unsigned greatest = -1, zero, sink;
int *volatile null;

static void leave(int signal) { siglongjmp(env, signal); }

static void run(int which) {
    static const struct itimerval soon = {.it_value = {.tv_usec = 20000}};
    if (sigsetjmp(env, 1)) {
        printf("%d goes on\n", which);
        return;
    }
    setitimer(ITIMER_VIRTUAL, &soon, NULL);
    switch (which) {
    case 0: sink = at_most(greatest); break;
    case 1: sink = steps_over(greatest); break;
    case 2: sink = wraps_round(zero, greatest); break;
    case 3: sink = after_inner_loop(null, greatest, zero, zero + 9); break;
    case 4: sink = vectorised(greatest); break;
    case 5: sink = unrolled(greatest); break;
    }
    printf("%d ends\n", which);
}

int main(void) {
    struct sigaction action = {.sa_handler = leave};
    sigaction(SIGVTALRM, &action, NULL);
    for (int which = 0; which < 6; which++)
        run(which);
    printf("%u %u\n", vectorised(zero + 1000), unrolled(zero + 254));
    return 0;
}

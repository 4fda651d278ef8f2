/* Each case runs on a small stack with a guard below it, and plenty of writable memory below that. */
#include "cases.h"
#include <sys/mman.h>

enum { GUARD = 64 << 10, STACK = 64 << 10, BELOW = 1 << 20, LEAP = 512 << 10 };

static void (*pending)(int);
static int argument;
static void handle(int signal) { pending(argument); }

static void on_small_stack(void (*run)(int), int faulty) {
    char *area = mmap(NULL, BELOW + GUARD + STACK, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    mprotect(area + BELOW, GUARD, PROT_NONE);
    sigaltstack(&(stack_t){.ss_sp = area + BELOW + GUARD, .ss_size = STACK}, NULL);
    sigaction(SIGUSR1, &(struct sigaction){.sa_handler = handle, .sa_flags = SA_ONSTACK}, NULL);
    pending = run, argument = faulty;
    raise(SIGUSR1);
}

APART static void large_frame(int faulty) { char text[LEAP]; text[0] = 1; KEEP(text); }
APART static void maybe_large_frame(int faulty) { if (faulty) large_frame(faulty); }
APART static void large_array(int faulty) { char text[1 + LEAP * faulty]; text[0] = 1; KEEP(text); }
APART static void large_alloca(int faulty) { char *text = __builtin_alloca(1 + LEAP * faulty); text[0] = 1; KEEP(text); }

APART static void small_allocas(int faulty) {
    char *text = NULL;
    for (int i = 0; i < 1 + 256 * faulty; i++) {
        text = __builtin_alloca(2000);
        KEEP(text);
    }
    text[0] = 1;
}

static void frame(int faulty) { on_small_stack(maybe_large_frame, faulty); }
static void array(int faulty) { on_small_stack(large_array, faulty); }
static void one_alloca(int faulty) { on_small_stack(large_alloca, faulty); }
static void many_allocas(int faulty) { on_small_stack(small_allocas, faulty); }

int main(void) {
    STOPS(frame, SIGSEGV);
    STOPS(array, SIGSEGV);
    STOPS(one_alloca, SIGSEGV);
    STOPS(many_allocas, SIGSEGV);
}

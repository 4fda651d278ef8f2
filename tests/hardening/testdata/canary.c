#include "cases.h"

/* Writes up to the return address and beyond, if it is to. */
APART static void fill(void *start, size_t size, int faulty) {
    volatile char *bytes = start;
    for (size_t i = 0; i < size + 160 * faulty; i++)
        bytes[i] = 'x';
}

#define OVERRUN(object) fill(&object, sizeof object, faulty)

APART __attribute__((stack_protect)) static void marked(int faulty) { long number; OVERRUN(number); }
APART static void characters(int faulty) { char text[24]; OVERRUN(text); }
APART static void member(int faulty) { struct { int length; char text[9]; } line; OVERRUN(line); }
APART static void aligned(int faulty) { _Alignas(64) char text[64]; OVERRUN(text); }
APART static void large(int faulty) { char text[70000]; OVERRUN(text); }
APART static void variable(int faulty) { char text[faulty + 20]; OVERRUN(text); }
APART static void allocated(int faulty) { fill(__builtin_alloca(faulty + 20), 20, faulty); }
APART static void integers(int faulty) { int numbers[3]; OVERRUN(numbers); }
APART static void scalar(int faulty) { long number; OVERRUN(number); }

static inline void helper(int faulty) { char text[16]; OVERRUN(text); }
APART static void inlined(int faulty) { helper(faulty); }
APART __attribute__((no_stack_protector)) static void exempt_caller(int faulty) { helper(faulty); }

static volatile int index_in_text;
APART static void last_call(int faulty) {
    volatile char text[16];
    for (index_in_text = 0; index_in_text < 16 + 64 * faulty; index_in_text++)
        text[index_in_text] = 1;
    getpid();
}

APART static void one_path(int faulty) {
    if (getpid() == 0)
        return;
    char text[16];
    OVERRUN(text);
}

/* Whatever their sizes, the buffer lies above the other variables. */
APART static void order(int faulty) {
    char text[8];
    struct { long a, b, c, d, e; } record;
    KEEP(text);
    KEEP(&record);
    if ((unsigned long)text < (unsigned long)&record)
        abort();
}

int main(void) {
    STOPS(marked, SIGABRT);
#ifndef __SSP_EXPLICIT__
    STOPS(characters, SIGABRT);
    STOPS(member, SIGABRT);
    STOPS(aligned, SIGABRT);
    STOPS(large, SIGABRT);
    STOPS(variable, SIGABRT);
    STOPS(allocated, SIGABRT);
    STOPS(inlined, SIGABRT);
    STOPS(one_path, SIGABRT);
    STOPS(last_call, SIGABRT);
    RUNS(order);
#endif
#if defined __SSP_STRONG__ || defined __SSP_ALL__
    STOPS(integers, SIGABRT);
    STOPS(scalar, SIGABRT);
#endif
#if defined __minicc__ && !defined __SSP_EXPLICIT__
    STOPS(exempt_caller, SIGABRT);
#endif
}

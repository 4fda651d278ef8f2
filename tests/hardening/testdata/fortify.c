#include "cases.h"
#include <poll.h>
#include <stdarg.h>
#include <stddef.h>
#include <sys/select.h>
#include <sys/socket.h>
#include <wchar.h>

/* Returns a string that just fits in 8 bytes, or just does not. */
APART static const char *text(int faulty) { return faulty ? "12345678" : "1234567"; }

#define CASE(name, call) APART static void name(int faulty) { char to[8] = ""; size_t n = 8 + faulty; KEEP(call); KEEP(to); }

static int print(int faulty, const char *format, ...) {
    char to[8];
    va_list arguments;
    va_start(arguments, format);
    return vsprintf(to, format, arguments);
}

static FILE *zeros(void) { return fopen("/dev/zero", "r"); }
static inline char *copy(char *to, const char *from) { return strcpy(to, from); }

CASE(of_memcpy, memcpy(to, text(1), n))
CASE(of_memmove, memmove(to + 1, text(1), n - 1))
CASE(of_mempcpy, mempcpy(to, text(1), n))
CASE(of_memset, memset(to, 0, n))
CASE(of_bzero, (bzero(to, n), 0))
CASE(of_strcpy, strcpy(to, text(faulty)))
CASE(of_stpcpy, stpcpy(to, text(faulty)))
CASE(of_strncpy, strncpy(to, "", n))
CASE(of_strcat, (to[0] = 1, strcat(to, text(faulty) + 1)))
CASE(of_strncat, strncat(to, text(1), n - 1))
CASE(of_sprintf, sprintf(to, "%s", text(faulty)))
CASE(of_snprintf, snprintf(to, n, "%d", 1))
CASE(of_vsprintf, print(faulty, "%s", text(faulty)))
CASE(of_fgets, fgets(to, n + faulty, zeros()))
CASE(of_fread, fread(to, 1, n, zeros()))
CASE(of_read, read(fileno(zeros()), to, n))
CASE(of_recv, recv(-1, to, n, 0))
CASE(of_getcwd, getcwd(to, n))
CASE(through_helper, copy(to, text(faulty)))
CASE(of_literal, faulty ? strcpy(to + 4, "four") : strcpy(to + 4, "one"))

APART static void of_wcscpy(int faulty) { wchar_t to[3]; wcscpy(to, faulty ? L"abc" : L"ab"); KEEP(to); }
APART static void of_poll(int faulty) { struct pollfd fds[2] = {{-1}, {-1}}; poll(fds, 2 + faulty, 0); }
APART static void of_fd_set(int faulty) { fd_set set; FD_ZERO(&set); FD_SET(FD_SETSIZE - 1 + faulty, &set); KEEP(&set); }
APART static void in_heap(int faulty) { char *to = malloc(8); KEEP(strcpy(to, text(faulty))); }
APART static void in_static(int faulty) { static char to[8]; KEEP(strcpy(to, text(faulty))); }

struct account { char name[8]; int balance; char note[1]; };
APART static void in_member(int faulty) { struct account a; KEEP(strcpy(a.name, text(faulty))); }
APART static void past_member(int faulty) { in_member(1); }

static volatile size_t eight = 8;
APART static void in_variable_heap(int faulty) { char *to = malloc(eight); KEEP(strcpy(to, text(faulty))); }
APART static void in_variable_array(int faulty) { char to[eight]; KEEP(memcpy(to, text(1), 8 + faulty)); }
APART static void in_choice(int faulty) { char a[8], b[20]; KEEP(strcpy(eight ? a : b, text(faulty))); }
APART static void at_offset(int faulty) { char to[16]; KEEP(strcpy(to + eight, text(faulty))); }

/* What correct programs do, and a careless analysis would stop. */
APART static void idioms(int faulty) {
    struct account *longer = malloc(sizeof *longer + 20), whole;
    strcpy(longer->note, text(1));
    memset(whole.name, 0, sizeof whole);
    struct account *outer = (struct account *)((char *)&whole.balance - offsetof(struct account, balance));
    strcpy(outer->name, text(0));
    char to[8], *p = to + 8, *grown = malloc(1);
    while (p > to)
        memset(--p, 0, 1);
    memcpy(to + 8, "", eight - 8);
    for (size_t size = 2; size < 100; size *= 2)
        memset(grown = realloc(grown, size), 0, size);
    char *changed = to, **handle = &changed;
    *handle = grown;
    strcpy(changed, text(1));
    void *(*copier)(void *, const void *, size_t) = memcpy;
    KEEP(copier(to, grown, eight));
    KEEP(longer);
    KEEP(&whole);
}

int main(void) {
    STOPS(of_memcpy, SIGABRT), STOPS(of_memmove, SIGABRT), STOPS(of_mempcpy, SIGABRT), STOPS(of_memset, SIGABRT);
    STOPS(of_bzero, SIGABRT), STOPS(of_strcpy, SIGABRT), STOPS(of_stpcpy, SIGABRT), STOPS(of_strncpy, SIGABRT);
    STOPS(of_strcat, SIGABRT), STOPS(of_strncat, SIGABRT), STOPS(of_sprintf, SIGABRT), STOPS(of_snprintf, SIGABRT);
    STOPS(of_vsprintf, SIGABRT), STOPS(of_fgets, SIGABRT), STOPS(of_fread, SIGABRT), STOPS(of_read, SIGABRT);
    STOPS(of_getcwd, SIGABRT), STOPS(of_wcscpy, SIGABRT), STOPS(of_poll, SIGABRT), STOPS(of_fd_set, SIGABRT);
    STOPS(through_helper, SIGABRT), STOPS(of_literal, SIGABRT), STOPS(in_heap, SIGABRT), STOPS(in_static, SIGABRT);
    STOPS(of_recv, SIGABRT), RUNS(idioms);
#if _FORTIFY_SOURCE > 1
    STOPS(in_member, SIGABRT);
#else
    RUNS(past_member);
#endif
#if _FORTIFY_SOURCE > 2
    STOPS(in_variable_heap, SIGABRT), STOPS(in_variable_array, SIGABRT), STOPS(in_choice, SIGABRT), STOPS(at_offset, SIGABRT);
#else
    RUNS(in_variable_heap), RUNS(in_variable_array), RUNS(in_choice), RUNS(at_offset);
#endif
}

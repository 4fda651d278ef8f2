/* Random conversion specifications, in every rounding direction and into buffers of every size. */
#include "random.h"
#include <fenv.h>
#include <wchar.h>

static char format[64], text[20000];

/* Makes a specification that takes a width and a precision as arguments before its value. */
static void make_format(const char *flags, const char *length, const char *letters) {
    char *next = stpcpy(format, "<%");
    for (int count = below(4); count > 0; count--)
        *next++ = flags[below(strlen(flags))];
    sprintf(next, "*.*%s%c>", length, letters[below(strlen(letters))]);
}

#define PRINT(value, most_precision)                                                  \
    do {                                                                              \
        int width = below(2) ? 0 : between(-30, 30);                                  \
        int precision = below(8) ? between(-3, 20) : between(0, most_precision);      \
        size_t size = below(4) ? sizeof text : below(20);                             \
        strcpy(text, "untouched");                                                    \
        int count = snprintf(text, size, format, width, precision, value);            \
        printf("%s %d %d %zu: %d %s\n", format, width, precision, size, count, text); \
    } while (0)

static void integers(void) {
    static const char *const lengths[] = {"hh", "h", "", "l", "ll", "j", "z", "t"};
    int length = below(COUNT(lengths));
    word value = awkward_word();
    make_format("-+ #0", lengths[length], "diuoxX");
    if (length < 3)
        PRINT((int)value, 80);
    else
        PRINT(value, 80);
}

static void floats(void) {
    static const int directions[] = {FE_TONEAREST, FE_TONEAREST, FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    double x = below(4) ? any_double() : between(-100000, 100000) / 1600.0;
    long double y = any_long_double();
    fesetround(PICK(directions));
    make_format("-+ #0", "", "feEgGaAF");
    PRINT(x, 1100);
    if (below(8) == 0) {
        make_format("-+ #0", "L", "fegaA");
        PRINT(y, 5000);
    }
    fesetround(FE_TONEAREST);
}

static void strings(void) {
    int skipped = below(12);
    make_format("-", "", "s");
    PRINT("hello world" + skipped, 20);
    make_format("-", "l", "s");
    PRINT(L"hello world" + skipped, 20);
}

static void particular_cases(void) {
    signed char tiny;
    long large;
    printf("%c|%5c|%-5c|%lc|%%|%p|%20p|%p|%10.4s|\n", 'a', 'b', 'c', L'd', (void *)0x1234, (void *)255, NULL,
           "abcdefg");
    printf("abc%hhndefg%ln\n", &tiny, &large);
    printf("%d %ld\n", tiny, large);
    printf("%3$s %1$*4$d %2$.2f %1$x %5$Lg\n", 255, 2.675, "third", 8, 1e1000L);
    printf("%.0f %.0f %.0f %.1f %g %g %g %#g %.0e\n", 0.5, 1.5, 2.5, 0.25, 100000.0, 1e6, 0.0001, 1.0, 9.5);
    printf("%f %Lf\n", DBL_MAX, LDBL_MAX);
    printf("%.1080f %.16500Lf\n", DBL_TRUE_MIN, LDBL_TRUE_MIN);
    printf("%d\n", snprintf(NULL, 0, "%100000d", 1));
    errno = ENOENT;
    printf("%m\n");
    char *allocated;
    int count = asprintf(&allocated, "%s-%05d", "id", 42);
    printf("%d %s\n", count, allocated);
    fflush(stdout);
    dprintf(1, "%s %d\n", "direct", 7);
}

int main(int argc, char **argv) {
    start(argc, argv);
    particular_cases();
    REPEAT(5000) {
        integers();
        floats();
    }
    REPEAT(300) strings();
}

/* strtod, strtol and their relatives, on text near numbers and near the points halfway between them. */
#include "random.h"
#include <fenv.h>
#include <inttypes.h>

static char text[6000];

#define PARSE_FLOAT(function)                                   \
    do {                                                        \
        char *end;                                              \
        errno = 0;                                              \
        long double x = function(text, &end);                   \
        /* Whether a subnormal result is an error is open. */   \
        int is_error = (x == 0 || isinf(x)) && errno == ERANGE; \
        show(x);                                                \
        printf(" %td %d", end - text, is_error);                \
    } while (0)

static void parse_floats(void) {
    static const int directions[] = {FE_TONEAREST, FE_TONEAREST, FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    int direction = PICK(directions);
    printf("%.60s %d:", text, direction);
    fesetround(direction);
    PARSE_FLOAT(strtof);
    PARSE_FLOAT(strtod);
    PARSE_FLOAT(strtold);
    fesetround(FE_TONEAREST);
    puts("");
}

static void join_pieces(const char *const *pieces, int count) {
    text[0] = 0;
    for (int length = between(1, 6); length > 0; length--)
        strcat(text, pieces[below(count)]);
}

static void floats(void) {
    static const char *const pieces[] = {" ", "-",  "+", "0",  "0x",  ".",   "1",   "25",    "999999999", "e",   "E-",
                                         "p", "P+", "f", "40", "308", "324", "inf", "INITY", "nan",       "(1)", "000"};
    join_pieces(pieces, COUNT(pieces));
    parse_floats();

    int digits = below(25);
    sprintf(text, "%.*e", digits, any_double());
    parse_floats();
    sprintf(text, "%.*Le", digits + 15, any_long_double());
    parse_floats();

    double x = any_double();
    long double halfway = ((long double)x + nextafter(x, 0)) / 2;
    sprintf(text, "%.*Le", below(2) ? 800 : (int)between(15, 60), halfway);
    char *exponent = strchr(text, 'e');
    if (exponent && below(2))
        exponent[-1] = '1';
    parse_floats();
    sprintf(text, "%La", isnormal(x) ? halfway : 1);
    parse_floats();
}

static void integers(void) {
    static const char *const pieces[] = {" ", "\t", "-", "+", "0", "0x", "1", "7", "9", "f", "Z", "922337203685477580",
                                         "8", "5",  "6", "1844674407370955161", "ffffffffffffffff"};
    static const int bases[] = {0, 0, 2, 8, 10, 10, 16, 36};
    join_pieces(pieces, COUNT(pieces));
    int base = PICK(bases);
    char *end;
    errno = 0;
    long n = strtol(text, &end, base);
    printf("%s %d: %ld %td %d", text, base, n, end - text, errno);
    errno = 0;
    word u = strtoul(text, &end, base);
    printf(" %lu %td %d", u, end - text, errno);
    printf(" %d %lld %jd\n", atoi(text), atoll(text), strtoimax(text, NULL, base));
}

static void generators(void) {
    unsigned seed = random_word();
    srand(seed);
    srand48(seed);
    for (int i = 0; i < 70; i++) {
        printf("%d ", rand());
        printf("%ld %d ", random(), rand_r(&seed));
        printf("%a ", drand48());
        printf("%ld ", lrand48());
        printf("%ld\n", mrand48());
    }
}

int main(int argc, char **argv) {
    start(argc, argv);
    printf("unseeded %d %a\n", rand(), drand48());
    REPEAT(1000) floats();
    REPEAT(3000) integers();
    REPEAT(5) generators();
}

/* Random formats on random text, from a string and from a stream. */
#include "random.h"

static const char *const conversions[] = {"d", "i", "u", "o", "x",  "hhd",   "hu",     "ld",    "lli", "zx",
                                          "f", "lf", "le", "s", "c", "[a-f]", "[^0-9 ]", "[]x-]", "n"};
static const char *const separators[] = {"", "", " ", " ", ",", "%%", "x"};
static const char *const pieces[] = {" ", " ", "\n", ",", "%", "-", "+", "0", "12", "789", "0x1f", "abc", "x",
                                     "]", ".5", "3.25", "1e3", "99999999999999999999"};

static void make_format(char *format) {
    for (int count = between(1, 3); count > 0; count--) {
        const char *conversion = PICK(conversions);
        format = stpcpy(stpcpy(format, PICK(separators)), "%");
        if (*conversion != 'n' && below(6) == 0)
            *format++ = '*';
        if (*conversion != 'n' && below(4) == 0)
            *format++ = between('4', '9');
        format = stpcpy(format, conversion);
    }
}

static void random_case(FILE *file) {
    char format[100], text[200] = "";
    _Alignas(16) char targets[3][200] = {{0}};
    make_format(format);
    for (int count = below(7); count > 0; count--)
        strcat(text, PICK(pieces));

    int count = sscanf(text, format, targets[0], targets[1], targets[2]);
    printf("\"%s\" \"%s\": %d %x", format, text, count, checksum(targets, sizeof targets));
    if (below(8) == 0) {
        rewind(file);
        fprintf(file, "%s;;;;;;;;;;;;;;;;;;;;;;;;;;;;;; 0 0 0", text);
        rewind(file);
        count = fscanf(file, format, targets[0], targets[1], targets[2]);
        printf(" %d %x %ld", count, checksum(targets, sizeof targets), ftell(file));
    }
    puts("");
}

int main(int argc, char **argv) {
    start(argc, argv);
    char *allocated;
    void *pointer;
    long double x;
    int a, b, count = sscanf("word 0x10 1e-4000", "%ms %p %Lg", &allocated, &pointer, &x);
    printf("%d %s %p %La\n", count, allocated, pointer, x);
    count = sscanf("1 2", "%2$d %1$d", &a, &b);
    printf("%d %d %d\n", count, a, b);
    float names[3];
    count = sscanf("inf -Infinity NAN", "%f %e %g", names, names + 1, names + 2);
    printf("%d %g %g %g\n", count, names[0], names[1], names[2]);
    FILE *file = tmpfile();
    REPEAT(10000) random_case(file);
}

/* getopt and getopt_long, on random command lines. */
#include "random.h"
#include <getopt.h>

static int flag;
static const struct option options[] = {
    {"all", no_argument, NULL, 'a'}, {"output", required_argument, NULL, 'o'}, {"colour", optional_argument, NULL, 'c'},
    {"out", no_argument, &flag, 7}, {"colours", no_argument, NULL, 's'}, {0},
};

static void random_case(void) {
    static const char *const letters[] = {"abo:c::", ":abo:c::", "+abo:", "-abo:"};
    static char *const pool[] = {
        "-a", "-ab", "-o", "-ofile", "-bo", "-c", "-cred", "-x", "-axb", "-", "--", "one", "two", "three",
        "--all", "--al=yes", "--out", "--ou", "--output", "--outp=name", "--colour=red", "--none",
    };
    char *words[10] = {"program"};
    int count = between(1, 8), is_long = below(2), index = -1;
    const char *accepted = PICK(letters);
    for (int i = 1; i < count; i++)
        printf("%s ", words[i] = PICK(pool));
    printf("with %s %d:", accepted, is_long);
    optind = flag = 0;
    int c;
    while ((c = is_long ? getopt_long(count, words, accepted, options, &index) : getopt(count, words, accepted)) != -1)
        printf(" (%d %s %d %d %d)", c, optarg ? optarg : "none", c == '?' || c == ':' ? optopt : 0, index, flag);
    for (int i = 1; i < count; i++)
        printf(" %s%s", i == optind ? "| " : "", words[i]);
    puts("");
}

int main(int argc, char **argv) {
    start(argc, argv);
    char *wrong[] = {"program", "-x", "--none", "--all=1", "-o", NULL};
    while (getopt_long(5, wrong, "o:", options, NULL) != -1)
        continue;
    opterr = 0;
    REPEAT(3000) random_case();
}

/* The library obeys a program's own variables of getopt, and leaves alone those whose names ISO C gives it. */
#include <stddef.h>

int printf(const char *, ...), getopt(int, char *const *, const char *), setenv(const char *, const char *, int);
void *localtime(const long *);
size_t strftime(char *, size_t, const char *, const void *);
double lgamma(double);

int opterr = 0, optind = 2, optopt;
char *optarg;

const char timezone[] = "mine", tzname[] = "mine too";
double daylight = 12.5;
int signgam = 7;

int main(int argc, char **argv) {
    char *words[] = {"program", "-a", "-x", "-ofile", NULL};
    for (int c; (c = getopt(4, words, "ao:")) != -1;)
        printf("%c %d %c %s\n", c, optind, optopt, optarg ? optarg : "none");

    char zone[10];
    setenv("TZ", "EST5EDT", 1);
    strftime(zone, sizeof zone, "%Z", localtime(&(long){0}));
    printf("%s %.3f\n", zone, lgamma(-0.5));
    printf("%s %s %g %d\n", timezone, tzname, daylight, signgam);
}

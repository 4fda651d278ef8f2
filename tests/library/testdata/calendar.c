/* Dates in several time zones, and their formats. */
#include "random.h"
#include <time.h>
#include <wchar.h>

static void show_date(const struct tm *date) {
    char text[500];
    strftime(text, sizeof text, "%a %A %b %B %c %C %d %D %e %F %g %G %h %H %I %j %k %l %m %M %p %P %r %R %S "
                                "%T %u %U %V %w %W %x %X %y %Y %z %Z %% %Ey %Od %-d %_m %^a %10B %6Y %Q", date);
    printf("%s %d\n", text, date->tm_isdst);
}

static void random_case(void) {
    time_t time = below(4) ? between(0, 5000000000) : between(-30000000000, 200000000000);
    show_date(gmtime(&time));
    time = labs(time); /* glibc applies no rule before 1970 */
    struct tm date = *localtime(&time);
    show_date(&date);
    printf("%s%ld\n", ctime(&time), mktime(&date) - time);

    date.tm_mon += between(0, 30);
    date.tm_mday += between(1, 400);
    date.tm_sec = between(-5000, 5000);
    date.tm_hour = 12; /* what becomes of a time that clocks skip or repeat is not specified */
    date.tm_isdst = -1;
    struct tm copy = date;
    printf("%ld %ld ", mktime(&date), timegm(&copy));
    show_date(&date);
}

int main(int argc, char **argv) {
    static const char *const zones[] = {
        "UTC0", "", "<+0545>-5:45", "CET-1CEST,M3.5.0,M10.5.0/3", "AEST-10AEDT,M10.1.0,M4.1.0/3",
        "AAA3BBB,J60/1,300/-2",
        "America/New_York", ":Europe/London", "Australia/Lord_Howe",
    };
    start(argc, argv);
    for (int i = 0; i < COUNT(zones); i++) {
        setenv("TZ", zones[i], 1);
        tzset();
        printf("%s: %s %ld\n", zones[i], tzname[0], timezone);
        REPEAT(100) random_case();
    }

    setenv("TZ", zones[3], 1);
    for (int claim = -1; claim <= 1; claim++)
        for (int month = 0; month < 12; month += 6)
            printf("%ld\n", mktime(&(struct tm){.tm_year = 120, .tm_mon = month, .tm_mday = 1, .tm_isdst = claim}));
    char small[5];
    wchar_t wide[20];
    struct tm *date = gmtime(&(time_t){86400 * 59});
    printf("%zu %zu", strftime(small, 5, "%Y", date), strftime(small, 4, "%Y", date));
    size_t wide_length = wcsftime(wide, COUNT(wide), L"\x20ac%b", date);
    printf(" %zu %x\n", wide_length, wide[0]);
    printf("%d %g\n", gmtime(&(time_t){1L << 60}) == NULL, difftime(5, 7));
    struct tm too_late = {.tm_year = 2147483647, .tm_mon = 12, .tm_mday = 1};
    printf("%ld %d\n", mktime(&too_late), time(NULL) > 1000000000);
}

/* strptime, strverscmp and getsubopt, and the smaller functions of strings that stand beside them. */
#include "random.h"
#include <time.h>
#include <unistd.h>

/* Reads back what strftime wrote, perhaps with one byte changed. */
static void random_date(void) {
    static const char *const dates[] = {"%F", "%D", "%c", "%Y%m%d", "%a, %d %b %Y", "%A %B %e %y", "%C%y-%-m", "%Y %j",
                                        "%Y %U %a", "%Y %W %u", "%G %V", "%b", "%s"};
    static const char *const times[] = {"", " %T", "T%R%z", "%n%r", " %l%p", " %k %% %Z", " %OH.%M"};
    char format[40], text[80];
    const char *date_format = PICK(dates);
    sprintf(format, "%s%s", date_format, PICK(times));
    strftime(text, sizeof text, format, gmtime(&(time_t){below(4000000000)}));
    if (below(3) == 0 && !strpbrk(date_format, "GUWjs")) { /* what a bad week or day then gives is open */
        size_t at = below(strlen(text));
        text[at] = "0159 :xJ"[below(8)];
    }
    struct tm date = {.tm_mday = 1, .tm_year = 100};
    char *end = strptime(text, format, &date);
    printf("%s|%s|%s", format, text, end ? end : "failed");
    if (end)
        printf(" %d-%d-%d %d:%d:%d %d %d %ld", date.tm_year, date.tm_mon, date.tm_mday, date.tm_hour, date.tm_min, date.tm_sec,
               date.tm_wday, date.tm_yday, date.tm_gmtoff);
    printf("\n");
}

static void random_versions(void) {
    char texts[2][6] = {""};
    for (int i = 0; i < 2; i++)
        for (int length = between(0, 5); length > 0; length--)
            texts[i][length - 1] = "000119.a"[below(8)];
    int order = strverscmp(texts[0], texts[1]);
    printf("%s %s %d\n", texts[0], texts[1], (order > 0) - (order < 0));
}

int main(int argc, char **argv) {
    start(argc, argv);
    setenv("TZ", "UTC", 1);
    REPEAT(2000) random_date();
    REPEAT(2000) random_versions();

    char options[] = "ro,size=4=5,,other=1,size,rot", text[12] = "abcde";
    for (char *rest = options, *value; *rest;) {
        int index = getsubopt(&rest, (char *[]){"ro", "size", NULL}, &value);
        printf("%d %s\n", index, value ? value : "-");
    }
    swab("12345", text, 5);
    explicit_bzero(text + 1, 2);
    printf("%x\n", checksum(text, sizeof text));
    puts(strerror_r(EHOSTDOWN, text, sizeof text));
    puts(strerror_r(-1, text, sizeof text));
}

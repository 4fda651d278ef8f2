/* A program that follows POSIX may define its variables itself. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

char **environ, *tzname[2];
long timezone;
int daylight;

int main(void) {
    *environ = NULL;
    setenv("TZ", "EST5EDT,M3.2.0,M11.1.0", 1);
    tzset();
    printf("%.10s %ld %d %s %s\n", *environ, timezone, daylight, tzname[0], tzname[1]);
}

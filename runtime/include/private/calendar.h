/* The Gregorian calendar, extended in both directions, and time zones. Days count from 1970-01-01. */
#ifndef _PRIVATE_CALENDAR_H
#define _PRIVATE_CALENDAR_H

#include <base.h>
#include <time.h>

enum { HOUR = 3600, DAY = 24 * HOUR, TM_FIRST_YEAR = 1900 };

static inline long floor_divide(long n, long divisor) { return n / divisor - (n % divisor < 0); }
static inline long floor_modulo(long n, long divisor) { return n % divisor + (n % divisor < 0 ? divisor : 0); }
static inline bool is_leap_year(long year) { return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0); }

/* Sunday is 0. */
static inline int weekday_of(long day) { return floor_modulo(day + 4, 7); }

/* January is month 0. Months beyond the year are those of another. */
long __first_day_of(long year, long month);
long __year_of(long day);

/* What clocks show at some moment. */
struct local_time {
    long offset; /* in seconds east of Greenwich */
    bool is_daylight_saving;
    const char *name;
};

extern char *__tzname[2];

/* Reads the zone that TZ names, unless it is the current one. */
void __load_time_zone(void);
struct local_time __local_time_at(time_t);

#endif

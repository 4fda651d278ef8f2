/* C11 7.27.2 and 7.27.3: between seconds since 1970 and dates. */
#include <calendar.h>
#include <kernel.h>
#include <locks.h>

NOINLINE long __first_day_of(long year, long month) {
    /* Counting from March puts the leap day last, and the months' lengths repeat every five. */
    year += floor_divide(month - 2, 12);
    month = floor_modulo(month - 2, 12);
    const long days_before_1970 = 719468; /* since 0000-03-01 */
    return 365 * year + (year >> 2) - floor_divide(year, 100) + floor_divide(year, 400) + (153 * month + 2) / 5 -
           days_before_1970;
}

NOINLINE long __year_of(long day) {
    const long days_in_400_years = 146097;
    long year = 1971 + floor_divide(400 * day, days_in_400_years);
    while (__first_day_of(year, 0) > day)
        year--;
    return year;
}

static NOINLINE struct tm *break_down(time_t time, struct local_time zone, struct tm *result) {
    long seconds = floor_modulo(time, DAY) + zone.offset, day = floor_divide(time, DAY) + floor_divide(seconds, DAY);
    long year = __year_of(day);
    if (year - TM_FIRST_YEAR != (int)(year - TM_FIRST_YEAR)) {
        errno = EOVERFLOW;
        return NULL;
    }
    seconds = floor_modulo(seconds, DAY);
    int day_of_year = day - __first_day_of(year, 0), month = day_of_year / 31;
    month += __first_day_of(year, month + 1) <= day;
    *result = (struct tm){
        .tm_sec = seconds % 60, .tm_min = seconds / 60 % 60, .tm_hour = seconds / HOUR,
        .tm_mday = day - __first_day_of(year, month) + 1, .tm_mon = month, .tm_year = year - TM_FIRST_YEAR,
        .tm_wday = weekday_of(day), .tm_yday = day_of_year,
        .tm_isdst = zone.is_daylight_saving, .tm_gmtoff = zone.offset, .tm_zone = zone.name,
    };
    return result;
}

static struct tm shared_result;

struct tm *gmtime_r(const time_t *time, struct tm *result) {
    return break_down(*time, (struct local_time){.name = "GMT"}, result);
}

struct tm *gmtime(const time_t *time) { return gmtime_r(time, &shared_result); }

struct tm *localtime_r(const time_t *time, struct tm *result) {
    HOLD(TIME_ZONE_LOCK);
    __load_time_zone();
    return break_down(*time, __local_time_at(*time), result);
}

struct tm *localtime(const time_t *time) { return localtime_r(time, &shared_result); }

/* The seconds since 1970 if the date were in UTC. */
static long seconds_shown(const struct tm *date) {
    long day = __first_day_of((long)date->tm_year + TM_FIRST_YEAR, date->tm_mon) + date->tm_mday - 1;
    return day * DAY + (long)date->tm_hour * HOUR + date->tm_min * 60L + date->tm_sec;
}

time_t timegm(struct tm *date) {
    time_t time = seconds_shown(date);
    return gmtime_r(&time, date) ? time : -1;
}

/* The offset at the nearest time when daylight saving was as the caller says, or else an hour's difference. */
static long claimed_offset(time_t time, struct local_time actual) {
    for (long distance = 0; distance < 8 * 365L * DAY; distance += 7 * DAY) {
        for (int direction = -1; direction <= 1; direction += 2) {
            struct local_time other = __local_time_at(time + direction * distance);
            if (other.is_daylight_saving != actual.is_daylight_saving)
                return other.offset;
        }
    }
    return actual.offset + (actual.is_daylight_saving ? -HOUR : HOUR);
}

/* A time that clocks skipped, or showed twice, is read as they were set before the change. */
time_t mktime(struct tm *date) {
    HOLD(TIME_ZONE_LOCK);
    __load_time_zone();
    long shown = seconds_shown(date);
    struct local_time zone = __local_time_at(shown - DAY), later = __local_time_at(shown - zone.offset);
    if (later.offset == __local_time_at(shown - later.offset).offset)
        zone = later;
    if (date->tm_isdst >= 0 && (date->tm_isdst > 0) != zone.is_daylight_saving)
        zone.offset = claimed_offset(shown - zone.offset, zone);
    time_t time = shown - zone.offset;
    return localtime_r(&time, date) ? time : -1;
}

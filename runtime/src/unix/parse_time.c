/* POSIX: strptime, with glibc's extra conversions. */
#define _GNU_SOURCE
#include <calendar.h>
#include <ctype.h>
#include <langinfo.h>
#include <stdlib.h>
#include <string.h>

/* What has been read besides the fields of the date. A number that was not is -1. */
struct reading {
    const char *next;
    struct tm *date;
    int century, short_year, clock_hour, is_afternoon, week, first_weekday;
    bool has_date, has_month, has_day, has_weekday, has_day_of_year;
};

static void skip_spaces(struct reading *r) {
    while (isspace((byte)*r->next))
        r->next++;
}

/* Stores a number less a bias. As in glibc, it stops before a digit that must make the number too large. */
static bool read_number(struct reading *r, int least, int most, int digits, int *field, int bias) {
    skip_spaces(r);
    if (!isdigit((byte)*r->next))
        return false;
    int value = 0;
    for (; digits > 0 && isdigit((byte)*r->next) && value * 10 <= most; digits--)
        value = value * 10 + (*r->next++ - '0');
    if (value < least || value > most)
        return false;
    *field = value - bias;
    return true;
}

/* Reads one of the locale's words, whole or as its first three letters. */
static bool read_word(struct reading *r, nl_item first, int count, int *field) {
    for (int i = 0; i < count; i++) {
        const char *word = nl_langinfo(first + i);
        size_t length = strncasecmp(r->next, word, strlen(word)) == 0 ? strlen(word) : 3;
        if (strncasecmp(r->next, word, length) == 0) {
            r->next += length;
            *field = i;
            return true;
        }
    }
    return false;
}

/* Z, or a sign and hh, hhmm or hh:mm. */
static bool read_offset(struct reading *r) {
    skip_spaces(r);
    char sign = *r->next;
    int hours = 0, minutes = 0;
    if (sign != 'Z' && ((sign != '+' && sign != '-') || strspn(r->next + 1, "0123456789") < 2))
        return false;
    r->next++;
    if (sign != 'Z') {
        read_number(r, 0, 99, 2, &hours, 0);
        r->next += r->next[0] == ':' && isdigit((byte)r->next[1]);
        size_t digits = strspn(r->next, "0123456789");
        if (digits == 1 || (digits > 0 && (*r->next > '5' || !read_number(r, 0, 59, 2, &minutes, 0))))
            return false;
    }
    r->date->tm_gmtoff = (sign == '-' ? -1 : 1) * (hours * HOUR + minutes * 60);
    return true;
}

static bool read_seconds(struct reading *r) {
    return isdigit((byte)*r->next) && localtime_r(&(time_t){strtol(r->next, (char **)&r->next, 10)}, r->date);
}

static bool read_format(struct reading *, const char *format);

static bool read_conversion(struct reading *r, char letter) {
    struct tm *date = r->date;
    int ignored;
    r->has_date |= letter && strchr("bBhCdemyY", letter);
    r->has_month |= letter && strchr("bBhm", letter);
    r->has_weekday |= letter && strchr("aAuw", letter);
    switch (letter) {
    case 'a':
    case 'A':
        return read_word(r, DAY_1, 7, &date->tm_wday);
    case 'b':
    case 'B':
    case 'h':
        return read_word(r, MON_1, 12, &date->tm_mon);
    case 'c':
        return read_format(r, nl_langinfo(D_T_FMT));
    case 'C':
        return read_number(r, 0, 99, 2, &r->century, 0);
    case 'd':
    case 'e':
        return r->has_day = read_number(r, 1, 31, 2, &date->tm_mday, 0);
    case 'D':
    case 'x':
        return read_format(r, nl_langinfo(D_FMT));
    case 'F':
        return read_format(r, "%Y-%m-%d");
    case 'g':
    case 'G':
    case 'V': /* a week of ISO 8601 sets nothing, as in glibc */
        return read_number(r, 0, letter == 'V' ? 53 : 9999, letter == 'G' ? 4 : 2, &ignored, 0);
    case 'H':
    case 'k':
        r->clock_hour = -1;
        return read_number(r, 0, 23, 2, &date->tm_hour, 0);
    case 'I':
    case 'l':
        return read_number(r, 1, 12, 2, &r->clock_hour, 0);
    case 'j':
        return r->has_day_of_year = read_number(r, 1, 366, 3, &date->tm_yday, 1);
    case 'm':
        return read_number(r, 1, 12, 2, &date->tm_mon, 1);
    case 'M':
        return read_number(r, 0, 59, 2, &date->tm_min, 0);
    case 'n':
    case 't':
        return read_format(r, " ");
    case 'p':
        return read_word(r, AM_STR, 2, &r->is_afternoon);
    case 'r':
        return read_format(r, nl_langinfo(T_FMT_AMPM));
    case 'R':
        return read_format(r, "%H:%M");
    case 's':
        return read_seconds(r);
    case 'S':
        return read_number(r, 0, 61, 2, &date->tm_sec, 0);
    case 'T':
    case 'X':
        return read_format(r, nl_langinfo(T_FMT));
    case 'u':
    case 'w':
        if (!read_number(r, letter == 'u', letter == 'u' ? 7 : 6, 1, &date->tm_wday, 0))
            return false;
        date->tm_wday %= 7;
        return true;
    case 'U':
    case 'W':
        r->first_weekday = letter == 'W';
        return read_number(r, 0, 53, 2, &r->week, 0);
    case 'y':
        return read_number(r, 0, 99, 2, &r->short_year, 0);
    case 'Y':
        r->short_year = -1;
        return read_number(r, 0, 9999, 4, &date->tm_year, TM_FIRST_YEAR);
    case 'z':
        return read_offset(r);
    case 'Z':
        skip_spaces(r);
        r->next += strcspn(r->next, " \t\n\v\f\r");
        return true;
    default:
        return letter == '%' && *r->next++ == '%';
    }
}

static bool read_format(struct reading *r, const char *format) {
    for (; *format; format++) {
        if (isspace((byte)*format)) {
            skip_spaces(r);
        } else if (*format == '%') {
            format += 1 + strspn(format + 1, "_-^#0123456789"); /* strftime's flags and width */
            format += *format == 'E' || *format == 'O';
            if (!read_conversion(r, *format))
                return false;
        } else if (*r->next++ != *format) {
            return false;
        }
    }
    return true;
}

/* Fills in the fields that follow from those that were read. */
static void complete(struct reading *r, struct tm *date) {
    if (r->clock_hour >= 0)
        date->tm_hour = r->clock_hour % 12 + 12 * r->is_afternoon;
    if (r->century >= 0)
        date->tm_year = r->century * 100 + (r->short_year < 0 ? 0 : r->short_year) - TM_FIRST_YEAR;
    else if (r->short_year >= 0)
        date->tm_year = r->short_year + (r->short_year < 69 ? 100 : 0);

    long year = (long)date->tm_year + TM_FIRST_YEAR, new_year = __first_day_of(year, 0);
    if (r->week >= 0 && r->has_weekday && !r->has_day_of_year && !(r->has_month && r->has_day)) {
        int first_week = floor_modulo(r->first_weekday - weekday_of(new_year), 7);
        date->tm_yday = first_week + 7 * (r->week - 1) + floor_modulo(date->tm_wday - r->first_weekday, 7);
        r->has_date = r->has_day_of_year = true;
    }
    if (!r->has_date)
        return;
    if (r->has_day_of_year) {
        int month = 11;
        while (month > 0 && __first_day_of(year, month) > new_year + date->tm_yday)
            month--;
        if (!r->has_month)
            date->tm_mon = month;
        if (!r->has_day)
            date->tm_mday = new_year + date->tm_yday - __first_day_of(year, month) + 1;
    }
    if (date->tm_mon < 0 || date->tm_mon > 11)
        return;
    long day = __first_day_of(year, date->tm_mon) + date->tm_mday - 1;
    if (!r->has_weekday)
        date->tm_wday = weekday_of(day);
    if (!r->has_day_of_year)
        date->tm_yday = day - new_year;
}

char *strptime(const char *text, const char *format, struct tm *date) {
    struct reading r = {text, date, .century = -1, .short_year = -1, .clock_hour = -1, .week = -1};
    if (!read_format(&r, format))
        return NULL;
    complete(&r, date);
    return (char *)r.next;
}

/* C11 7.27.3 and 7.29.5: dates as text, with glibc's extra conversions, flags and widths. */
#include <calendar.h>
#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <wchar.h>

static const char weekdays[][10] = {"Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"};
static const char months[][10] = {"January", "February", "March",     "April",   "May",      "June",
                                  "July",    "August",   "September", "October", "November", "December"};

static const char *weekday_name(int day) { return (unsigned)day < 7 ? weekdays[day] : "?"; }
static const char *month_name(int month) { return (unsigned)month < 12 ? months[month] : "?"; }

/* A narrow or a wide string being written. length goes on counting when it is full. */
struct output {
    void *start;
    size_t length, size;
    bool is_wide;
};

static NOINLINE void put(struct output *out, int c) {
    if (out->length < out->size && out->is_wide)
        ((wchar_t *)out->start)[out->length] = c;
    else if (out->length < out->size)
        ((char *)out->start)[out->length] = c;
    out->length++;
}

/* What a conversion stands for: a number, a text, or another format. */
struct field {
    enum { UNKNOWN, NUMBER, TEXT, FORMAT } kind;
    long number;
    int size; /* the least digits of a number, or the most characters of a text */
    char padding;
    const char *text;
};

#define DIGITS(value, count, pad) (struct field){NUMBER, value, count, pad}
#define WORD(string, limit) (struct field){TEXT, .size = limit, .text = string}
#define SHORT_FOR(format) (struct field){FORMAT, .text = format}

/* ISO 8601: a week belongs to the year of its Thursday. Returns the week, and adjusts the year. */
static NOINLINE int iso_week(const struct tm *date, long *year) {
    long thursday = date->tm_yday - (date->tm_wday + 6L) % 7 + 3;
    if (thursday < 0)
        thursday += 365 + is_leap_year(--*year);
    else if (thursday >= 365 + is_leap_year(*year))
        thursday -= 365 + is_leap_year((*year)++);
    return thursday / 7 + 1;
}

static const char *zone_name(const struct tm *date) {
    if (date->tm_zone)
        return date->tm_zone;
    __load_time_zone();
    return date->tm_isdst < 0 ? "" : __tzname[date->tm_isdst > 0];
}

static struct field field_for(int letter, const struct tm *date) {
    enum { WHOLE = 1000 };
    long year = (long)date->tm_year + TM_FIRST_YEAR, iso_year = year, minutes_east = date->tm_gmtoff / 60;
    int week = iso_week(date, &iso_year), hour_of_12 = (date->tm_hour + 11L) % 12 + 1;
    switch (letter) {
    case 'a': case 'A': return WORD(weekday_name(date->tm_wday), letter == 'a' ? 3 : WHOLE);
    case 'b': case 'h': case 'B': return WORD(month_name(date->tm_mon), letter == 'B' ? WHOLE : 3);
    case 'p': return WORD(date->tm_hour < 12 ? "AM" : "PM", WHOLE);
    case 'P': return WORD(date->tm_hour < 12 ? "am" : "pm", WHOLE);
    case 'Z': return WORD(zone_name(date), WHOLE);
    case 'n': return WORD("\n", WHOLE);
    case 't': return WORD("\t", WHOLE);
    case '%': return WORD("%", WHOLE);
    case 'c': return SHORT_FOR("%a %b %e %H:%M:%S %Y");
    case 'D': case 'x': return SHORT_FOR("%m/%d/%y");
    case 'F': return SHORT_FOR("%Y-%m-%d");
    case 'r': return SHORT_FOR("%I:%M:%S %p");
    case 'R': return SHORT_FOR("%H:%M");
    case 'T': case 'X': return SHORT_FOR("%H:%M:%S");
    case 'C': return DIGITS(floor_divide(year, 100), 1, '0');
    case 'Y': case 'G': return DIGITS(letter == 'Y' ? year : iso_year, 1, '0');
    case 'y': case 'g': return DIGITS(floor_modulo(letter == 'y' ? year : iso_year, 100), 2, '0');
    case 'm': return DIGITS(date->tm_mon + 1L, 2, '0');
    case 'U': return DIGITS((date->tm_yday + 7L - date->tm_wday) / 7, 2, '0');
    case 'W': return DIGITS((date->tm_yday + 7L - (date->tm_wday + 6L) % 7) / 7, 2, '0');
    case 'V': return DIGITS(week, 2, '0');
    case 'j': return DIGITS(date->tm_yday + 1L, 3, '0');
    case 'd': case 'e': return DIGITS(date->tm_mday, 2, letter == 'd' ? '0' : '_');
    case 'u': return DIGITS((date->tm_wday + 6L) % 7 + 1, 1, '0');
    case 'w': return DIGITS(date->tm_wday, 1, '0');
    case 'H': case 'k': return DIGITS(date->tm_hour, 2, letter == 'H' ? '0' : '_');
    case 'I': case 'l': return DIGITS(hour_of_12, 2, letter == 'I' ? '0' : '_');
    case 'M': return DIGITS(date->tm_min, 2, '0');
    case 'S': return DIGITS(date->tm_sec, 2, '0');
    case 's': return DIGITS(mktime((struct tm[]){*date}), 1, '_');
    case 'z': return date->tm_isdst < 0 ? WORD("", 0) : DIGITS(minutes_east / 60 * 100 + minutes_east % 60, 5, '+');
    default: return (struct field){UNKNOWN};
    }
}

/* What may stand between the "%" and the letter. */
struct style {
    char padding; /* '0', '_', '-' for none, or 0 for the conversion's own */
    bool is_upper_case;
    int width;
};

static void expand(struct output *, const void *format, bool is_wide, const struct tm *);

static void put_field(struct output *out, struct field field, struct style style, const struct tm *date) {
    char buffer[128];
    if (field.kind == NUMBER) {
        char padding = style.padding ? style.padding : field.padding;
        int width = smaller(padding == '-' || style.width > field.size ? style.width : field.size, sizeof buffer - 1);
        snprintf(buffer, sizeof buffer, field.padding == '+' ? "%+0*ld" : padding == '0' ? "%0*ld" : "%*ld", width,
                 field.number);
    } else if (field.kind == FORMAT) {
        expand(&(struct output){buffer, 0, sizeof buffer}, field.text, false, date);
    }
    const char *text = field.kind == TEXT ? field.text : buffer;
    int length = strnlen(text, field.kind == TEXT ? (size_t)field.size : sizeof buffer);
    for (int i = length; i < style.width; i++)
        put(out, style.padding == '0' ? '0' : ' ');
    for (int i = 0; i < length; i++)
        put(out, style.is_upper_case ? toupper(text[i]) : text[i]);
}

static inline int character_at(const void *text, bool is_wide, size_t index) {
    return is_wide ? (int)((const wchar_t *)text)[index] : ((const byte *)text)[index];
}

/* Writes the terminator too. */
static NOINLINE void expand(struct output *out, const void *format, bool is_wide, const struct tm *date) {
    for (size_t start = 0, next = 0;; start = next) {
        int c = character_at(format, is_wide, next++);
        struct field field = {UNKNOWN};
        struct style style = {0};
        if (c == '%') {
            while ((c = character_at(format, is_wide, next++)) == '0' || c == '_' || c == '-' || c == '^')
                c == '^' ? (style.is_upper_case = true) : (style.padding = c);
            for (; c >= '0' && c <= '9'; c = character_at(format, is_wide, next++))
                style.width = smaller(style.width * 10 + (c - '0'), 1 << 20);
            if (c == 'E' || c == 'O') /* the "C" locale has no alternative forms */
                c = character_at(format, is_wide, next++);
            field = field_for(c, date);
        }
        if (field.kind != UNKNOWN)
            put_field(out, field, style, date);
        while (field.kind == UNKNOWN && start < next)
            put(out, character_at(format, is_wide, start++));
        if (!c)
            return;
    }
}

static size_t format_date(struct output out, const void *format, const struct tm *date) {
    expand(&out, format, out.is_wide, date);
    return out.length <= out.size ? out.length - 1 : 0;
}

size_t strftime(char *text, size_t size, const char *format, const struct tm *date) {
    return format_date((struct output){text, 0, size, false}, format, date);
}

size_t wcsftime(wchar_t *text, size_t size, const wchar_t *format, const struct tm *date) {
    return format_date((struct output){text, 0, size, true}, format, date);
}

static NOINLINE char *describe(const struct tm *date, char *text, size_t size) {
    if (!date)
        return NULL;
    size_t length = snprintf(text, size, "%.3s %.3s%3d %.2d:%.2d:%.2d %ld\n", weekday_name(date->tm_wday),
                             month_name(date->tm_mon), date->tm_mday, date->tm_hour, date->tm_min, date->tm_sec,
                             (long)date->tm_year + TM_FIRST_YEAR);
    if (length < size)
        return text;
    errno = EOVERFLOW;
    return NULL;
}

char *asctime(const struct tm *date) {
    static char text[80];
    return describe(date, text, sizeof text);
}

char *asctime_r(const struct tm *date, char *text) { return describe(date, text, 26); }
char *ctime(const time_t *time) { return asctime(localtime(time)); }
char *ctime_r(const time_t *time, char *text) { return asctime_r(localtime_r(time, &(struct tm){0}), text); }

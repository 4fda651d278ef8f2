/*
 * POSIX: time zones. TZ holds a rule such as "CET-1CEST,M3.5.0,M10.5.0/3", or names a file in the
 * format of RFC 8536: a list of changes, and a rule for the time after them. Leap seconds are ignored.
 */
#include <calendar.h>
#include <ctype.h>
#include <fcntl.h>
#include <kernel.h>
#include <locks.h>
#include <stdlib.h>
#include <string.h>

/*
 * ISO C leaves the public names to the program, so its functions set only the library's own variables.
 * A program that calls tzset follows POSIX, and if it defines these, tzset sets them.
 */
char *__tzname[2] = {"GMT", "GMT"};
long __timezone;
int __daylight;
extern REPLACEABLE_VARIABLE char *tzname[2] __attribute__((alias("__tzname")));
extern REPLACEABLE_VARIABLE long timezone __attribute__((alias("__timezone")));
extern REPLACEABLE_VARIABLE int daylight __attribute__((alias("__daylight")));

/* When clocks change each year: on a weekday in a week of a month, or on a day of the year. */
struct change {
    char form; /* 'M'; 'J', which does not count leap days; or 0 */
    int month, week, day;
    long seconds;
};

static struct zone {
    char *setting; /* of TZ */
    byte *file;
    size_t change_count, type_count;
    const byte *times, *type_indices, *types, *names;
    struct local_time standard, summer; /* the rule; summer has no name if it has no changes */
    struct change to_summer, to_standard;
} zone;

/* Names are kept for ever, since every struct tm points to its own. */
static const char *kept_name(const char *text, size_t length) {
    static struct name {
        struct name *next;
        char text[];
    } *names;
    struct name *name = names;
    while (name && (strncmp(name->text, text, length) != 0 || name->text[length]))
        name = name->next;
    if (!name && (name = calloc(1, sizeof *name + length + 1))) {
        memcpy(name->text, text, length);
        name->next = names;
        names = name;
    }
    return name ? name->text : "";
}

static bool skip(const char **text, char c) { return **text == c && ++*text; }

static NOINLINE int read_number(const char **text) {
    int n = 0;
    for (; isdigit(**text); ++*text)
        n = n % 1000 * 10 + (**text - '0');
    return n;
}

static NOINLINE long read_duration(const char **text) {
    int sign = skip(text, '-') ? -1 : (skip(text, '+'), 1);
    long seconds = 0, unit = HOUR * 60;
    do
        seconds += read_number(text) * (unit /= 60);
    while (skip(text, ':'));
    return sign * seconds;
}

static NOINLINE const char *read_name(const char **text) {
    bool is_quoted = skip(text, '<');
    const char *start = *text;
    while (is_quoted ? **text && **text != '>' : isalpha(**text))
        ++*text;
    size_t length = *text - start;
    skip(text, '>');
    return length < 3 ? NULL : kept_name(start, length);
}

static NOINLINE void read_change(const char **text, struct change *change) {
    if (!skip(text, ','))
        return;
    change->form = skip(text, 'M') ? 'M' : skip(text, 'J') ? 'J' : 0;
    if (change->form == 'M') {
        change->month = read_number(text) - 1;
        change->week = skip(text, '.') ? read_number(text) : 1;
        skip(text, '.');
    }
    change->day = read_number(text);
    if (skip(text, '/'))
        change->seconds = read_duration(text);
}

static void read_rule(const char *text) {
    const char *name = read_name(&text);
    if (!name)
        return;
    zone.standard = (struct local_time){-read_duration(&text), false, name};
    name = read_name(&text);
    zone.summer =
        (struct local_time){*text && *text != ',' ? -read_duration(&text) : zone.standard.offset + HOUR, true, name};
    zone.to_summer = (struct change){'M', 2, 2, 0, 2 * HOUR}; /* by default, as in the United States */
    zone.to_standard = (struct change){'M', 10, 1, 0, 2 * HOUR};
    read_change(&text, &zone.to_summer);
    read_change(&text, &zone.to_standard);
}

/* When a change happens in a year, by the clocks that it changes. It wraps in years that no struct tm can hold. */
static NOINLINE uint64 moment_of(const struct change *change, long year) {
    long day = __first_day_of(year, change->form == 'M' ? change->month : 0);
    if (change->form == 'M') {
        day += floor_modulo(change->day - weekday_of(day), 7) + 7 * (change->week - 1);
        day -= day >= __first_day_of(year, change->month + 1) ? 7 : 0;
    } else {
        day += change->day - (change->form == 'J' && !(is_leap_year(year) && change->day >= 60));
    }
    return (uint64)day * DAY + change->seconds;
}

static struct local_time by_rule(time_t time) {
    if (!zone.summer.name)
        return zone.standard;
    long year = __year_of(floor_divide(time, DAY));
    long start = moment_of(&zone.to_summer, year) - zone.standard.offset;
    long end = moment_of(&zone.to_standard, year) - zone.summer.offset;
    return (start <= end ? time >= start && time < end : time >= start || time < end) ? zone.summer : zone.standard;
}

enum { HEADER_SIZE = 44, TYPE_SIZE = 6, LARGEST_FILE = 1 << 15 };
enum count { UT_FLAGS, STANDARD_FLAGS, LEAP_SECONDS, CHANGES, TYPES, NAME_BYTES };

static size_t count_of(const byte *header, enum count which) {
    return __builtin_bswap32(load32(header + 20 + 4 * which));
}

/* Returns the end of a header and its data, in which times have a size, or null if they are damaged. */
static NOINLINE const byte *end_of_block(const byte *header, const byte *end, size_t time_size) {
    if (!header || end - header < HEADER_SIZE || memcmp(header, "TZif", 4) != 0)
        return NULL;
    size_t size = HEADER_SIZE + count_of(header, CHANGES) * (time_size + 1) + count_of(header, TYPES) * TYPE_SIZE +
                  count_of(header, NAME_BYTES) + count_of(header, LEAP_SECONDS) * (time_size + 4) +
                  count_of(header, STANDARD_FLAGS) + count_of(header, UT_FLAGS);
    return size < (size_t)(end - header) ? header + size : NULL;
}

static struct local_time of_type(size_t index) {
    const byte *type = zone.types + TYPE_SIZE * (index < zone.type_count ? index : 0);
    const char *name = (const char *)zone.names + type[5];
    return (struct local_time){(int)__builtin_bswap32(load32(type)), type[4], kept_name(name, strlen(name))};
}

static bool read_file(const char *name) {
    char path[256] = "/usr/share/zoneinfo/";
    long fd =
        __builtin_syscall(SYS_openat, AT_FDCWD, *name == '/' ? name : strncat(path, name, 200), O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return false;
    zone.file = calloc(1, LARGEST_FILE + 512); /* the zeros end every name, wherever it starts */
    long size = zone.file ? __builtin_syscall(SYS_read, fd, zone.file, LARGEST_FILE) : 0;
    __builtin_syscall(SYS_close, fd);
    const byte *end = zone.file + (size > 0 ? size : 0);
    const byte *header = end_of_block(zone.file, end, 4), *rule = end_of_block(header, end, 8);
    if (!rule || count_of(header, TYPES) == 0)
        return false;
    zone.change_count = count_of(header, CHANGES);
    zone.type_count = count_of(header, TYPES);
    zone.times = header + HEADER_SIZE;
    zone.type_indices = zone.times + 8 * zone.change_count;
    zone.types = zone.type_indices + zone.change_count;
    zone.names = zone.types + TYPE_SIZE * zone.type_count;
    zone.standard = of_type(zone.change_count ? zone.type_indices[zone.change_count - 1] : 0);
    read_rule((const char *)rule + 1);
    return true;
}

NOINLINE void __load_time_zone(void) {
    HOLD(TIME_ZONE_LOCK);
    const char *setting = getenv("TZ");
    setting = setting ? setting + (*setting == ':') : "/etc/localtime";
    if (zone.setting && strcmp(zone.setting, setting) == 0)
        return;
    free(zone.setting);
    free(zone.file);
    zone = (struct zone){.setting = strdup(setting), .standard.name = "UTC"};
    if (!read_file(setting))
        read_rule(setting);
    __timezone = -zone.standard.offset;
    __daylight = zone.summer.name != NULL;
    __tzname[0] = (char *)zone.standard.name;
    __tzname[1] = (char *)(zone.summer.name ? zone.summer.name : zone.standard.name);
}

void tzset(void) {
    HOLD(TIME_ZONE_LOCK);
    __load_time_zone();
    timezone = __timezone;
    daylight = __daylight;
    tzname[0] = __tzname[0];
    tzname[1] = __tzname[1];
}

NOINLINE struct local_time __local_time_at(time_t time) {
    size_t past = 0, future = zone.change_count;
    while (past < future) {
        size_t middle = (past + future) / 2;
        if ((long)__builtin_bswap64(load64(zone.times + 8 * middle)) <= time)
            past = middle + 1;
        else
            future = middle;
    }
    return past == zone.change_count ? by_rule(time) : of_type(past ? zone.type_indices[past - 1] : 0);
}

/* C11 7.27: date and time. */
#ifndef _TIME_H
#define _TIME_H

#include <bits/time_types.h>
#include <features.h>

typedef unsigned long size_t;
typedef long clock_t;

struct tm {
    int tm_sec, tm_min, tm_hour, tm_mday, tm_mon, tm_year, tm_wday, tm_yday, tm_isdst;
    long tm_gmtoff;
    const char *tm_zone;
};

#ifndef NULL
#define NULL ((void *)0)
#endif
#define CLOCKS_PER_SEC 1000000L
#define TIME_UTC 1

clock_t clock(void);
time_t time(time_t *), mktime(struct tm *);
double difftime(time_t, time_t);
int timespec_get(struct timespec *, int);
struct tm *gmtime(const time_t *), *localtime(const time_t *);
char *asctime(const struct tm *), *ctime(const time_t *);
size_t strftime(char *, size_t, const char *, const struct tm *);

#if __STDC_VERSION__ > 201710L
int timespec_getres(struct timespec *, int);
#endif
#if __STDC_VERSION__ > 201710L || defined __WANT_POSIX
struct tm *gmtime_r(const time_t *, struct tm *), *localtime_r(const time_t *, struct tm *);
time_t timegm(struct tm *);
#endif
#ifdef __WANT_POSIX
typedef int clockid_t;
#define CLOCK_REALTIME 0
#define CLOCK_MONOTONIC 1
#define CLOCK_PROCESS_CPUTIME_ID 2
#define CLOCK_THREAD_CPUTIME_ID 3
#define CLOCK_MONOTONIC_RAW 4
#define CLOCK_BOOTTIME 7
#define TIMER_ABSTIME 1
extern char *tzname[2];
extern long timezone;
extern int daylight;
int clock_gettime(clockid_t, struct timespec *), clock_getres(clockid_t, struct timespec *);
int nanosleep(const struct timespec *, struct timespec *);
int clock_nanosleep(clockid_t, int, const struct timespec *, struct timespec *);
char *asctime_r(const struct tm *, char *), *ctime_r(const time_t *, char *);
void tzset(void);
#endif
#if defined _XOPEN_SOURCE || defined _GNU_SOURCE
char *strptime(const char *, const char *, struct tm *);
#endif

#endif

/* C11 7.22: general utilities. */
#ifndef _STDLIB_H
#define _STDLIB_H

#include <features.h>

typedef unsigned long size_t;
typedef __WCHAR_TYPE__ wchar_t;
typedef struct {
    int quot, rem;
} div_t;
typedef struct {
    long quot, rem;
} ldiv_t;
typedef struct {
    long long quot, rem;
} lldiv_t;

#ifndef NULL
#define NULL ((void *)0)
#endif
#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1
#define RAND_MAX 2147483647
#define MB_CUR_MAX ((size_t)1)

double atof(const char *), strtod(const char *, char **);
float strtof(const char *, char **);
long double strtold(const char *, char **);
int atoi(const char *);
long atol(const char *), strtol(const char *, char **, int);
long long atoll(const char *), strtoll(const char *, char **, int);
unsigned long strtoul(const char *, char **, int);
unsigned long long strtoull(const char *, char **, int);

int rand(void);
void srand(unsigned);

void *malloc(size_t), *calloc(size_t, size_t), *realloc(void *, size_t);
void *aligned_alloc(size_t, size_t), free(void *);

_Noreturn void abort(void), exit(int), _Exit(int), quick_exit(int);
int atexit(void (*)(void)), at_quick_exit(void (*)(void));
char *getenv(const char *);
int system(const char *);

void *bsearch(const void *, const void *, size_t, size_t, int (*)(const void *, const void *));
void qsort(void *, size_t, size_t, int (*)(const void *, const void *));

int abs(int);
long labs(long);
long long llabs(long long);
div_t div(int, int);
ldiv_t ldiv(long, long);
lldiv_t lldiv(long long, long long);

int mblen(const char *, size_t), mbtowc(wchar_t *, const char *, size_t), wctomb(char *, wchar_t);
size_t mbstowcs(wchar_t *, const char *, size_t), wcstombs(char *, const wchar_t *, size_t);

#if __STDC_VERSION__ > 201710L
/* These also read the prefix 0b. Their names are glibc's. */
long strtol(const char *, char **, int) __asm__("__isoc23_strtol");
long long strtoll(const char *, char **, int) __asm__("__isoc23_strtol");
unsigned long strtoul(const char *, char **, int) __asm__("__isoc23_strtoul");
unsigned long long strtoull(const char *, char **, int) __asm__("__isoc23_strtoul");
int strfromd(char *, size_t, const char *, double), strfromf(char *, size_t, const char *, float);
int strfroml(char *, size_t, const char *, long double);
void free_sized(void *, size_t), free_aligned_sized(void *, size_t, size_t);
size_t memalignment(const void *);
#endif
#ifdef __WANT_POSIX
#include <alloca.h>
#include <bits/wait_status.h>
#include <sys/types.h>
int posix_memalign(void **, size_t, size_t);
void *reallocarray(void *, size_t, size_t), *valloc(size_t);
int setenv(const char *, const char *, int), unsetenv(const char *), putenv(char *);
int mkstemp(char *), rand_r(unsigned *);
char *mkdtemp(char *), *realpath(const char *, char *);
long random(void), lrand48(void), mrand48(void);
long nrand48(unsigned short *), jrand48(unsigned short *);
double drand48(void), erand48(unsigned short *);
void srandom(unsigned), srand48(long);
unsigned short *seed48(unsigned short *);
#endif
#ifdef __WANT_BSD
int mkstemps(char *, int), clearenv(void), getsubopt(char **, char *const *, char **);
#endif
#if defined _XOPEN_SOURCE || defined _GNU_SOURCE
int posix_openpt(int), grantpt(int), unlockpt(int), getsubopt(char **, char *const *, char **);
char *ptsname(int);
#endif
#ifdef _GNU_SOURCE
int mkostemp(char *, int), mkostemps(char *, int, int), ptsname_r(int, char *, size_t);
void qsort_r(void *, size_t, size_t, int (*)(const void *, const void *, void *), void *);
#endif

#if defined _FORTIFY_SOURCE && _FORTIFY_SOURCE > 0
#include <bits/fortify/stdlib.h>
#endif

#endif

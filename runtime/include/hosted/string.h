/* C11 7.24: strings and blocks of memory. */
#ifndef _STRING_H
#define _STRING_H

#include <features.h>

typedef unsigned long size_t;

#ifndef NULL
#define NULL ((void *)0)
#endif

void *memcpy(void *, const void *, size_t), *memmove(void *, const void *, size_t);
void *memset(void *, int, size_t), *memchr(const void *, int, size_t);
int memcmp(const void *, const void *, size_t);
size_t strlen(const char *);
char *strcpy(char *, const char *), *strncpy(char *, const char *, size_t);
char *strcat(char *, const char *), *strncat(char *, const char *, size_t);
int strcmp(const char *, const char *), strncmp(const char *, const char *, size_t);
int strcoll(const char *, const char *);
size_t strxfrm(char *, const char *, size_t);
char *strchr(const char *, int), *strrchr(const char *, int);
size_t strspn(const char *, const char *), strcspn(const char *, const char *);
char *strpbrk(const char *, const char *), *strstr(const char *, const char *);
char *strtok(char *, const char *), *strerror(int);

#if __STDC_VERSION__ > 201710L
void *memset_explicit(void *, int, size_t);
#endif
#if __STDC_VERSION__ > 201710L || defined __WANT_POSIX
void *memccpy(void *, const void *, int, size_t);
char *strdup(const char *), *strndup(const char *, size_t);
#endif
#ifdef __WANT_POSIX
#include <strings.h>
size_t strnlen(const char *, size_t);
char *stpcpy(char *, const char *), *stpncpy(char *, const char *, size_t);
char *strtok_r(char *, const char *, char **), *strsep(char **, const char *), *strsignal(int);
#ifndef _GNU_SOURCE /* under which glibc has a function of this name with another result type */
#define strerror_r __xpg_strerror_r
int __xpg_strerror_r(int, char *, size_t);
#endif
#endif
#ifdef __WANT_BSD
void explicit_bzero(void *, size_t);
#endif
#ifdef _GNU_SOURCE
char *strerror_r(int, char *, size_t);
int strverscmp(const char *, const char *);
void *mempcpy(void *, const void *, size_t), *memrchr(const void *, int, size_t);
void *memmem(const void *, size_t, const void *, size_t);
char *strchrnul(const char *, int), *strcasestr(const char *, const char *);
#endif

#if defined _FORTIFY_SOURCE && _FORTIFY_SOURCE > 0
#include <bits/fortify/string.h>
#endif

#endif

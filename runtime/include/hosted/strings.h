/* POSIX: comparison without case, and the BSD names of string functions. */
#ifndef _STRINGS_H
#define _STRINGS_H

typedef unsigned long size_t;

int strcasecmp(const char *, const char *), strncasecmp(const char *, const char *, size_t);
int bcmp(const void *, const void *, size_t), ffs(int), ffsl(long), ffsll(long long);
void bcopy(const void *, void *, size_t), bzero(void *, size_t);
char *index(const char *, int), *rindex(const char *, int);

#if defined _FORTIFY_SOURCE && _FORTIFY_SOURCE > 0
#include <bits/fortify/strings.h>
#endif

#endif

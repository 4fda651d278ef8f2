/* C11 7.4: character classes, in the "C" locale. */
#ifndef _CTYPE_H
#define _CTYPE_H

#include <features.h>

int isalnum(int), isalpha(int), isblank(int), iscntrl(int), isdigit(int), isgraph(int);
int islower(int), isprint(int), ispunct(int), isspace(int), isupper(int), isxdigit(int);
int tolower(int), toupper(int);

/* The classes of the characters -128 to 255. A test yields the same bit as glibc's. */
extern const unsigned short __ctype_classes[384];
#define __in_class(c, bit) (__ctype_classes[(int)(c) + 128L] & (bit))

#define isblank(c) __in_class(c, 0x1)
#define iscntrl(c) __in_class(c, 0x2)
#define ispunct(c) __in_class(c, 0x4)
#define isalnum(c) __in_class(c, 0x8)
#define isupper(c) __in_class(c, 0x100)
#define islower(c) __in_class(c, 0x200)
#define isalpha(c) __in_class(c, 0x400)
#define isdigit(c) __in_class(c, 0x800)
#define isxdigit(c) __in_class(c, 0x1000)
#define isspace(c) __in_class(c, 0x2000)
#define isprint(c) __in_class(c, 0x4000)
#define isgraph(c) __in_class(c, 0x8000)

static __inline int __to_lower(int __c) { return __c + ((unsigned)__c - 'A' < 26) * 32; }
static __inline int __to_upper(int __c) { return __c - ((unsigned)__c - 'a' < 26) * 32; }
#define tolower(c) __to_lower(c)
#define toupper(c) __to_upper(c)

#ifdef __WANT_POSIX
int isascii(int), toascii(int);
#endif

#endif

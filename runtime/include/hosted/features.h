/* Which names beyond ISO C the standard headers declare, chosen as glibc chooses them. */
#ifndef _FEATURES_H
#define _FEATURES_H

#if !defined __STRICT_ANSI__ || defined _POSIX_SOURCE || defined _POSIX_C_SOURCE || \
    defined _XOPEN_SOURCE || defined _DEFAULT_SOURCE || defined _BSD_SOURCE || defined _GNU_SOURCE || defined _REENTRANT
#define __WANT_POSIX 1
#endif

#if defined _DEFAULT_SOURCE || defined _BSD_SOURCE || defined _GNU_SOURCE || \
    !(defined __STRICT_ANSI__ || defined _POSIX_C_SOURCE || defined _XOPEN_SOURCE)
#define __WANT_BSD 1
#endif

#endif

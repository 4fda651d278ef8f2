/* The types that <wchar.h>, <wctype.h> and <uchar.h> share. */
#ifndef _BITS_WIDE_TYPES_H
#define _BITS_WIDE_TYPES_H

typedef unsigned long size_t;
typedef unsigned wint_t;
typedef struct {
    unsigned __unused[2]; /* the "C" locale has no shift states */
} mbstate_t;

#define WEOF 0xffffffffU

#endif

/* The range of wchar_t, for <stdint.h> and <wchar.h>. */
#ifndef _BITS_WCHAR_RANGE_H
#define _BITS_WCHAR_RANGE_H

#ifdef __x86_64__
#define WCHAR_MIN (-2147483647 - 1)
#define WCHAR_MAX 2147483647
#else
#define WCHAR_MIN 0U
#define WCHAR_MAX 4294967295U
#endif

#endif

/* The range of wchar_t, for <stdint.h> and <wchar.h>. */
#ifndef _BITS_WCHAR_RANGE_H
#define _BITS_WCHAR_RANGE_H

#define WCHAR_MIN __WCHAR_MIN__
#define WCHAR_MAX __WCHAR_MAX__

#endif

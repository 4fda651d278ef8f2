/* MMX, SSE and SSE2. The functions are in the compiler's tables of intrinsics. */
#ifndef _EMMINTRIN_H_INCLUDED
#define _EMMINTRIN_H_INCLUDED
#define _XMMINTRIN_H_INCLUDED
#define _MMINTRIN_H_INCLUDED

#if __STDC_HOSTED__
#include <mm_malloc.h>
#endif

/* A register's type, another for memory that need not be aligned, and gcc's names for the lanes. */
#define __MINICC_REGISTER(name, lane, size)                             \
  typedef lane name __attribute__((__vector_size__(size), __may_alias__)); \
  typedef lane name##_u __attribute__((__vector_size__(size), __may_alias__, __aligned__(1)))
#define __MINICC_LANES(name, lane, size) typedef lane name __attribute__((__vector_size__(size)))

__MINICC_REGISTER(__m64, int, 8);
__MINICC_REGISTER(__m128, float, 16);
__MINICC_REGISTER(__m128d, double, 16);
__MINICC_REGISTER(__m128i, long long, 16);
__MINICC_LANES(__v8qi, char, 8);
__MINICC_LANES(__v4hi, short, 8);
__MINICC_LANES(__v2si, int, 8);
__MINICC_LANES(__v1di, long long, 8);
__MINICC_LANES(__v2sf, float, 8);
__MINICC_LANES(__v16qi, char, 16);
__MINICC_LANES(__v16qs, signed char, 16);
__MINICC_LANES(__v16qu, unsigned char, 16);
__MINICC_LANES(__v8hi, short, 16);
__MINICC_LANES(__v8hu, unsigned short, 16);
__MINICC_LANES(__v4si, int, 16);
__MINICC_LANES(__v4su, unsigned, 16);
__MINICC_LANES(__v2di, long long, 16);
__MINICC_LANES(__v2du, unsigned long long, 16);
__MINICC_LANES(__v4sf, float, 16);
__MINICC_LANES(__v2df, double, 16);

/* A single lane, anywhere in memory. */
typedef short __minicc_short_u __attribute__((__may_alias__, __aligned__(1)));
typedef int __minicc_int_u __attribute__((__may_alias__, __aligned__(1)));
typedef long __minicc_long_u __attribute__((__may_alias__, __aligned__(1)));
typedef float __minicc_float_u __attribute__((__may_alias__, __aligned__(1)));
typedef double __minicc_double_u __attribute__((__may_alias__, __aligned__(1)));

enum _mm_hint { _MM_HINT_NTA, _MM_HINT_T2, _MM_HINT_T1, _MM_HINT_T0, _MM_HINT_ET1 = 6, _MM_HINT_ET0 };

#define _MM_SHUFFLE(d, c, b, a) (((d) << 6) | ((c) << 4) | ((b) << 2) | (a))
#define _MM_SHUFFLE2(b, a) (((b) << 1) | (a))

#define _MM_TRANSPOSE4_PS(a, b, c, d)                                        \
  do {                                                                       \
    __m128 __a = (a), __b = (b), __c = (c), __d = (d);                       \
    __m128 __ab0 = _mm_unpacklo_ps(__a, __b), __cd0 = _mm_unpacklo_ps(__c, __d); \
    __m128 __ab2 = _mm_unpackhi_ps(__a, __b), __cd2 = _mm_unpackhi_ps(__c, __d); \
    (a) = _mm_movelh_ps(__ab0, __cd0);                                       \
    (b) = _mm_movehl_ps(__cd0, __ab0);                                       \
    (c) = _mm_movelh_ps(__ab2, __cd2);                                       \
    (d) = _mm_movehl_ps(__cd2, __ab2);                                       \
  } while (0)

/* The fields of the control and status register. */
#define _MM_EXCEPT_INVALID 0x0001
#define _MM_EXCEPT_DENORM 0x0002
#define _MM_EXCEPT_DIV_ZERO 0x0004
#define _MM_EXCEPT_OVERFLOW 0x0008
#define _MM_EXCEPT_UNDERFLOW 0x0010
#define _MM_EXCEPT_INEXACT 0x0020
#define _MM_EXCEPT_MASK 0x003f
#define _MM_MASK_INVALID 0x0080
#define _MM_MASK_DENORM 0x0100
#define _MM_MASK_DIV_ZERO 0x0200
#define _MM_MASK_OVERFLOW 0x0400
#define _MM_MASK_UNDERFLOW 0x0800
#define _MM_MASK_INEXACT 0x1000
#define _MM_MASK_MASK 0x1f80
#define _MM_ROUND_NEAREST 0x0000
#define _MM_ROUND_DOWN 0x2000
#define _MM_ROUND_UP 0x4000
#define _MM_ROUND_TOWARD_ZERO 0x6000
#define _MM_ROUND_MASK 0x6000
#define _MM_FLUSH_ZERO_OFF 0x0000
#define _MM_FLUSH_ZERO_ON 0x8000
#define _MM_FLUSH_ZERO_MASK 0x8000

#pragma minicc intrinsics x86 mmx sse sse2

#endif

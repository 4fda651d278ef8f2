/* Every intrinsic: the other headers', AVX, AVX2, FMA, F16C, SHA, and those for the general-purpose registers. */
#ifndef _IMMINTRIN_H_INCLUDED
#define _IMMINTRIN_H_INCLUDED

#include <smmintrin.h>
#include <wmmintrin.h>

__MINICC_REGISTER(__m256, float, 32);
__MINICC_REGISTER(__m256d, double, 32);
__MINICC_REGISTER(__m256i, long long, 32);
__MINICC_LANES(__v32qi, char, 32);
__MINICC_LANES(__v32qs, signed char, 32);
__MINICC_LANES(__v32qu, unsigned char, 32);
__MINICC_LANES(__v16hi, short, 32);
__MINICC_LANES(__v16hu, unsigned short, 32);
__MINICC_LANES(__v8si, int, 32);
__MINICC_LANES(__v8su, unsigned, 32);
__MINICC_LANES(__v4di, long long, 32);
__MINICC_LANES(__v4du, unsigned long long, 32);
__MINICC_LANES(__v8sf, float, 32);
__MINICC_LANES(__v4df, double, 32);

/* Of AVX-512 there is the commonly used part, which is done with the instructions of AVX2. */
__MINICC_REGISTER(__m512, float, 64);
__MINICC_REGISTER(__m512d, double, 64);
__MINICC_REGISTER(__m512i, long long, 64);
typedef unsigned char __mmask8;
typedef unsigned short __mmask16;
typedef unsigned __mmask32;
typedef unsigned long long __mmask64;

#define _MM_CMPINT_EQ 0
#define _MM_CMPINT_LT 1
#define _MM_CMPINT_LE 2
#define _MM_CMPINT_NE 4
#define _MM_CMPINT_NLT 5
#define _MM_CMPINT_GE 5
#define _MM_CMPINT_NLE 6
#define _MM_CMPINT_GT 6

/* _MM_PERM_AAAA to _MM_PERM_DDDD. */
#define __MINICC_PERM1(x) x##A, x##B, x##C, x##D
#define __MINICC_PERM2(x) __MINICC_PERM1(x##A), __MINICC_PERM1(x##B), __MINICC_PERM1(x##C), __MINICC_PERM1(x##D)
#define __MINICC_PERM3(x) __MINICC_PERM2(x##A), __MINICC_PERM2(x##B), __MINICC_PERM2(x##C), __MINICC_PERM2(x##D)
typedef enum { __MINICC_PERM3(_MM_PERM_A), __MINICC_PERM3(_MM_PERM_B), __MINICC_PERM3(_MM_PERM_C), __MINICC_PERM3(_MM_PERM_D) } _MM_PERM_ENUM;

/* The predicates of comparisons. With a NaN one that is Ordered fails and one that is Unordered holds; it is Quiet or Signalling. */
#define _CMP_EQ_OQ 0x00
#define _CMP_LT_OS 0x01
#define _CMP_LE_OS 0x02
#define _CMP_UNORD_Q 0x03
#define _CMP_NEQ_UQ 0x04
#define _CMP_NLT_US 0x05
#define _CMP_NLE_US 0x06
#define _CMP_ORD_Q 0x07
#define _CMP_EQ_UQ 0x08
#define _CMP_NGE_US 0x09
#define _CMP_NGT_US 0x0a
#define _CMP_FALSE_OQ 0x0b
#define _CMP_NEQ_OQ 0x0c
#define _CMP_GE_OS 0x0d
#define _CMP_GT_OS 0x0e
#define _CMP_TRUE_UQ 0x0f
#define _CMP_EQ_OS 0x10
#define _CMP_LT_OQ 0x11
#define _CMP_LE_OQ 0x12
#define _CMP_UNORD_S 0x13
#define _CMP_NEQ_US 0x14
#define _CMP_NLT_UQ 0x15
#define _CMP_NLE_UQ 0x16
#define _CMP_ORD_S 0x17
#define _CMP_EQ_US 0x18
#define _CMP_NGE_UQ 0x19
#define _CMP_NGT_UQ 0x1a
#define _CMP_FALSE_OS 0x1b
#define _CMP_NEQ_OS 0x1c
#define _CMP_GE_OQ 0x1d
#define _CMP_GT_OQ 0x1e
#define _CMP_TRUE_US 0x1f

#define _XCR_XFEATURE_ENABLED_MASK 0

/* Intel's names are macros, so that a program can ask for them. */
#define _bit_scan_forward(x) __bsfd(x)
#define _bit_scan_reverse(x) __bsrd(x)
#define _bswap(x) __bswapd(x)
#define _bswap64(x) __bswapq(x)
#define _popcnt32(x) __popcntd(x)
#define _popcnt64(x) __popcntq(x)
#define _rdtsc() __rdtsc()
#define _rdtscp(id) __rdtscp(id)
#define _rdpmc(counter) __rdpmc(counter)
#define _rotwl(x, n) __rolw(x, n)
#define _rotwr(x, n) __rorw(x, n)
#define _rotl(x, n) __rold(x, n)
#define _rotr(x, n) __rord(x, n)
#define _lrotl(x, n) __rolq(x, n)
#define _lrotr(x, n) __rorq(x, n)

#pragma minicc intrinsics x86

#endif

/* C23 7.18: the bits of unsigned integers. The functions are defined here, so they need no library. */
#ifndef _STDBIT_H
#define _STDBIT_H

#define __need_size_t
#include <stddef.h>
#include <stdint.h>

#define __STDC_VERSION_STDBIT_H__ 202311L
#define __STDC_ENDIAN_LITTLE__ __ORDER_LITTLE_ENDIAN__
#define __STDC_ENDIAN_BIG__ __ORDER_BIG_ENDIAN__
#define __STDC_ENDIAN_NATIVE__ __BYTE_ORDER__

#define __stdc_function(result, name, suffix, type) \
    static __inline__ result name##suffix(type __x) { return __builtin_##name(__x); }
#define __stdc_functions(suffix, type)                                \
    __stdc_function(unsigned, stdc_leading_zeros, suffix, type)       \
    __stdc_function(unsigned, stdc_leading_ones, suffix, type)        \
    __stdc_function(unsigned, stdc_trailing_zeros, suffix, type)      \
    __stdc_function(unsigned, stdc_trailing_ones, suffix, type)       \
    __stdc_function(unsigned, stdc_first_leading_zero, suffix, type)  \
    __stdc_function(unsigned, stdc_first_leading_one, suffix, type)   \
    __stdc_function(unsigned, stdc_first_trailing_zero, suffix, type) \
    __stdc_function(unsigned, stdc_first_trailing_one, suffix, type)  \
    __stdc_function(unsigned, stdc_count_zeros, suffix, type)         \
    __stdc_function(unsigned, stdc_count_ones, suffix, type)          \
    __stdc_function(unsigned, stdc_bit_width, suffix, type)           \
    __stdc_function(_Bool, stdc_has_single_bit, suffix, type)         \
    __stdc_function(type, stdc_bit_floor, suffix, type)               \
    __stdc_function(type, stdc_bit_ceil, suffix, type)

__stdc_functions(_uc, unsigned char)
__stdc_functions(_us, unsigned short)
__stdc_functions(_ui, unsigned int)
__stdc_functions(_ul, unsigned long)
__stdc_functions(_ull, unsigned long long)

#define stdc_leading_zeros(x) __builtin_stdc_leading_zeros(x)
#define stdc_leading_ones(x) __builtin_stdc_leading_ones(x)
#define stdc_trailing_zeros(x) __builtin_stdc_trailing_zeros(x)
#define stdc_trailing_ones(x) __builtin_stdc_trailing_ones(x)
#define stdc_first_leading_zero(x) __builtin_stdc_first_leading_zero(x)
#define stdc_first_leading_one(x) __builtin_stdc_first_leading_one(x)
#define stdc_first_trailing_zero(x) __builtin_stdc_first_trailing_zero(x)
#define stdc_first_trailing_one(x) __builtin_stdc_first_trailing_one(x)
#define stdc_count_zeros(x) __builtin_stdc_count_zeros(x)
#define stdc_count_ones(x) __builtin_stdc_count_ones(x)
#define stdc_bit_width(x) __builtin_stdc_bit_width(x)
#define stdc_has_single_bit(x) __builtin_stdc_has_single_bit(x)
#define stdc_bit_floor(x) __builtin_stdc_bit_floor(x)
#define stdc_bit_ceil(x) __builtin_stdc_bit_ceil(x)

#endif

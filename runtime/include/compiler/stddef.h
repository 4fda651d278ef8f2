/* C11 7.19: common definitions. A header that defines __need_X first gets X alone. */
#if !defined __need_size_t && !defined __need_ptrdiff_t && !defined __need_wchar_t && \
    !defined __need_wint_t && !defined __need_NULL
#define __need_NULL
#ifndef _STDDEF_H
#define _STDDEF_H
#define __need_size_t
#define __need_ptrdiff_t
#define __need_wchar_t
typedef struct {
    long long __long_long;
    long double __long_double;
} max_align_t;
#undef offsetof
#define offsetof(type, member) __builtin_offsetof(type, member)
#if __STDC_VERSION__ > 201710L
#define __STDC_VERSION_STDDEF_H__ 202311L
typedef __typeof__(nullptr) nullptr_t;
#define unreachable() __builtin_unreachable()
#endif
#endif
#endif

#ifdef __need_size_t
#undef __need_size_t
typedef unsigned long size_t;
#endif

#ifdef __need_ptrdiff_t
#undef __need_ptrdiff_t
typedef long ptrdiff_t;
#endif

#ifdef __need_wchar_t
#undef __need_wchar_t
typedef __WCHAR_TYPE__ wchar_t;
#endif

#ifdef __need_wint_t
#undef __need_wint_t
typedef unsigned wint_t;
#endif

#ifdef __need_NULL
#undef __need_NULL
#undef NULL
#define NULL ((void *)0)
#endif

/* glibc takes gcc 4.3 or later on amd64 to have _Float128, which minicc has only
   as arm64's long double. So this one header is told of an earlier version. */
#pragma push_macro("__GNUC_MINOR__")
#undef __GNUC_MINOR__
#define __GNUC_MINOR__ 2
#include_next <bits/floatn.h>
#pragma pop_macro("__GNUC_MINOR__")

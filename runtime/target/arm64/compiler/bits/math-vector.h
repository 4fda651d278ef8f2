/* This stands in for glibc's header, which from version 2.38 declares functions on the scalable
   vectors of gcc. Only gcc's vectoriser calls those. <math.h> needs just the empty annotations. */
#include <bits/libm-simd-decl-stubs.h>

#pragma GCC optimize("O2,-fwrapv")
int a;
#pragma GCC push_options
#pragma GCC optimize "no-strict-aliasing", 3
int b;
#pragma GCC pop_options
int c;
#pragma GCC reset_options
int d;

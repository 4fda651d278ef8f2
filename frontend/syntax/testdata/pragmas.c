__extension__ int a;
#pragma pack(push, outer, 2)
#pragma GCC visibility push(hidden)
#define M(x) _Pragma("pack(push, 1)") int x; _Pragma("pack(pop, outer)") int
M(b) c __attribute__((unused));
#pragma GCC visibility pop
#pragma weak d = a
  int \
 d;

typedef signed char i8;
typedef unsigned char u8;
typedef short i16;
typedef unsigned short u16;
typedef int i32;
typedef unsigned u32;
typedef long i64;
typedef unsigned long u64;
typedef __int128 i128;
typedef unsigned __int128 u128;
typedef float f32;
typedef double f64;
#include <setjmp.h> // jmp_buf setjmp longjmp _setjmp _longjmp sigjmp_buf sigsetjmp siglongjmp
#include <sys/mman.h> // mmap munmap mprotect PROT_READ PROT_WRITE MAP_PRIVATE MAP_ANONYMOUS MAP_FIXED
void *malloc(unsigned long);
void *calloc(unsigned long, unsigned long);
void *realloc(void *, unsigned long);
void free(void *);
void abort(void);
void exit(int);
int atexit(void (*)(void));
void qsort(void *, unsigned long, unsigned long, int (*)(const void *, const void *));
void *bsearch(const void *, const void *, unsigned long, unsigned long, int (*)(const void *, const void *));
unsigned long strlen(const char *);
char *strdup(const char *);
char *strndup(const char *, unsigned long);
void *memmove(void *, const void *, unsigned long);
void *memcpy(void *, const void *, unsigned long);
void *memset(void *, int, unsigned long);
CHECKSUM
static volatile int zero;
NOINLINE static void mix_real(f64 x) { union { f64 real; u64 bits; } pun = {x}; mix(x == x ? pun.bits : 1); }
NOINLINE static void mix_wide(u128 x) { mix(x); mix(x >> 64); }
NOINLINE static u64 draw(u64 seed, int bits) { u64 x = seed * 0x9e3779b97f4a7c15; x = (x ^ x >> 31) * 0xd1342543de82ef95; x ^= x >> 32; return x % 8 > 1 ? x >> 3 ^ x << 40 : ((x & 1) << (bits - 1)) + (x >> 8) % 4 - 2; }
NOINLINE static u64 same_word(u64 x) { return x; }
static void *map_pages(void *at) { return mmap(at, 65536, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | (at ? MAP_FIXED : 0), -1, 0); }
static i32 to_i32(f64 x) { return x > -2147483649.0 && x < 2147483648.0 ? (i32)x : 3; }
static u32 to_u32(f32 x) { return x > -1 && x < 4294967296.0f ? (u32)x : 5; }
static i64 to_i64(f32 x) { return x >= -0x1p63f && x < 0x1p63f ? (i64)x : 7; }
static u64 to_u64(f64 x) { return x > -1 && x < 0x1p64 ? (u64)x : 9; }

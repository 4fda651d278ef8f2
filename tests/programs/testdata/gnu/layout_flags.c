// flags: -fshort-enums -fshort-wchar -funsigned-bitfields -fsingle-precision-constant -fpack-struct=4 -fno-asm
/* Flags that change types. */
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

enum small { ONE = 1 };
enum middle { LOW = -1, HIGH = 200 };
typedef int plain;
typedef signed int marked;
struct bits {
    int a : 3;
    signed b : 3;
    plain c : 3;
    marked d : 3;
    int32_t e : 3;
    long f : 3;
};
struct wide { char c; long n; };
#pragma pack(1)
struct narrow { char c; long n; };
#pragma pack()
struct again { char c; long n; };

int main(void) {
    int asm = 1, typeof = 2;
    struct bits x = {7, 7, 7, 7, 7, 7};
    printf("%zu %zu\n", sizeof(enum small), sizeof(enum middle));
    printf("%zu %zu %d\n", sizeof(wchar_t), sizeof L"a\U0001F600", WCHAR_MAX);
    printf("%d %d %d %d %d %d\n", x.a, x.b, x.c, x.d, x.e, (int)x.f);
    printf("%zu %.10f\n", sizeof 0.1, 0.1);
    printf("%zu %zu %zu\n", sizeof(struct wide), sizeof(struct narrow), sizeof(struct again));
    printf("%d\n", asm + typeof);
    return 0;
}

#if L'\0' - 1 < 0
#error a short wchar_t is unsigned in conditions too
#endif

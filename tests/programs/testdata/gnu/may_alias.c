/* may_alias on each kind of type, and in each place of a declaration. */
#include <stdio.h>

#define ALIAS __attribute__((may_alias))
#define APART __attribute__((noipa))

struct late;
typedef const struct late *early; /* made before the attribute is known */
struct ALIAS late { float f; };
enum ALIAS word { WORD = 1 };
typedef float ALIAS row[2];
typedef float(ALIAS *inner);

APART float through_struct(int *i, early p) { float before = p->f; *i = 0; return before + p->f; }
APART int through_enum(float *f, enum word *p) { *p = WORD; *f = 0; return *p; }
APART float through_array(int *i, row *p) { (*p)[0] = 1; *i = 0; return (*p)[0]; }
APART float through_group(int *i, inner p) { *p = 1; *i = 0; return *p; }
APART float through_pointer(int *i, float *ALIAS *p) { *p = 0; *i = 8; return *p != 0; }

__attribute__((noinline, optimize("O0"))) float unoptimised(int *i, float *f) { *f = 1; *i = 0; return *f; }

int main(void) {
    union { float f[2]; int i; float *p; } u = {{1}};
    printf("%g\n", through_struct(&u.i, (early)&u));
    printf("%d\n", through_enum(u.f, (enum word *)&u));
    printf("%g\n", through_array(&u.i, &u.f));
    printf("%g\n", through_group(&u.i, u.f));
    printf("%g\n", through_pointer(&u.i, &u.p));
    printf("%g\n", unoptimised(&u.i, u.f));
    return 0;
}

/* Uses what IL text and objects can hold. library.c has the rest of the program. */
#include <setjmp.h>
#include <stdarg.h>

int printf(const char *, ...);
void *malloc(unsigned long);
unsigned long strlen(const char *);
double sin(double);
_Noreturn void abort(void);

struct pair { int n; double x; };
struct large { long words[5]; };
struct hollow { int : 8; };

int table[4];  /* tentative here, and larger in library.c */
int version;   /* tentative here, and initialised in library.c */
_Thread_local int own = 5, own_zero;
extern _Thread_local int borrowed;
extern int absent __attribute__((weak));
__attribute__((weak)) int replaced(void) { return 1; }
__attribute__((visibility("hidden"), used)) int kept = 3;
__attribute__((section("entries"))) const int entry = 11;
extern const int __start_entries[], __stop_entries[];
static const char *const words[] = {"zero", "one" + 1};
static volatile int seven = 7;
static _Atomic int counter;
static jmp_buf back;
static int started;

void fill(void);
struct pair swap(struct pair, struct hollow, struct large, double _Complex);

__attribute__((constructor(200))) static void first(void) { started = 1; }
__attribute__((constructor)) static void second(void) { started *= 2; }
__attribute__((destructor)) static void last(void) { printf("end %d\n", started); }

inline int twice(int n) { return 2 * n; }
static inline __attribute__((always_inline)) int thrice(int n) { return 3 * n; }

__attribute__((noinline, aligned(32))) int sum(int count, ...) {
    va_list list;
    va_start(list, count);
    struct pair p = va_arg(list, struct pair);
    while (count--)
        p.n += va_arg(list, int);
    va_end(list);
    return p.n;
}

int total(int, ...) __attribute__((alias("sum")));

__attribute__((noinline)) void add(int *restrict to, const int *restrict from, int n) {
    for (int i = 0; i < n; i++)
        to[i] += from[i];
}

__attribute__((noinline)) static void leave(int n) { longjmp(back, n); }

__attribute__((noinline)) static int recover(void) {
    volatile int steps = 0;
    switch (setjmp(back)) {
    case 0:
        steps++;
        leave(seven);
    case 5 ... 8:
        return steps + 10;
    default:
        __builtin_trap();
    }
}

static void arrays(int n) {
    int *heap = malloc(n * sizeof *heap), stack[n];
    if (__builtin_expect(!heap, 0))
        abort();
    for (int i = 0; i < n; i++)
        heap[i] = stack[i] = twice(i);
    add(heap, stack, n);
    printf("arrays %d\n", heap[n - 1]);
}

int main(void) {
    fill();
    printf("symbols %d %d %d %d %d\n", table[3], version, replaced(), &absent == 0, kept);
    printf("threads %d %d %d\n", ++own, own_zero, borrowed);
    printf("data %d %s %d\n", (int)(__stop_entries - __start_entries), words[seven & 1], (int)strlen(words[seven & 8]));
    struct pair p = swap((struct pair){seven, 2.5}, (struct hollow){}, (struct large){{1, 2, 3, 4, 5}}, 4.0);
    printf("calls %d %g %d %d\n", p.n, p.x, total(2, p, 20, thrice(seven)), recover());
    counter += seven;
    __sync_val_compare_and_swap(&kept, 3, 4);
    __sync_synchronize();
    printf("numbers %d %d %.3f %.2Lf\n", counter, kept, sin(seven), 1.25L * seven);
    arrays(seven * 3);
    return 0;
}

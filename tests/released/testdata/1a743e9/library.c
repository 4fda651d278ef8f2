/* The rest of program.c. */
struct pair { int n; double x; };
struct large { long words[5]; };
struct hollow { int : 8; };

int table[64];
int version = 42;
_Thread_local int borrowed = 9;
__attribute__((section("entries"))) const int other_entry = 12;

int replaced(void) { return 2; }
int twice(int n) { return 2 * n; }

void fill(void) {
    for (int i = 0; i < 64; i++)
        table[i] = i * i;
}

struct pair swap(struct pair p, struct hollow h, struct large l, double _Complex z) {
    return (struct pair){p.x + l.words[4], p.n + __real__ z};
}

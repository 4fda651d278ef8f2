void taken(void);

// amd64: test -cmp -set
// arm64: "cbn?z x0" -cmp
void if_null(void *p) { if (p) taken(); }

// amd64: "testb \$64" -and
// arm64: "tbn?z w0, #6" -tst -and
void if_bit(unsigned x) { if (x & 64) taken(); }

// arm64: "tbn?z x0, #63" -cmp
void if_negative(long x) { if (x < 0) taken(); }

// arm64: "tbn?z w0, #7" -sxtb
void if_negative_byte(signed char x) { if (x < 0) taken(); }

// amd64: cmp=1 -set
// arm64: "cmp x0, x1" b\. -cset
void if_less(long x, long y) { if (x < y) taken(); }

// arm64: "cmn w0, #5"
void if_minus_five(int x) { if (x == -5) taken(); }

// arm64: "cmp w0, #16, lsl #12" -mov
void if_beyond_short(unsigned x) { if (x > 0xffff) taken(); }

// amd64: test -and
// arm64: "tst w0, #0xf0" -and
void if_mask(unsigned x) { if (x & 0xf0) taken(); }

// arm64: cmp=1 ccmp=1 -cset
void if_both(int x, int y) { if (x > 3 & y < 20) taken(); }

// arm64: cmp=1 ccmp=1 cset=1
int is_neither(int x, int y) { return !((x > 3) | (y < 20)); }

// arm64: "tst w0, #0x55555555" -and
void if_pattern(unsigned x) { if (x & 0x55555555) taken(); }

// arm64: "cmp w0, #2, lsl #12" -mov
int is_below_next(int x) { return x < 0x2001; }

// amd64: btq -shl -test
void if_bit_n(unsigned long x, int n) { if (x & 1UL << n) taken(); }

// amd64: set -j
// arm64: cset .=3
int is_equal(long x, long y) { return x == y; }

// arm64: csetm .=3
int all_if_equal(int x, int y) { return -(x == y); }

// amd64: cmov -j
// arm64: csel .=3
long maximum(long x, long y) { return x > y ? x : y; }

// amd64: cmov=2 -j
// arm64: cmp=1 csel=2
void order(long x, long y, long *pair) { pair[0] = x < y ? x + 3 : y, pair[1] = x < y ? y : x; }

// arm64: cinc .=3
int count_if(int n, int x) { return n + (x > 9); }

// amd64: -j
// arm64: cneg .=3
int absolute(int x) { return x < 0 ? -x : x; }

// arm64: csinv .=3
int or_minus_one(int c, int x) { return c ? x : -1; }

// arm64: "csel w0, (w1, wzr|wzr, w1)" .=3
int or_zero(int c, int x) { return c ? x : 0; }

// amd64: "jmp \*" cmp=1
// arm64: "br x" ldrsw cmp=1
void dispatch(unsigned op, long *r)
{
    switch (op) {
    case 0: r[0] += r[1]; break;
    case 1: r[1] -= r[2]; break;
    case 2: r[2] *= r[3]; break;
    case 3: r[3] /= r[4]; break;
    case 4: taken(); break;
    case 5: r[5] <<= 1; break;
    }
}

// Although the dispatch is copied, the address of its table is found once.
// arm64: adrp=1 "br x"
long interpret(const unsigned char *code, long x)
{
    for (;;) switch (*code++) {
        case 0: x += 3; break;
        case 1: x *= x; break;
        case 2: x ^= x >> 5; break;
        case 3: x = -x; break;
        case 4: x /= *code++; break;
        case 5: return x;
        }
}

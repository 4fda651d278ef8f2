struct point { long x, y; };
struct block { long words[8]; };

// amd64: "movl \(%rdi,%rsi,4\)" .=2
// arm64: "ldr w0, \[x0, x1, lsl #2\]" .=2
int scaled_index(int *a, long i) { return a[i]; }

// arm64: "ldr d0, \[x0, w1, sxtw #3\]" .=2
double extended_index(double *a, int i) { return a[i]; }

// arm64: "ldrb w0, \[x0, w1, uxtw\]" .=2
int unsigned_index(unsigned char *a, unsigned i) { return a[i]; }

// amd64: movswq .=2
// arm64: "ldrsh x0" .=2
long signed_load(short *p) { return *p; }

// arm64: "ldr x0, \[x0, #32760\]" .=2
long largest_offset(long *p) { return p[4095]; }

// arm64: "ldur x0, \[x0, #-256\]" .=2
long smallest_offset(long *p) { return p[-32]; }

// amd64: "addq 8\(%rdi\)"
// arm64: ldp=1 -ldr
long load_pair(struct point *p) { return p->x + p->y; }

// arm64: "stp x2, x1, \[x0\]" .=2
void store_pair(struct point *p, long y, long x) { p->y = y, p->x = x; }

// arm64: ldr=2 -ldp
long volatile_pair(volatile struct point *p) { return p->x + p->y; }

// amd64: "movq \$0" .=2
// arm64: "str xzr" .=2
void store_zero(double *p) { *p = 0; }

// amd64: "addl %esi, \(%rdi\)" .=2
void in_place(int *p, int x) { *p += x; }

// amd64: movups=8 -call
// arm64: "ldp q"=2 "stp q"=2 .=5
void copy(struct block *to, const struct block *from) { *to = *from; }

// arm64: "str x1, \[x0\], #8" .=2
long *post_index(long *p, long x) { *p++ = x; return p; }

// arm64: "str x1, \[x0, #-8\]!" .=2
long *pre_index(long *p, long x) { *--p = x; return p; }

// arm64: "ldr w., \[x0(\], #4|, #4\]!)"
int *skip_positive(int *p) { while (*p++ > 0) {} return p; }

static int counter;
static struct point origin;

// amd64: "movl counter\(%rip\)"
// arm64: adrp=1 "ldr w0, \[x0, :lo12:counter\]" .=3
int global(void) { return counter; }

// arm64: adrp=1
void increment(void) { counter++; }

// arm64: adrp=1 stp
void move_origin(long x, long y) { origin.x = x, origin.y = y; }

struct point *where(void) { return &origin; }

extern int elsewhere;

// amd64: ".*elsewhere@GOTPCREL"
// arm64: "adrp x0, :got:elsewhere"
int foreign(void) { return elsewhere; }

// amd64: "lock xadd"
// arm64: ldaxr stlxr
int fetch_add(_Atomic int *p) { return (*p)++; }

// A store cannot both write its base and update it.
// arm64: -"str.*(\], #|!)"
void **link_next(void **p) { *p = p + 1; return p + 1; }

// A ragged end is copied with an overlap, unless that would read a volatile byte twice.
struct seven { char bytes[7]; };

// amd64: "mov.* 3\(%rsi\)"
void copy_plain(struct seven *to, struct seven *from) { *to = *from; }

// amd64: "mov.* 4\(%rsi\)" "mov.* 6\(%rsi\)" -"mov.* 3\(%rsi\)"
// arm64: ldrh ldrb
void copy_volatile(struct seven *to, volatile struct seven *from) { *to = *from; }

// amd64: prefetcht0=2 prefetcht1=1 prefetcht2=1 prefetchnta=1 -lea -add
// arm64: "prfm pldl1keep"=1 "prfm pstl1keep"=1 "prfm pldl2keep"=1 "prfm pldl3keep"=1 "prfm pldl1strm"=1
void prefetches(long *p, long i)
{
    __builtin_prefetch(p + i + 8);
    __builtin_prefetch(p, 1);
    __builtin_prefetch(p, 0, 2);
    __builtin_prefetch(p, 0, 1);
    __builtin_prefetch(p, 0, 0);
}

// A prefetch changes no memory.
// amd64: prefetcht0 -sub
// arm64: prfm -ldr
long across_prefetch(long *p) { long x = *p; __builtin_prefetch(p); return x - *p; }

static __attribute__((noinline)) void only_prefetches(char *p) { __builtin_prefetch(p); }

// amd64: call
// arm64: bl
int keeps_the_call(char *p) { only_prefetches(p); return 1; }

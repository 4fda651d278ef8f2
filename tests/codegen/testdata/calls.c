struct vector { float x, y, z; };
struct big { long words[4]; };
long callee(long);
void use(void *);

// amd64: -push -.*%rsp
// arm64: -.*sp
long leaf(long x, long y) { return x * y - 3; }

// amd64: jmp -call
// arm64: "b callee" -bl
long last(long x) { return callee(x + 1); }

// amd64: push=1 call
// arm64: "stp x19, x30, \[sp, #-16\]!" "ldp x19, x30, \[sp\], #16" -sub
long kept(long x) { return callee(x) + x; }

// arm64: "st[rp] d8"
double kept_float(double x) { return callee(0) + x; }

// One store builds a small frame.
// arm64: "str x30, \[sp, #-48\]!" -"sub sp"
void small_frame(void) { struct big b; use(&b); }

// amd64: "orq \$0, \(%rsp\)"
// arm64: "ldr xzr, \[sp\]" b\.hi
void large_frame(void) { char array[20000]; use(array); }

// amd64: -.*%rsp
// arm64: fadd=2 .=3
float homogeneous(struct vector v) { return v.x + v.y + v.z; }

// arm64: ".*\[x8"
struct big in_memory(long x) { return (struct big){{x, x, x, x}}; }

// The frame is built only on the path that calls.
// amd64: ret=2
// arm64: ret=2
long sometimes(long x) { return x < 2 ? x : callee(x) + x; }

// As in gcc, none of these is homogeneous, so each arrives in an integer register.
struct no_elements { float x, y, rest[0]; };
struct flexible { float x, rest[]; };
union no_bits { float x; int : 0; };
struct nested { float x; union { int : 0; } empty; };
union padded { struct { float x; _Alignas(8) float y; }; float all[4]; };

// arm64: "fmov s., w"=5
float irregular(struct no_elements a, struct flexible b, union no_bits c, struct nested d, union padded e)
{
    return a.x + b.x + c.x + d.x + e.x;
}

// Each round gives its array back.
// amd64: "movq %rsp, " "movq %r.., %rsp"
// arm64: "mov x\d+, sp" "mov sp, x"
void growing_arrays(long n, void (*use)(char *))
{
    for (long i = 1; i < n; i++) {
        char array[i];
        use(array);
    }
}

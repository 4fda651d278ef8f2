typedef unsigned char u8x8 __attribute__((vector_size(8)));
typedef unsigned char u8x16 __attribute__((vector_size(16)));
typedef unsigned short u16x8 __attribute__((vector_size(16)));
typedef int i32x4 __attribute__((vector_size(16)));
typedef int i32x8 __attribute__((vector_size(32)));
typedef int i32x16 __attribute__((vector_size(64)));
typedef unsigned long u64x2 __attribute__((vector_size(16)));
typedef float f32x4 __attribute__((vector_size(16)));

// amd64: paddb=1 -mov
// arm64: add=1 -mov -fmov
u8x8 short_sum(u8x8 x, u8x8 y) { return x + y; }

// amd64: paddd=4 -push -"sub.*rsp"
// amd64-v3: "vpaddd.*ymm"=2 -push
// arm64: "add v"=4 -"sub sp"
void long_sum(i32x16 *to, const i32x16 *x) { *to += *x; }

// amd64: pandn=1 -pxor -mov
// arm64: bic=1 -mvn
u64x2 casts_are_free(f32x4 x, u8x16 y) { return (u64x2)~(i32x4)x & (u64x2)y; }

// arm64: "b(sl|it|if)"=1 -and -orr
i32x4 mixed(i32x4 m, i32x4 x, i32x4 y) { return (m & x) | (~m & y); }

// amd64: pmuludq=1 -pand -imul
u64x2 long_products(u64x2 x, u64x2 y) { return (x & 0xffffffff) * (y & 0xffffffff); }

// amd64-v3: vpsllvd=1
// arm64: ushl=1 -umov
i32x4 shift_each(i32x4 x, i32x4 y) { return x << y; }

// amd64: punpckhwd=1 -mov
// arm64: zip2=1 -mov
u16x8 zipped(u16x8 x, u16x8 y) { return __builtin_shufflevector(x, y, 4, 12, 5, 13, 6, 14, 7, 15); }

// amd64: "pshufd .27"=1 -mov
i32x4 reversed(i32x4 x) { return __builtin_shuffle(x, (i32x4){ 3, 2, 1, 0 }); }

// amd64: "shufps .136"=1 -mov
// arm64: uzp1=1 -mov
f32x4 even(f32x4 x, f32x4 y) { return (f32x4){ x[0], x[2], y[0], y[2] }; }

// amd64: "psrldq .6"=1 -xor
// arm64: ext=1
u16x8 shifted_down(u16x8 x) { return __builtin_shufflevector(x, (u16x8){ 0 }, 3, 4, 5, 6, 7, 8, 8, 8); }

// amd64-v3: "vpalignr .2"=1
// arm64: "ext.*#2"=1
u16x8 aligned(u16x8 x, u16x8 y) { return __builtin_shufflevector(x, y, 1, 2, 3, 4, 5, 6, 7, 8); }

// amd64-v3: vpblendw=1
// arm64: "mov v0.h.2., v1.h.2."
u16x8 blended(u16x8 x, u16x8 y) { return __builtin_shufflevector(x, y, 0, 1, 10, 3, 4, 5, 6, 7); }

// arm64: "uzp2 v0.8b"=1 -mov
u8x8 short_odd(u8x8 x, u8x8 y) { return __builtin_shufflevector(x, y, 1, 3, 5, 7, 9, 11, 13, 15); }

// amd64-v3: vpbroadcastw=1
// arm64: dup=1 -umov
u16x8 first_everywhere(u16x8 x) { return (u16x8){ 0 } + x[0]; }

// amd64-v3: vextracti128=1 vpaddd=1 -vperm
i32x4 halves(i32x8 x) { return __builtin_shufflevector(x, x, 0, 1, 2, 3) + __builtin_shufflevector(x, x, 4, 5, 6, 7); }

// amd64-v3: vinserti128=1 -vzeroupper
i32x8 joined(i32x4 x, i32x4 y) { return __builtin_shufflevector(x, y, 0, 1, 2, 3, 4, 5, 6, 7); }

// amd64-v3: vpmovzxbw=1 -vpshuf
// arm64: uxtl=1 -mov
u16x8 widened(u8x8 x) { return __builtin_convertvector(x, u16x8); }

static const u8x16 rotation = { 1, 2, 3, 0, 5, 6, 7, 4, 9, 10, 11, 8, 13, 14, 15, 12 };

// amd64-v3: vpshufb=1 -vpand
// arm64: tbl=1 -and
u8x16 by_a_table(u8x16 x) { return __builtin_shuffle(x, x, rotation); }

static inline i32x4 make(int a, int b, int c, int d) { return (i32x4){ a, b, c, d }; }

// amd64: "paddd .LC"=1 -movd -punpck
// arm64: ldr=1 -mov
i32x4 constant_once_inlined(i32x4 x) { return x + make(1, 2, 3, 4) * 2; }

// amd64: movd=1 -xor -pand
i32x4 first_lane(int x) { return make(x, 0, 0, 0); }

// amd64: pextrw=1 -"mov.*rsp"
// arm64: umov=1 -str
int through_a_union(i32x4 x) { union { i32x4 v; unsigned short lanes[8]; } u = { x }; return u.lanes[5]; }

// amd64: movups=1 paddd=1 -"mov.*rsp"
// arm64: ldr=1 -str
i32x4 through_memcpy(const char *p) { i32x4 v[2]; __builtin_memcpy(&v[1], p, 16); v[0] = v[1] + v[1]; return v[0]; }

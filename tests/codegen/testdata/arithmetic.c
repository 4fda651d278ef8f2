typedef unsigned long word;

// arm64: "add x0, x0, #4095" .=2
long largest_immediate(long x) { return x + 4095; }

// arm64: "add x0, x0, #1, lsl #12" .=2
long shifted_immediate(long x) { return x + 4096; }

// arm64: add=2 -mov
long two_immediates(long x) { return x + 0x123456; }

// arm64: "sub x0, x0, #7" .=2
long negative_immediate(long x) { return x - 7; }

// arm64: "and x0, x0, #0xf0f0f0f0f0f0f0f" .=2
word logical_immediate(word x) { return x & 0x0f0f0f0f0f0f0f0f; }

// amd64: movabs
// arm64: "mov " movk=1
word nearly_a_pattern(void) { return 0xaaaaaaaaaaaaaaab; }

// amd64: "leaq \(%rdi,%rsi,8\)" .=2
// arm64: "add x0, x0, x1, lsl #3" .=2
long shifted_operand(long x, long y) { return x + y * 8; }

// arm64: "eor w0, w0, w0, lsr #13" .=2
unsigned scramble(unsigned x) { return x ^ x >> 13; }

// arm64: "add x0, x0, w1, sxtw #2" .=2
int *extended_operand(int *p, int i) { return p + i; }

// arm64: "sub x0, x0, w1, uxtb" .=2
long extended_byte(long x, unsigned char c) { return x - c; }

// arm64: "add x0, x0, w1, uxth" .=2
word masked_operand(word x, word y) { return x + (y & 0xffff); }

// amd64-v3: andn -not
// arm64: bic .=2
word and_not(word x, word y) { return x & ~y; }

// amd64: imul=1
// arm64: madd .=2
long multiply_add(long x, long y, long z) { return x * y + z; }

// arm64: msub .=2
int multiply_subtract(int x, int y, int z) { return z - x * y; }

// arm64: smaddl .=2
long long_product(int x, int y, long z) { return (long)x * y + z; }

// amd64: leal -imul
// arm64: "add w0, w0, w0, lsl #3" -mul
int times_nine(int x) { return x * 9; }

// amd64: mulq=1 -imul
// arm64: umulh .=2
word high_product(word x, word y) { return (unsigned __int128)x * y >> 64; }

// amd64: -i?div
// arm64: smull -sdiv
int by_constant(int x) { return x / 10; }

// amd64: idiv=1
// arm64: sdiv=1 msub
int quotient_and_remainder(int x, int y) { return x / y ^ x % y; }

// amd64: rol -shl -shr
// amd64-v3: rorx
// arm64: "ror w0, w0, #27" .=2
unsigned rotate(unsigned x) { return x << 5 | x >> 27; }

// arm64: "ror w0, w0, w1" .=2
unsigned rotate_right(unsigned x, int n) { return x >> (n & 31) | x << (-n & 31); }

// amd64: -and
// amd64-v3: shlx -and
// arm64: lsl .=2
word masked_count(word x, int n) { return x << (n & 63); }

// amd64: bswap
// arm64: rev .=2
unsigned swap(unsigned x) { return __builtin_bswap32(x); }

// amd64: tzcnt
// arm64: rbit clz
int trailing_zeros(word x) { return __builtin_ctzl(x); }

// amd64: "tzcntq \(%rdi\)"
int trailing_zeros_at(word *p) { return __builtin_ctzl(*p); }

// amd64-v3: popcnt
// arm64: cnt addv -bl
int population(word x) { return __builtin_popcountl(x); }

// amd64: addl|leal -"movl %eax, %eax"
// arm64: .=2
word already_extended(unsigned x, unsigned y) { return x + y; }

/* What a generated program needs before its cases. */
#include <stdio.h>
#include <string.h>

typedef signed char i8;
typedef unsigned char u8;
typedef short i16;
typedef unsigned short u16;
typedef int i32;
typedef unsigned u32;
typedef long long i64;
typedef unsigned long long u64;
typedef float f32;
typedef double f64;

enum { SIZE = 64, ARGUMENTS = 64, ROUNDS = 300 };

typedef union {
  _Alignas(SIZE) u8 bytes[SIZE];
  u16 halves[SIZE / 2];
  u32 words[SIZE / 4];
  u64 longs[SIZE / 8];
  float floats[SIZE / 4];
  double doubles[SIZE / 8];
} Block;

/* A pointer goes to the middle of three blocks of its own. */
static Block in[ARGUMENTS], memory[8][3], out;

#define VALUE(type, i) ({ type value; memcpy(&value, &in[i], sizeof value); value; })
#define RESULT(type, call) do { type result = call; memcpy(&out, &result, sizeof result); } while (0)

typedef struct {
  const char *name;
  void (*run)(void);
  int arguments, pointers; /* the latter is a set */
  int size;                /* of what is defined of the result */
  int nan_size;            /* of the lanes in which any NaN is as good as another, or 0 */
} Case;

static u64 state;

static u64 next(void) {
  state ^= state << 13;
  state ^= state >> 7;
  return state ^= state << 17;
}

#define ONE_OF(list) list[next() % (sizeof list / sizeof *list)]

static void fill(Block *b, int kind) {
  static const u8 edges[] = {0, 0, 1, 0x7f, 0x80, 0xff, 0xff, 'a', 'b'};
  static const u16 halves[] = {0, 1, 0x7fff, 0x8000, 0x8001, 0xffff, 0x7c00, 0x3c00};
  static const double reals[] = {0.0, -0.0, 1, -1, 0.5, -0.5, 1.5, 2.5, -2.5, 0x1p31, -0x1p31, 0x1p63, -0x1p63, 0x1p-140, 0x1p-1060, 65520, 1e38, 1e308,
                                 __builtin_inf(), -__builtin_inf(), __builtin_nan(""), -__builtin_nan("")};
  for (int i = 0; i < SIZE / 8; i++)
    b->longs[i] = kind == 1 ? next() % 70 : next();
  for (int i = 0; i < SIZE && kind == 2; i++)
    b->bytes[i] = ONE_OF(edges);
  for (int i = 0; i < SIZE / 2 && kind == 3; i++)
    b->halves[i] = ONE_OF(halves);
  for (int i = 0; i < SIZE / 4 && kind == 4; i++)
    b->words[i] = next() % 40 - 4;
  for (int i = 0; i < SIZE / 4 && kind == 5; i++)
    b->floats[i] = next() % 2 ? ONE_OF(reals) : (short)next() / 64.0;
  for (int i = 0; i < SIZE / 8 && kind == 6; i++)
    b->doubles[i] = next() % 2 ? ONE_OF(reals) : (int)next() / 64.0;
  for (int i = 0; i < SIZE && kind == 7; i++)
    b->bytes[i] = next() % 40 - 8;
}

static u64 digest(u64 sum, const Block *b, int size) {
  for (int i = 0; i < size / 8; i++) {
    sum = (sum ^ b->longs[i]) * 0x9e3779b97f4a7c15;
    sum ^= sum >> 29;
  }
  return sum;
}

static int is_pointer(const Case *c, int i) { return i < 8 && c->pointers >> i & 1; }

static void run(const Case *c) {
  u64 sum = 0;
  state = 0x139408dcbbf7a44;
  for (int round = 0; round < ROUNDS; round++) {
    int kind = next() % 8;
    for (int i = 0; i < c->arguments; i++) {
      fill(&in[i], next() % 4 ? kind : next() % 8);
      if (i > 0 && next() % 8 == 0)
        in[i] = in[i - 1];
      for (int j = 0; j < 3 && is_pointer(c, i); j++)
        fill(&memory[i][j], kind);
    }
    out = (Block){0};
    c->run();
    for (int i = 0; i < SIZE / 4 && c->nan_size == 4; i++)
      out.words[i] = out.floats[i] != out.floats[i] ? -1u : out.words[i];
    for (int i = 0; i < SIZE / 8 && c->nan_size == 8; i++)
      out.longs[i] = out.doubles[i] != out.doubles[i] ? -1ull : out.longs[i];
    sum = digest(sum, &out, c->size);
    for (int i = 0; i < c->arguments; i++)
      for (int j = 0; j < 3 && is_pointer(c, i); j++)
        sum = digest(sum, &memory[i][j], SIZE);
  }
  printf("%s %016llx\n", c->name, sum);
}

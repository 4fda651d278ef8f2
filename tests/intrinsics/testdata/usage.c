/* How programs use the headers of x86: state, macros, side effects and immediates that inlining settles. */
#include <cpuid.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <x86intrin.h>

static void show(const char *what, __m128i x) {
  uint32_t lanes[4];
  _mm_storeu_si128((__m128i *)lanes, x);
  printf("%s %x %x %x %x\n", what, lanes[0], lanes[1], lanes[2], lanes[3]);
}

static volatile float tie = 2.5f;

static void environment(void) {
  __m128 x = _mm_set_ps(tie, -tie, tie + 1, 0.25f), tiny = _mm_set1_ps(tie * 1e-38f);
  for (unsigned mode = _MM_ROUND_NEAREST; mode <= _MM_ROUND_TOWARD_ZERO; mode += _MM_ROUND_DOWN) {
    _MM_SET_ROUNDING_MODE(mode);
    show("rounded", _mm_cvtps_epi32(x));
    show("thirds", _mm_castps_si128(_mm_div_ps(x, _mm_set1_ps(3))));
  }
  _MM_SET_ROUNDING_MODE(_MM_ROUND_NEAREST);
  _MM_SET_EXCEPTION_STATE(0);
  show("infinite", _mm_castps_si128(_mm_div_ps(x, _mm_setzero_ps())));
  printf("raised %x\n", _MM_GET_EXCEPTION_STATE() & _MM_EXCEPT_DIV_ZERO);
  _MM_SET_FLUSH_ZERO_MODE(_MM_FLUSH_ZERO_ON);
  _MM_SET_DENORMALS_ZERO_MODE(_MM_DENORMALS_ZERO_ON);
  show("flushed", _mm_castps_si128(_mm_mul_ps(tiny, _mm_set1_ps(0.125f))));
  printf("modes %x\n", _mm_getcsr() & ~_MM_EXCEPT_MASK);
  _mm_setcsr(_MM_MASK_MASK);
}

static inline __attribute__((always_inline)) __m128i turned(__m128i x, int lanes) {
  return _mm_or_si128(_mm_slli_si128(x, 4 * lanes), _mm_srli_si128(x, 16 - 4 * lanes));
}

static void arguments(void) {
  __m128i rows[] = {_mm_setr_epi32(1, 2, 3, 4), _mm_set_epi16(-1, 2, -3, 4, -5, 6, -7, 8)}, *p = rows;
  show("once", _mm_shuffle_epi32(*p++, _MM_SHUFFLE(0, 1, 2, 3)));
  show("converted", _mm_insert_epi16(*p++, 300.9, 3L));
  printf("%d\n", (int)(p - rows));
  for (int count = 15; count < 18; count++)
    show("shifted", _mm_srai_epi16(_mm_slli_epi32(rows[1], count * 2), count));
  show("all out", _mm_srli_epi64(rows[1], 64));
  show("turned", turned(rows[0], 1));
  __m128 a = _mm_setr_ps(0, 1, 2, 3), b = a + 4, c = b + 4, d = c + 4;
  _MM_TRANSPOSE4_PS(a, b, c, d);
  show("column", _mm_cvttps_epi32(b * 16 + d));
}

/* The same helper has the forms of SSE in one caller, and of AVX in the other. */
static inline __m128i mixed(__m128i x) { return _mm_adds_epu8(x, _mm_avg_epu8(x, _mm_set1_epi8(77))); }

__attribute__((target("avx2"), noinline)) static __m256i doubled(__m256i x) { return _mm256_add_epi32(x, x); }

__attribute__((target("avx2"))) static __m128i with_avx(__m128i x) {
  __m256i wide = _mm256_set_m128i(mixed(x), x);
  _mm256_zeroupper();
  wide = _mm256_sub_epi32(doubled(wide), wide);
  return _mm256_extracti128_si256(wide, 1);
}

__attribute__((target("rdrnd"))) static int is_random(void) {
  unsigned long long first = 0, second = 0;
  while (!_rdrand64_step(&first) || !_rdrand64_step(&second))
    _mm_pause();
  return first != second;
}

static void processor(void) {
  unsigned a, b, c, d, id;
  __builtin_cpu_init();
  printf("cpuid %d", __get_cpuid(1, &a, &b, &c, &d));
  printf(" %d %d", !(c & bit_SSE4_2) == !__builtin_cpu_supports("sse4.2"), !!(d & bit_SSE2));
  printf(" %d\n", __get_cpuid_count(0x7000, 0, &a, &b, &c, &d));
  unsigned long long start = __rdtsc();
  _mm_lfence();
  printf("time %d %d\n", _rdtsc() > start, __rdtscp(&id) > start);
  if (__builtin_cpu_supports("rdrnd"))
    printf("random %d\n", is_random());
  __m128i x = _mm_set1_epi32(0x80ff4010);
  show("mixed", mixed(x));
  show("mixed", __builtin_cpu_supports("avx2") ? with_avx(x) : mixed(x));
}

int main(void) {
  environment();
  arguments();
  processor();
  float *block = _mm_malloc(100, 256);
  _mm_prefetch(block, _MM_HINT_T0);
  printf("aligned %d\n", (uintptr_t)block % 256 == 0);
  _mm_free(block);
  printf("bits %x %d %d %x\n", _rotl(0x80000001, 4), _bit_scan_forward(40), _bit_scan_reverse(40), _bswap(0x01020304));
  printf("casts %d\n", _mm_cvtsi128_si32(_mm_setzero_si128()));
}

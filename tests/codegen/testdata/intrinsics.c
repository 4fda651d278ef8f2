// The counts of all instructions are at most those of gcc -O2.
#ifdef __x86_64__
#include <immintrin.h>

// amd64: paddsw .=2
// amd64-v3: vpaddsw .=2
__m128i saturates(__m128i x, __m128i y) { return _mm_adds_epi16(x, y); }

// The VEX form needs no copy, and takes an operand from anywhere in memory.
// amd64: movups pmaddwd
// amd64-v3: "vpmaddwd \(" .=2
__m128i from_memory(__m128i unused, __m128i x, const __m128i *p) { return _mm_madd_epi16(x, _mm_loadu_si128(p)); }

static inline __m128i helper(__m128i x) { return _mm_avg_epu8(x, _mm_slli_si128(x, 1)); }
// amd64: vpslldq vpavgb .=3
__attribute__((target("avx"))) __m128i takes_the_form_of_its_caller(__m128i x) { return helper(x); }

// amd64: "pslld \$7" "psrld \$25" -j
__m128i rotates(__m128i x) { return _mm_or_si128(_mm_slli_epi32(x, 7), _mm_srli_epi32(x, 25)); }

// amd64: pshufd=1
__m128i shares(__m128i x) { return _mm_add_epi32(_mm_shuffle_epi32(x, 0x1b), _mm_shuffle_epi32(x, 0x1b)); }

#define FOUR(x) x x x x
static inline __m128i large(__m128i x, int n) {
  FOUR(FOUR(FOUR(x = _mm_avg_epu8(x, _mm_shuffle_epi32(x, n + 1));)))
  return x;
}
// amd64: "pshufd \$2,"=64 "pshufd \$3,"=64 -call
__m128i settles_immediates(__m128i x) { return large(large(x, 1), 2); }

// amd64: movd .=2
__m128i from_integer(int x) { return _mm_cvtsi32_si128(x); }

// amd64: pcmpeqb pmovmskb -call -push
long finds(const char *text, char c) {
  __m128i wanted = _mm_set1_epi8(c);
  for (long i = 0;; i += 16) {
    int found = _mm_movemask_epi8(_mm_cmpeq_epi8(_mm_loadu_si128((const __m128i *)(text + i)), wanted));
    if (found)
      return i + __builtin_ctz(found);
  }
}

// amd64: "vfmadd231ps .*\(.*ymm" vextractf128 -".*rsp" -vmovaps vzeroupper
__attribute__((target("avx2,fma"))) float dot(const float *a, const float *b, long n) {
  __m256 sums = _mm256_setzero_ps();
  for (long i = 0; i < n; i += 8)
    sums = _mm256_fmadd_ps(_mm256_loadu_ps(a + i), _mm256_loadu_ps(b + i), sums);
  __m128 half = _mm_add_ps(_mm256_castps256_ps128(sums), _mm256_extractf128_ps(sums, 1));
  half = _mm_hadd_ps(half, half);
  return _mm_cvtss_f32(_mm_hadd_ps(half, half));
}

// The result is in the upper halves too.
// amd64: vinserti128 -vzeroupper .=2
__attribute__((target("avx2"))) __m256i joins(__m128i x, __m128i y) { return _mm256_inserti128_si256(_mm256_castsi128_si256(x), y, 1); }

void takes_wide(__m256), takes_narrow(__m128);

// amd64: jmp -vzeroupper
__attribute__((target("avx"))) void passes_wide(__m256 x, __m128 y) { takes_wide(_mm256_castps128_ps256(y)); }

// amd64: jmp vzeroupper
__attribute__((target("avx"))) void passes_narrow(__m256 x) { takes_narrow(_mm256_castps256_ps128(x + x)); }

// amd64: "crc32q \(" .=3
__attribute__((target("sse4.2"))) unsigned long checksum(unsigned long sum, const unsigned long *p) { return _mm_crc32_u64(sum, *p); }

// amd64: vpaddd=2 -".*rsp"
__attribute__((target("avx512f"))) void in_halves(int *p, const int *q) { _mm512_storeu_si512(p, _mm512_add_epi32(_mm512_loadu_si512(p), _mm512_loadu_si512(q))); }
#endif

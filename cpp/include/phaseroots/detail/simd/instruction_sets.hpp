// The few register operations that differ between instruction sets.
//
// Registers pass by reference, since their calling convention depends on the caller's target.
#pragma once

#include <cmath>
#include <cstdint>
#include <cstring>

#include "phaseroots/detail/simd/scalar.hpp"

#if defined(__GNUC__) && defined(__x86_64__) && !defined(_WIN32)
#include <immintrin.h>
#define PHASEROOTS_X86_DISPATCH
#define PHASEROOTS_AVX2 __attribute__((target("avx2,fma")))
#define PHASEROOTS_AVX512 __attribute__((target("avx512f,avx512dq,avx2,fma")))
#elif defined(__GNUC__) && defined(__aarch64__)
#include <arm_neon.h>
#endif

namespace phaseroots::detail::simd {

/// The position of the exponent field in a double.
inline constexpr int fraction_bits = 52;

#if defined(PHASEROOTS_X86_DISPATCH)

struct Avx512 {
  using Register = __m512d;
  static constexpr bool fused = true;
  static PHASEROOTS_AVX512 void broadcast(Register& out, double a) { out = _mm512_set1_pd(a); }
  static PHASEROOTS_AVX512 void load(Register& out, const double* from) { out = _mm512_loadu_pd(from); }
  static PHASEROOTS_AVX512 void store(double* to, const Register& a) { _mm512_storeu_pd(to, a); }
  static PHASEROOTS_AVX512 void hide(Register& a) { __asm__("" : "+v"(a)); }
  static PHASEROOTS_AVX512 void mul_add(Register& a, const Register& b, const Register& c) {
    a = _mm512_fmadd_pd(a, b, c);
  }
  // The masked forms avoid the deliberately undefined operand that GCC 12 warns about.
  static PHASEROOTS_AVX512 void sqrt(Register& a) { a = _mm512_maskz_sqrt_pd(0xff, a); }
  static PHASEROOTS_AVX512 void shift_up(Register& a) {
    a = _mm512_castsi512_pd(_mm512_maskz_slli_epi64(0xff, _mm512_castpd_si512(a), fraction_bits));
  }
  static PHASEROOTS_AVX512 void replace_if_less(Register& out, const Register& a, const Register& b,
                                                const Register& value) {
    out = _mm512_mask_blend_pd(_mm512_cmp_pd_mask(a, b, _CMP_LT_OQ), out, value);
  }
  static PHASEROOTS_AVX512 bool all_less(const Register& a, const Register& b) {
    return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ) == 0xff;
  }
};

struct Avx2 {
  using Register = __m256d;
  static constexpr bool fused = true;
  static PHASEROOTS_AVX2 void broadcast(Register& out, double a) { out = _mm256_set1_pd(a); }
  static PHASEROOTS_AVX2 void load(Register& out, const double* from) { out = _mm256_loadu_pd(from); }
  static PHASEROOTS_AVX2 void store(double* to, const Register& a) { _mm256_storeu_pd(to, a); }
  static PHASEROOTS_AVX2 void hide(Register& a) { __asm__("" : "+x"(a)); }
  static PHASEROOTS_AVX2 void mul_add(Register& a, const Register& b, const Register& c) {
    a = _mm256_fmadd_pd(a, b, c);
  }
  static PHASEROOTS_AVX2 void sqrt(Register& a) { a = _mm256_sqrt_pd(a); }
  static PHASEROOTS_AVX2 void shift_up(Register& a) {
    a = _mm256_castsi256_pd(_mm256_slli_epi64(_mm256_castpd_si256(a), fraction_bits));
  }
  static PHASEROOTS_AVX2 void replace_if_less(Register& out, const Register& a, const Register& b,
                                              const Register& value) {
    out = _mm256_blendv_pd(out, value, _mm256_cmp_pd(a, b, _CMP_LT_OQ));
  }
  static PHASEROOTS_AVX2 bool all_less(const Register& a, const Register& b) {
    return _mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_LT_OQ)) == 0xf;
  }
};

/// SSE2, which every x86-64 processor has.
struct Baseline {
  using Register = __m128d;
  static constexpr bool fused = false;
  static void broadcast(Register& out, double a) { out = _mm_set1_pd(a); }
  static void load(Register& out, const double* from) { out = _mm_loadu_pd(from); }
  static void store(double* to, const Register& a) { _mm_storeu_pd(to, a); }
  static void hide(Register& a) { __asm__("" : "+x"(a)); }
  static void mul_add(Register& a, const Register& b, const Register& c) {
    a = a * b;
    hide(a);
    a = a + c;
  }
  static void sqrt(Register& a) { a = _mm_sqrt_pd(a); }
  static void shift_up(Register& a) {
    a = _mm_castsi128_pd(_mm_slli_epi64(_mm_castpd_si128(a), fraction_bits));
  }
  static void replace_if_less(Register& out, const Register& a, const Register& b, const Register& value) {
    const Register mask = _mm_cmplt_pd(a, b);
    out = _mm_or_pd(_mm_and_pd(mask, value), _mm_andnot_pd(mask, out));
  }
  static bool all_less(const Register& a, const Register& b) {
    return _mm_movemask_pd(_mm_cmplt_pd(a, b)) == 0x3;
  }
};

#elif defined(__GNUC__) && defined(__aarch64__)

/// NEON, which every 64-bit ARM processor has.
struct Baseline {
  using Register = float64x2_t;
  static constexpr bool fused = true;
  static void broadcast(Register& out, double a) { out = vdupq_n_f64(a); }
  static void load(Register& out, const double* from) { out = vld1q_f64(from); }
  static void store(double* to, const Register& a) { vst1q_f64(to, a); }
  static void hide(Register& a) { __asm__("" : "+w"(a)); }
  static void mul_add(Register& a, const Register& b, const Register& c) { a = vfmaq_f64(c, a, b); }
  static void sqrt(Register& a) { a = vsqrtq_f64(a); }
  static void shift_up(Register& a) {
    a = vreinterpretq_f64_u64(vshlq_n_u64(vreinterpretq_u64_f64(a), fraction_bits));
  }
  static void replace_if_less(Register& out, const Register& a, const Register& b, const Register& value) {
    out = vbslq_f64(vcltq_f64(a, b), value, out);
  }
  static bool all_less(const Register& a, const Register& b) {
    const uint64x2_t mask = vcltq_f64(a, b);
    return (vgetq_lane_u64(mask, 0) & vgetq_lane_u64(mask, 1)) != 0;
  }
};

#else

/// Plain doubles, for compilers without vector extensions.
struct Baseline {
  using Register = double;
  static constexpr bool fused = false;
  static void broadcast(Register& out, double a) { out = a; }
  static void load(Register& out, const double* from) { out = *from; }
  static void store(double* to, const Register& a) { *to = a; }
  static void hide(Register& a) { a = rounded(a); }
  static void mul_add(Register& a, const Register& b, const Register& c) {
    a = a * b;
    hide(a);
    a = a + c;
  }
  static void sqrt(Register& a) { a = std::sqrt(a); }
  static void shift_up(Register& a) {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &a, sizeof a);
    bits <<= fraction_bits;
    std::memcpy(&a, &bits, sizeof a);
  }
  static void replace_if_less(Register& out, const Register& a, const Register& b, const Register& value) {
    if (a < b) out = value;
  }
  static bool all_less(const Register& a, const Register& b) { return a < b; }
};

#endif

}  // namespace phaseroots::detail::simd

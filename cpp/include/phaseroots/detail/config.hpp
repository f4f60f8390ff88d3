// What the library asks of the compiler.
#pragma once

#include <cfloat>

#include "phaseroots/types.hpp"

#if defined(__FAST_MATH__) || defined(_M_FP_FAST) || defined(__ASSOCIATIVE_MATH__) || \
    defined(__RECIPROCAL_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "phaseroots needs IEEE arithmetic: compile without -ffast-math, -Ofast, /fp:fast and their parts"
#endif

// Clang defines no macro for -funsafe-math-optimizations and its parts, but refuses this pragma under them.
// On a processor for which it ignores the pragma, `require_ieee_sums` looks at run time.
#if defined(__clang__) && __clang_major__ >= 11 && (defined(__x86_64__) || defined(__i386__))
#pragma float_control(push)
#pragma float_control(except, on)  // phaseroots needs IEEE arithmetic: no -funsafe-math-optimizations
// Clang's error quotes that line, so its comment must stay on it.
#pragma float_control(pop)
#endif

#if defined(FLT_EVAL_METHOD) && FLT_EVAL_METHOD == 2
#error "phaseroots needs doubles to be rounded as doubles: on 32-bit x86 use -msse2 -mfpmath=sse"
#endif

// Code that is generic over SIMD levels must be inlined into the entry point that names the level.
#if defined(__GNUC__) && defined(__OPTIMIZE__)
#define PHASEROOTS_INLINED __attribute__((always_inline))
#else
#define PHASEROOTS_INLINED
#endif
#define PHASEROOTS_INLINE inline PHASEROOTS_INLINED

// Keeps rare work out of those entry points, which inline everything else.
#if defined(__GNUC__)
#define PHASEROOTS_OUT_OF_LINE __attribute__((noinline))
#else
#define PHASEROOTS_OUT_OF_LINE
#endif

// Unrolls a loop of known length at -O2 as well.
#if defined(__GNUC__) && !defined(__clang__) && defined(__OPTIMIZE__)
#define PHASEROOTS_UNROLL _Pragma("GCC unroll 8")
#else
#define PHASEROOTS_UNROLL
#endif

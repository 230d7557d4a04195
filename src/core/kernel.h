#ifndef GF_CORE_KERNEL_H
#define GF_CORE_KERNEL_H

// A kernel is compiled for each vector width, and one is chosen when the library is loaded. A flat kernel also has all
// that it calls inlined.
#if !defined(GF_HAVE_TARGET_CLONES) || defined(__SANITIZE_ADDRESS__)
#define GF_KERNEL static
#define GF_FLAT_KERNEL __attribute__((flatten)) GF_KERNEL
#elif defined(__clang__)
// Clang 14 accepts the levels of x86-64 but never chooses them, and refuses to flatten clones. See configure for flags.
#define GF_KERNEL __attribute__((target_clones("avx512f", "avx2", "default"))) static
#define GF_FLAT_KERNEL GF_KERNEL
#else
#define GF_KERNEL __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default"))) static
#define GF_FLAT_KERNEL __attribute__((flatten)) GF_KERNEL
#endif

#define GF_INLINE static inline __attribute__((always_inline))

// Before a loop whose turns do not depend on one another.
#ifdef __clang__
// Its assume_safety also covers a loop's own variables, and then gives wrong results.
#define GF_VECTORIZE _Pragma("clang loop vectorize(enable)")
#else
#define GF_VECTORIZE _Pragma("GCC ivdep")
#endif

#endif

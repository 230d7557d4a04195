#ifndef GF_CORE_KERNEL_H
#define GF_CORE_KERNEL_H

// Compiled for each vector width, and chosen when the library is loaded.
#if defined(GF_HAVE_TARGET_CLONES) && !defined(__SANITIZE_ADDRESS__)
#define GF_KERNEL __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default"))) static
#else
#define GF_KERNEL static
#endif

// The same, with all that it calls inlined.
#define GF_FLAT_KERNEL __attribute__((flatten)) GF_KERNEL

#endif

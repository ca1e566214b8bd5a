/* What the core asks of the compiler. Not public. */
#ifndef M6X09_CORE_COMPILER_H
#define M6X09_CORE_COMPILER_H

/* clang-cl has GNU C's extensions, but does not define __GNUC__. */
#if defined(__GNUC__) || defined(__clang__)
#define X09_GNU_C 1
#else
#define X09_GNU_C 0
#endif

#if defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define X09_INSTRUMENTED
#endif
#endif
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define X09_INSTRUMENTED
#endif

/* Each opcode's handler is the operations inlined around its constants. A debugging or instrumented
 * build gains nothing from that, and would take minutes to compile. */
#if X09_GNU_C && defined(__OPTIMIZE__) && !defined(X09_INSTRUMENTED) && !defined(M6X09_CORE_COMPACT)
#define X09_FULLY_INLINED 1
#define X09_INLINE static inline __attribute__((always_inline))
#else
#define X09_FULLY_INLINED 0
#define X09_INLINE static inline
#endif

#if X09_GNU_C
#define X09_APART static __attribute__((noinline, unused))
#define X09_UNUSED __attribute__((unused))
#define X09_LIKELY(condition) __builtin_expect(!!(condition), 1)
#define X09_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#else
#define X09_APART static inline
#define X09_UNUSED
#define X09_LIKELY(condition) (condition)
#define X09_UNLIKELY(condition) (condition)
#endif

/* Hides what a variable was made from. Otherwise the compiler keeps that in a register as well. */
#if X09_FULLY_INLINED
#define X09_OPAQUE(variable) __asm__("" : "+r"(variable))
#else
#define X09_OPAQUE(variable) (void)0
#endif

/* Left alone, GCC merges the handlers' jumps into one, and packs the flags into vector registers.
 */
#if defined(__GNUC__) && !defined(__clang__)
#define X09_ONE_JUMP_EACH \
    __attribute__((optimize("no-crossjumping", "no-gcse", "no-tree-slp-vectorize")))
#else
#define X09_ONE_JUMP_EACH
#endif

#if X09_GNU_C && !defined(M6X09_NO_COMPUTED_GOTO)
#define X09_COMPUTED_GOTO 1
#else
#define X09_COMPUTED_GOTO 0
#endif

#endif

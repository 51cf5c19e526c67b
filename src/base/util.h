/* Small arithmetic that C leaves out. */
#pragma once

#include <stdint.h>

#define SCO_COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define SCO_MIN(a, b) ((a) < (b) ? (a) : (b))
#define SCO_MAX(a, b) ((a) > (b) ? (a) : (b))
#define SCO_CLAMP(value, low, high) SCO_MIN(SCO_MAX(value, low), high)
/* A descriptor's field, or its default when it is zero. */
#define SCO_OR(value, fallback) ((value) ? (value) : (fallback))

/* mingw-w64 brings a printf of its own, but by that name GCC means Microsoft's, which lacks %zu. */
#if defined(__MINGW32__) && !defined(__clang__)
#define SCO_VPRINTF(format_index, first) __attribute__((format(gnu_printf, format_index, first)))
#else
#define SCO_VPRINTF(format_index, first) __attribute__((format(printf, format_index, first)))
#endif
#define SCO_PRINTF(format_index) SCO_VPRINTF(format_index, (format_index) + 1)

/* Loops `index` over the set bits of a 32-bit mask, lowest first. */
#define SCO_EACH_BIT(index, mask)                                    \
    for (uint32_t index##_left = (mask), (index) = 0;                \
         index##_left && ((index) = __builtin_ctz(index##_left), 1); \
         index##_left &= index##_left - 1)

static inline uint64_t sco_divide_up(uint64_t value, uint64_t divisor)
{
    return (value + divisor - 1) / divisor;
}

static inline uint64_t sco_align_up(uint64_t value, uint64_t alignment)
{
    return sco_divide_up(value, alignment) * alignment;
}

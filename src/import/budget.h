/* The limits of one load, and how much of them it has used. Not thread-safe. */
#pragma once

#include <scoria/base.h>
#include <scoria/limits.h>

typedef enum sco_limit {
    SCO_LIMIT_FILE_SIZE,
    SCO_LIMIT_DECODED_SIZE,
    SCO_LIMIT_PICTURE_PIXELS,
    SCO_LIMIT_VERTICES,
    SCO_LIMIT_TRIANGLES,
    SCO_LIMIT_NODES,
    SCO_LIMIT_NESTING,
    SCO_LIMIT_OUTPUT_PIXELS,
    SCO_LIMIT_EXPANSION,
    SCO_LIMIT_COUNT,
} sco_limit;

typedef struct sco_budget {
    uint64_t most[SCO_LIMIT_COUNT];
    uint64_t used[SCO_LIMIT_COUNT];
} sco_budget;

/* With nothing used, and the defaults filled in. */
sco_budget sco_budget_from_limits(const sco_limits *limits);

/* Whether `amount` more would fit. If not, the error names the limit and how to raise it. */
bool sco_budget_check(const sco_budget *budget, sco_limit limit, uint64_t amount, sco_error *error);
/* The same, and then counts it as used. */
bool sco_budget_charge(sco_budget *budget, sco_limit limit, uint64_t amount, sco_error *error);

/* Deflate packs no tighter than this. */
#define SCO_MAX_DEFLATE_RATIO 1032

/* What to check against SCO_LIMIT_EXPANSION. Small things may be packed as tightly as they like. */
static inline uint64_t sco_expansion(uint64_t packed_size, uint64_t size)
{
    return size > UINT64_C(32) << 20 ? size / (packed_size ? packed_size : 1) : 0;
}

/* Both stop at UINT64_MAX, which is over every limit. */
static inline uint64_t sco_saturating_add(uint64_t a, uint64_t b)
{
    return a > UINT64_MAX - b ? UINT64_MAX : a + b;
}

static inline uint64_t sco_saturating_multiply(uint64_t a, uint64_t b)
{
    uint64_t product;
    return __builtin_mul_overflow(a, b, &product) ? UINT64_MAX : product;
}

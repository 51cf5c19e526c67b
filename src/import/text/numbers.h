/* Decimal numbers, whatever the locale. Each function reads terminated text, and returns where the
 * number ends, or NULL if none starts at `at`. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

static inline bool sco_is_digit(char character)
{
    return character >= '0' && character <= '9';
}

/* One of more than 18 digits is not exact, but stays far above any count or index. */
static inline const char *sco_parse_integer(const char *at, int64_t *value)
{
    bool is_negative = *at == '-';
    at += is_negative || *at == '+';
    if (!sco_is_digit(*at))
        return NULL;
    int64_t size = 0;
    for (; sco_is_digit(*at); at++)
        size = size < INT64_MAX / 100 ? 10 * size + (*at - '0') : size;
    *value = is_negative ? -size : size;
    return at;
}

/* The decimal mark is a point or a comma. The value is right to the last few bits of a double,
 * which is several times as quick as strtod's exactness, and plenty for what ends as a float. */
const char *sco_parse_number(const char *at, double *value);

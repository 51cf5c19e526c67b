#include "import/text/numbers.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#include "base/util.h"

/* What C libraries print for values that are not finite. The first three are infinite. */
static const char *parse_special(const char *at, double *value)
{
    static const char *const names[] = {"infinity", "inf",    "1.#INF",  "nan(ind)",
                                        "nan",      "1.#IND", "1.#QNAN", "1.#SNAN"};
    /* Blanks come here too, and are many. */
    for (size_t i = 0; *at > ' ' && i < SCO_COUNT(names); i++) {
        if (strncasecmp(at, names[i], strlen(names[i])) != 0)
            continue;
        *value = i < 3 ? INFINITY : NAN;
        at += strlen(names[i]);
        return at + strspn(at, "0");
    }
    return NULL;
}

static double scale(double digits, int64_t exponent)
{
    /* These are exact. */
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                    1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    const int64_t count = SCO_COUNT(powers);
    if (exponent <= 0 && exponent > -count)
        return digits / powers[-exponent];
    if (exponent > 0 && exponent < count)
        return digits * powers[exponent];
    return digits == 0 ? 0 : digits * pow(10, (double)exponent);
}

static const char *parse_unsigned(const char *start, double *value)
{
    const int64_t full = INT64_MAX / 10 - 1; /* further digits are below a double's precision */
    int64_t digits = 0;
    int64_t exponent = 0;
    const char *at = start;
    for (; sco_is_digit(*at); at++) {
        if (digits < full)
            digits = 10 * digits + (*at - '0');
        else
            exponent++;
    }
    bool has_mark = *at == '.' || *at == ',';
    for (at += has_mark; sco_is_digit(*at); at++) {
        if (digits < full) {
            digits = 10 * digits + (*at - '0');
            exponent--;
        }
    }
    bool has_digits = at - start > has_mark;
    if (!has_digits || *at == '#') {
        const char *end = parse_special(start, value);
        if (end || !has_digits)
            return end;
    }

    int64_t written = 0;
    const char *end = *at == 'e' || *at == 'E' ? sco_parse_integer(at + 1, &written) : NULL;
    *value = scale((double)digits, exponent + written);
    return SCO_OR(end, at);
}

const char *sco_parse_number(const char *at, double *value)
{
    const char *end = parse_unsigned(at + (*at == '-' || *at == '+'), value);
    if (end && *at == '-')
        *value = -*value;
    return end;
}

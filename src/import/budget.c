#include "import/budget.h"

#include <inttypes.h>
#include <string.h>

#include "base/error.h"

typedef struct limit_rule {
    const char *name; /* as the command line spells it */
    const char *field;
    size_t offset;
    const char *unit;
    uint64_t preset;
    uint64_t ceiling; /* what the code can count or hold, whatever is asked for */
} limit_rule;

#define FIELD(name) #name, offsetof(sco_limits, name)
#define POWER(exponent) (UINT64_C(1) << (exponent))

static const limit_rule rules[SCO_LIMIT_COUNT] = {
    [SCO_LIMIT_FILE_SIZE] = {"file-size", FIELD(file_size), "bytes", POWER(32), SIZE_MAX / 2},
    [SCO_LIMIT_DECODED_SIZE] = {"decoded-size", FIELD(decoded_size), "decoded bytes", POWER(33),
                                SIZE_MAX / 2},
    [SCO_LIMIT_PICTURE_PIXELS] = {"picture-pixels", FIELD(picture_pixels), "pixels", POWER(28),
                                  SIZE_MAX / 32},
    [SCO_LIMIT_VERTICES] = {"vertices", FIELD(vertices), "vertices", POWER(27), INT32_MAX},
    [SCO_LIMIT_TRIANGLES] = {"triangles", FIELD(triangles), "triangles as drawn", POWER(32),
                             INT64_MAX},
    [SCO_LIMIT_NODES] = {"nodes", FIELD(nodes), "nodes and instances", POWER(22), INT32_MAX},
    [SCO_LIMIT_NESTING] = {"nesting", FIELD(nesting), "levels of nesting", 1024, INT32_MAX},
    [SCO_LIMIT_OUTPUT_PIXELS] = {"output-pixels", FIELD(output_pixels), "pixels",
                                 SCO_DEFAULT_OUTPUT_PIXELS, SIZE_MAX / 32},
    [SCO_LIMIT_EXPANSION] = {"expansion", FIELD(expansion), "bytes for each packed one", 256,
                             INT64_MAX},
};

sco_budget sco_budget_from_limits(const sco_limits *limits)
{
    sco_budget budget = {0};
    for (int i = 0; i < SCO_LIMIT_COUNT; i++) {
        uint64_t given;
        memcpy(&given, (const char *)limits + rules[i].offset, sizeof given);
        budget.most[i] = given ? SCO_MIN(given, rules[i].ceiling) : rules[i].preset;
    }
    return budget;
}

bool sco_budget_check(const sco_budget *budget, sco_limit limit, uint64_t amount, sco_error *error)
{
    const limit_rule *rule = &rules[limit];
    uint64_t total = sco_saturating_add(budget->used[limit], amount);
    if (total <= budget->most[limit])
        return true;
    if (budget->most[limit] == rule->ceiling)
        return sco_fail(error, SCO_ERROR_LIMIT,
                        "%" PRIu64 " %s are over the limit of %" PRIu64 ", the highest there is",
                        total, rule->unit, rule->ceiling);
    return sco_fail(error, SCO_ERROR_LIMIT,
                    "%" PRIu64 " %s are over the limit of %" PRIu64
                    "; raise it with --limit %s=N or sco_limits.%s",
                    total, rule->unit, budget->most[limit], rule->name, rule->field);
}

bool sco_budget_charge(sco_budget *budget, sco_limit limit, uint64_t amount, sco_error *error)
{
    if (!sco_budget_check(budget, limit, amount, error))
        return false;
    budget->used[limit] += amount;
    return true;
}

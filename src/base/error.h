/* Filling in an sco_error. Every function here accepts a NULL `error`. */
#pragma once

#include <scoria/base.h>

#include <stdarg.h>

#include "base/util.h"

void sco_error_set(sco_error *error, sco_error_code code, const char *format, ...) SCO_PRINTF(3);
void sco_error_vset(sco_error *error, sco_error_code code, const char *format, va_list arguments)
    SCO_VPRINTF(3, 0);

/* Puts "CONTEXT: " before the message. */
void sco_error_prefix(sco_error *error, const char *format, ...) SCO_PRINTF(2);

static inline bool sco_false(void)
{
    return false;
}

/* Sets the error and yields false, for `return sco_fail(...)`. A macro, so that static analysis
 * sees the result. */
#define sco_fail(...) (sco_error_set(__VA_ARGS__), sco_false())

static inline bool sco_fail_memory(sco_error *error)
{
    return sco_fail(error, SCO_ERROR_HOST_MEMORY, "out of memory");
}

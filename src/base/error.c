#include "base/error.h"

#include <stdio.h>

#include "base/text.h"

void sco_error_vset(sco_error *error, sco_error_code code, const char *format, va_list arguments)
{
    if (!error)
        return;
    /* Formatted apart, because an argument may be the old message. */
    sco_error result = {.code = code};
    vsnprintf(result.message, sizeof result.message, format, arguments);
    sco_make_printable(result.message);
    *error = result;
}

void sco_error_set(sco_error *error, sco_error_code code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    sco_error_vset(error, code, format, arguments);
    va_end(arguments);
}

void sco_error_prefix(sco_error *error, const char *format, ...)
{
    if (!error)
        return;
    /* Half the room at most, so that a long path cannot push the cause out. */
    char context[sizeof error->message / 2];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(context, sizeof context, format, arguments);
    va_end(arguments);
    sco_error_set(error, error->code, "%s: %s", context, error->message);
}

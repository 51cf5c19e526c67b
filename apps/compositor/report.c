#include "report.h"

#include <stdarg.h>
#include <stdio.h>

#include <wlr/util/log.h>

/* wlroots' log callback has no user pointer. */
static bool is_holding;
static char held[256];

void report(const char *format, ...)
{
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    fprintf(stderr, "scoria-compositor: %s\n", text);
}

__attribute__((format(printf, 2, 0))) static void on_log(enum wlr_log_importance level,
                                                         const char *format, va_list arguments)
{
    if (level > wlr_log_get_verbosity())
        return;
    char text[1024];
    vsnprintf(text, sizeof text, format, arguments);
    /* Most messages begin with their place in wlroots' source. */
    int place = 0;
    sscanf(text, "[%*[^]]] %n", &place);
    if (!is_holding)
        report("%s", text + place);
    else if (!held[0])
        snprintf(held, sizeof held, "%.255s", text + place);
}

void report_starting(bool verbose)
{
    is_holding = !verbose;
    wlr_log_init(verbose ? WLR_INFO : WLR_ERROR, on_log);
}

void report_started(void)
{
    is_holding = false;
    held[0] = 0;
}

bool report_failure(const char *what)
{
    report("%s%s%s", what, held[0] ? ": " : "", held);
    return false;
}

/* Messages on standard error, and exit statuses. */
#pragma once

#include <stdbool.h>

enum {
    STATUS_SYSTEM = 1,
    STATUS_USAGE = 2,
    STATUS_DEVICE = 3,
    STATUS_NO_COMMAND = 127,
};

/* Prints one sentence. */
void report(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Takes over wlroots' log. Unless `verbose`, its errors are held back until report_started, so that
 * a failed start is one sentence. */
void report_starting(bool verbose);
void report_started(void);
/* Prints `what`, with the first error that was held back as its cause. Returns false. */
bool report_failure(const char *what);

/* What the program tells its user: messages on standard error, and the exit status. */
#pragma once

#include <scoria/base.h>

#define PRINTF_LIKE(index) __attribute__((format(printf, index, (index) + 1)))

typedef enum exit_status {
    STATUS_DONE,
    STATUS_FILE,
    STATUS_USAGE,
    STATUS_DEVICE,
} exit_status;

/* Prints one line, made printable, and returns `status`. */
exit_status report(exit_status status, const char *format, ...) PRINTF_LIKE(2);
/* The same for a mistake in the arguments. Returns false. */
bool refuse(const char *format, ...) PRINTF_LIKE(1);

/* For an error from reading or writing a file. */
exit_status report_file_error(const sco_error *error);
/* For an error from the device, or from handing something to it. */
exit_status report_device_error(const sco_error *error);

/* A host's log. It prints warnings and errors, and counts the errors in `error_count`, an
 * unsigned. */
void report_log(void *error_count, sco_log_level level, const char *message);

/* The parts of the line of progress, from left to right. */
typedef enum progress_part {
    PROGRESS_MODELS,
    PROGRESS_STEPS,
    PROGRESS_PARTS,
} progress_part;

/* Shows it if standard error is a terminal, where any message replaces it. For the main thread. */
void report_progress(progress_part part, const char *format, ...) PRINTF_LIKE(2);
void end_progress(progress_part part);

/* Replaces control characters, and bytes that are not UTF-8, by '?', in place. */
void make_printable(char *text);

#include "report.h"

#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

#define CLEAR_LINE "\r\033[K"

static char progress[PROGRESS_PARTS][64];
static atomic_bool shows_progress;

/* The bytes in the UTF-8 character at `text`, or 0 if it is malformed or a control. */
static size_t printable_length(const unsigned char *text)
{
    static const uint32_t lowest[] = {[2] = 0xa0, [3] = 0x800, [4] = 0x10000};
    if (text[0] < 0xc0 || text[0] >= 0xf8)
        return text[0] >= ' ' && text[0] <= '~';

    size_t length = text[0] >= 0xf0 ? 4 : text[0] >= 0xe0 ? 3 : 2;
    uint32_t code = text[0] & (0x7fu >> length);
    for (size_t i = 1; i < length; i++) {
        if (text[i] >> 6 != 2)
            return 0;
        code = code << 6 | (text[i] & 0x3f);
    }
    bool surrogate = code >> 11 == 0xd800 >> 11;
    /* These break the line, or reorder the rest of it. */
    bool lays_out = (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
    return code >= lowest[length] && code <= 0x10ffff && !surrogate && !lays_out ? length : 0;
}

void make_printable(char *text)
{
    while (*text) {
        size_t length = printable_length((const unsigned char *)text);
        if (length)
            text += length;
        else
            *text++ = '?';
    }
}

__attribute__((format(printf, 1, 0))) static void print_line(const char *format, va_list arguments)
{
    char line[8192];
    vsnprintf(line, sizeof line, format, arguments);
    make_printable(line);
    fprintf(stderr, "%sscoria: %s\n", shows_progress ? CLEAR_LINE : "", line);
}

static void print_progress(void)
{
    if (!isatty(STDERR_FILENO))
        return;
    const char *models = progress[PROGRESS_MODELS];
    const char *steps = progress[PROGRESS_STEPS];
    shows_progress = true;
    fprintf(stderr, CLEAR_LINE "%s%s%s", models, *models && *steps ? ". " : "", steps);
    shows_progress = *models || *steps;
}

void report_progress(progress_part part, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(progress[part], sizeof progress[part], format, arguments);
    va_end(arguments);
    print_progress();
}

void end_progress(progress_part part)
{
    progress[part][0] = '\0';
    print_progress();
}

exit_status report(exit_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_line(format, arguments);
    va_end(arguments);
    return status;
}

bool refuse(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_line(format, arguments);
    va_end(arguments);
    return false;
}

exit_status report_file_error(const sco_error *error)
{
    /* Such as a --scene that the file lacks. */
    bool asked_amiss = error->code == SCO_ERROR_USAGE;
    return report(asked_amiss ? STATUS_USAGE : STATUS_FILE, "%s", error->message);
}

exit_status report_device_error(const sco_error *error)
{
    return report(STATUS_DEVICE, "%s", error->message);
}

void report_log(void *error_count, sco_log_level level, const char *message)
{
    if (level == SCO_LOG_WARNING) {
        report(STATUS_DONE, "warning: %s", message);
    } else if (level == SCO_LOG_ERROR) {
        report(STATUS_DEVICE, "error: %s", message);
        ++*(unsigned *)error_count;
    }
}

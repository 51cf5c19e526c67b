/* UTF-8 paths as Windows takes them. Only *_windows.c may include this, as <windows.h> takes over
 * plain names such as `near`. */
#pragma once

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include "base/file.h"

/* Absolute, with backslashes, and after "\\?\", which lifts the limit of 260 characters. A device's
 * or a pipe's is after "\\.\" instead. */
typedef struct sco_wide_path {
    wchar_t text[SCO_PATH_SIZE];
} sco_wide_path;

/* False with the cause in GetLastError. */
bool sco_path_widen(sco_wide_path *wide, const char *path);
bool sco_path_is_device(const sco_wide_path *path);
/* To UTF-8. False if it does not fit or is no valid UTF-16. */
bool sco_narrow(char *text, size_t size, const wchar_t *wide);

/* sco_fail_file for the call that has just failed. */
bool sco_fail_last(sco_error *error, const char *path, const char *verb);

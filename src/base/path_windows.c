#include "base/path_windows.h"

#include <stdio.h>
#include <string.h>
#include <wchar.h>

#include "base/error.h"

static const wchar_t verbatim[] = L"\\\\?\\";
static const wchar_t verbatim_share[] = L"\\\\?\\UNC\\";

static bool starts_with(const wchar_t *text, const wchar_t *start)
{
    return wcsncmp(text, start, wcslen(start)) == 0;
}

bool sco_path_is_device(const sco_wide_path *path)
{
    return starts_with(path->text, L"\\\\.\\");
}

/* Puts `start` in place of the first `count` characters. */
static void replace_start(wchar_t *text, size_t count, const wchar_t *start)
{
    wmemmove(text + wcslen(start), text + count, wcslen(text + count) + 1);
    wmemcpy(text, start, wcslen(start));
}

bool sco_path_widen(sco_wide_path *wide, const char *path)
{
    wchar_t given[SCO_PATH_SIZE];
    if (!MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, given, SCO_PATH_SIZE))
        return false;
    const DWORD room = SCO_PATH_SIZE - SCO_COUNT(verbatim_share);
    DWORD length = GetFullPathNameW(given, room, wide->text, NULL);
    if (length >= room)
        SetLastError(ERROR_FILENAME_EXCED_RANGE);
    if (length == 0 || length >= room)
        return false;

    if (!starts_with(wide->text, L"\\\\"))
        replace_start(wide->text, 0, verbatim);
    else if (!starts_with(wide->text, verbatim) && !sco_path_is_device(wide))
        replace_start(wide->text, 2, verbatim_share);
    return true;
}

bool sco_narrow(char *text, size_t size, const wchar_t *wide)
{
    return WideCharToMultiByte(CP_UTF8, WC_ERR_INVALID_CHARS, wide, -1, text, (int)size, NULL,
                               NULL) > 0;
}

bool sco_fail_file(sco_error *error, const char *path, const char *verb, int number)
{
    const DWORD flags = FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS;
    wchar_t wide[256];
    char cause[256];
    if (!FormatMessageW(flags, NULL, (DWORD)number, 0, wide, SCO_COUNT(wide), NULL) ||
        !sco_narrow(cause, sizeof cause, wide))
        snprintf(cause, sizeof cause, "error %d", number);
    size_t length = strlen(cause);
    while (length && strchr(". \r\n", cause[length - 1]))
        cause[--length] = '\0';
    sco_error_set(error, SCO_ERROR_IO, "cannot be %s: %s", verb, cause);
    sco_error_prefix(error, "%s", path);
    return false;
}

bool sco_fail_last(sco_error *error, const char *path, const char *verb)
{
    return sco_fail_file(error, path, verb, (int)GetLastError());
}

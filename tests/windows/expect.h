/* Debian has no cmocka for Windows, so these tests simply end at the first failure. */
#pragma once

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>

#include <scoria/base.h>

/* One name in both encodings. No code page has it all, and its end takes two units of UTF-16. */
#define NAME "caf\xc3\xa9-\xe7\x81\xab-\xf0\x9f\x8c\x8b"
#define WIDE_NAME L"caf\x00e9-\x706b-\xd83c\xdf0b"

static sco_error error;

#define expect(condition) expect_at(condition, #condition, __LINE__)
static inline void expect_at(bool holds, const char *condition, int line)
{
    if (holds)
        return;
    printf("line %d: %s does not hold. The last error: %s\n", line, condition, error.message);
    exit(EXIT_FAILURE);
}

static inline bool failed_with(sco_error_code code, const char *words)
{
    bool matches = error.code == code && strstr(error.message, words);
    if (matches)
        error = (sco_error){0};
    return matches;
}

/* Asks Windows itself. */
static inline int count_files(const wchar_t *pattern)
{
    WIN32_FIND_DATAW entry;
    HANDLE search = FindFirstFileW(pattern, &entry);
    if (search == INVALID_HANDLE_VALUE)
        return 0;
    int count = 0;
    do
        count += !(entry.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY);
    while (FindNextFileW(search, &entry));
    FindClose(search);
    return count;
}

/* Moves into a new, empty folder among the temporary files. */
static inline void enter_new_folder(void)
{
    wchar_t top[MAX_PATH];
    wchar_t folder[MAX_PATH];
    expect(GetTempPathW(MAX_PATH, top) && GetTempFileNameW(top, L"sco", 0, folder));
    expect(DeleteFileW(folder) && CreateDirectoryW(folder, NULL) && SetCurrentDirectoryW(folder));
}

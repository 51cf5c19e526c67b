/* Writing a file whole or not at all.
 *
 * Until it is complete, it is .scoria-N.tmp in the same folder. Nobody can remove it while its
 * writer has it open, and it is renamed before it is closed. So one that can be removed was
 * abandoned. */
#include <stddef.h>
#include <stdio.h>
#include <wchar.h>

#include "base/path_windows.h"
#include "base/util.h"

/* The static functions that return a DWORD return 0 or a value of GetLastError. */

enum {
    MOST_TEMPORARIES = 10000
};

static DWORD fill(HANDLE file, const sco_bytes *pieces, size_t count)
{
    for (const sco_bytes *piece = pieces; piece < pieces + count; piece++) {
        DWORD put;
        for (size_t done = 0; done < piece->size; done += put) {
            if (!WriteFile(file, (const char *)piece->data + done,
                           (DWORD)SCO_MIN(piece->size - done, 1 << 30), &put, NULL))
                return GetLastError();
        }
    }
    return 0;
}

/* Takes the first free temporary name beside `path`. */
static DWORD create_temporary(const sco_wide_path *path, HANDLE *file)
{
    const wchar_t *slash = wcsrchr(path->text, L'\\');
    int folder_length = (int)(slash - path->text);
    for (unsigned number = 0; number < MOST_TEMPORARIES; number++) {
        wchar_t name[SCO_PATH_SIZE + 32];
        swprintf(name, SCO_COUNT(name), L"%.*ls\\.scoria-%u.tmp", folder_length, path->text,
                 number);
        DeleteFileW(name);
        *file = CreateFileW(name, GENERIC_WRITE | DELETE, FILE_SHARE_READ, NULL, CREATE_NEW,
                            FILE_ATTRIBUTE_NORMAL, NULL);
        if (*file != INVALID_HANDLE_VALUE)
            return 0;
        DWORD failure = GetLastError();
        if (failure != ERROR_FILE_EXISTS && failure != ERROR_SHARING_VIOLATION)
            return failure;
    }
    return ERROR_FILE_EXISTS;
}

static DWORD give_name(HANDLE file, const sco_wide_path *path)
{
    union {
        FILE_RENAME_INFO info;
        char bytes[sizeof(FILE_RENAME_INFO) + sizeof *path];
    } request = {0};
    size_t size = wcslen(path->text) * sizeof(wchar_t);
    request.info.ReplaceIfExists = TRUE;
    request.info.FileNameLength = (DWORD)size;
    memcpy(request.bytes + offsetof(FILE_RENAME_INFO, FileName), path->text,
           size + sizeof(wchar_t));
    return SetFileInformationByHandle(file, FileRenameInfo, &request, sizeof request)
               ? 0
               : GetLastError();
}

static DWORD replace(const sco_wide_path *path, const sco_bytes *pieces, size_t count)
{
    HANDLE file;
    DWORD failure = create_temporary(path, &file);
    if (failure)
        return failure;
    failure = fill(file, pieces, count);
    if (!failure)
        failure = give_name(file, path);
    if (failure) {
        FILE_DISPOSITION_INFO removal = {TRUE};
        SetFileInformationByHandle(file, FileDispositionInfo, &removal, sizeof removal);
    }
    CloseHandle(file);
    return failure;
}

static DWORD write_in_place(const sco_wide_path *path, const sco_bytes *pieces, size_t count)
{
    HANDLE file = CreateFileW(path->text, GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_WRITE, NULL,
                              OPEN_EXISTING, 0, NULL);
    if (file == INVALID_HANDLE_VALUE)
        return GetLastError();
    DWORD failure = fill(file, pieces, count);
    CloseHandle(file);
    return failure;
}

bool sco_file_write(const char *path, const sco_bytes *pieces, size_t count, sco_error *error)
{
    sco_wide_path wide;
    if (!sco_path_widen(&wide, path))
        return sco_fail_last(error, path, "written");
    DWORD failure = (sco_path_is_device(&wide) ? write_in_place : replace)(&wide, pieces, count);
    return !failure || sco_fail_file(error, path, "written", (int)failure);
}

bool sco_file_replace(const char *path, const sco_bytes *pieces, size_t count, sco_error *error)
{
    sco_wide_path wide;
    if (!sco_path_widen(&wide, path))
        return sco_fail_last(error, path, "written");
    RemoveDirectoryW(wide.text);
    DWORD failure = replace(&wide, pieces, count);
    return !failure || sco_fail_file(error, path, "written", (int)failure);
}

void sco_file_touch(const char *path)
{
    sco_wide_path wide;
    if (!sco_path_widen(&wide, path))
        return;
    const DWORD sharing = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
    HANDLE file = CreateFileW(wide.text, FILE_WRITE_ATTRIBUTES, sharing, NULL, OPEN_EXISTING,
                              FILE_FLAG_OPEN_REPARSE_POINT, NULL);
    if (file == INVALID_HANDLE_VALUE)
        return;
    FILETIME now;
    GetSystemTimeAsFileTime(&now);
    SetFileTime(file, NULL, NULL, &now);
    CloseHandle(file);
}

/* Making a folder, listing it and removing from it. */
#include <stdio.h>
#include <wchar.h>

#include "base/path_windows.h"

/* Goes up only as far as it must, since a drive or a share cannot be made. A new folder has the
 * rights of the one above it. */
static bool make_folder(wchar_t *path)
{
    if (GetFileAttributesW(path) != INVALID_FILE_ATTRIBUTES)
        return true;
    wchar_t *slash = wcsrchr(path, L'\\');
    if (slash && GetLastError() == ERROR_PATH_NOT_FOUND) {
        *slash = L'\0';
        make_folder(path);
        *slash = L'\\';
    }
    return CreateDirectoryW(path, NULL) || GetLastError() == ERROR_ALREADY_EXISTS;
}

bool sco_make_folders(const char *path, sco_error *error)
{
    sco_wide_path wide;
    return (sco_path_widen(&wide, path) && make_folder(wide.text)) ||
           sco_fail_last(error, path, "created");
}

static bool describe(const WIN32_FIND_DATAW *entry, sco_listed_file *file)
{
    const FILETIME *time = &entry->ftLastWriteTime;
    file->changed = 1e-7 * (double)((uint64_t)time->dwHighDateTime << 32 | time->dwLowDateTime);
    file->size = (uint64_t)entry->nFileSizeHigh << 32 | entry->nFileSizeLow;
    return !(entry->dwFileAttributes & (FILE_ATTRIBUTE_DIRECTORY | FILE_ATTRIBUTE_REPARSE_POINT)) &&
           sco_narrow(file->name, sizeof file->name, entry->cFileName);
}

void sco_list_files(const char *path, bool (*visit)(void *user, const sco_listed_file *file),
                    void *user)
{
    char pattern[SCO_PATH_SIZE];
    sco_wide_path wide;
    if (snprintf(pattern, sizeof pattern, "%s\\*", path) >= SCO_PATH_SIZE ||
        !sco_path_widen(&wide, pattern))
        return;
    WIN32_FIND_DATAW entry;
    HANDLE search = FindFirstFileW(wide.text, &entry);
    if (search == INVALID_HANDLE_VALUE)
        return;
    do {
        sco_listed_file file;
        if (describe(&entry, &file) && !visit(user, &file))
            break;
    } while (FindNextFileW(search, &entry));
    FindClose(search);
}

void sco_file_remove(const char *path)
{
    sco_wide_path wide;
    if (sco_path_widen(&wide, path))
        DeleteFileW(wide.text);
}

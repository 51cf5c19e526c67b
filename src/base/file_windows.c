#include "base/file.h"

#include <fcntl.h>
#include <io.h>

#include "base/error.h"
#include "base/memory.h"
#include "base/path_windows.h"

static uint64_t join(DWORD high, DWORD low)
{
    return (uint64_t)high << 32 | low;
}

static bool fail_kind(sco_error *error, const char *path, const char *kind)
{
    return sco_fail(error, SCO_ERROR_IO, "%.300s: is a %s, not a file", path, kind);
}

/* On success the file owns the handle. */
static bool adopt(sco_file *file, HANDLE handle, const char *path, sco_error *error)
{
    BY_HANDLE_FILE_INFORMATION facts;
    if (GetFileType(handle) != FILE_TYPE_DISK)
        return fail_kind(error, path, "pipe or device");
    if (!GetFileInformationByHandle(handle, &facts))
        return sco_fail_last(error, path, "read");
    if (facts.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY)
        return fail_kind(error, path, "folder");
    *file = (sco_file){
        .path = path,
        .fd = _open_osfhandle((intptr_t)handle, _O_RDONLY),
        .size = join(facts.nFileSizeHigh, facts.nFileSizeLow),
        .identity = {facts.dwVolumeSerialNumber, join(facts.nFileIndexHigh, facts.nFileIndexLow)},
    };
    return file->fd >= 0 || sco_fail_file(error, path, "read", ERROR_TOO_MANY_OPEN_FILES);
}

bool sco_file_open(sco_file *file, const struct sco_folder *within, const char *path,
                   sco_error *error)
{
    if (within)
        return sco_fail(error, SCO_ERROR_UNSUPPORTED, "reading cannot be confined on Windows");
    sco_wide_path wide;
    if (!sco_path_widen(&wide, path))
        return sco_fail_last(error, path, "read");
    if (sco_path_is_device(&wide))
        return fail_kind(error, path, "pipe or device");

    /* Its writer holds it for a moment after naming it. The flag lets a folder be told apart. */
    const DWORD sharing = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
    HANDLE handle = CreateFileW(wide.text, GENERIC_READ, sharing, NULL, OPEN_EXISTING,
                                FILE_FLAG_BACKUP_SEMANTICS, NULL);
    if (handle == INVALID_HANDLE_VALUE)
        return sco_fail_last(error, path, "read");
    if (adopt(file, handle, path, error))
        return true;
    CloseHandle(handle);
    return false;
}

void sco_file_close(sco_file *file)
{
    _close(file->fd);
}

void *sco_file_contents(sco_host *host, const sco_file *file, size_t *size, sco_error *error)
{
    char *data = sco_alloc(host, (size_t)file->size + 1);
    if (!data) {
        sco_fail_memory(error);
        return NULL;
    }
    HANDLE handle = (HANDLE)_get_osfhandle(file->fd);
    *size = 0;
    /* It ends early if the file has shrunk. */
    for (DWORD got = 1; got && *size < file->size; *size += got) {
        if (!ReadFile(handle, data + *size, (DWORD)SCO_MIN(file->size - *size, 1 << 30), &got,
                      NULL)) {
            sco_fail_last(error, file->path, "read");
            sco_free(host, data);
            return NULL;
        }
    }
    data[*size] = '\0';
    return data;
}

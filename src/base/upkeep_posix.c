/* Making a folder, and keeping it within a size. */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/array.h"
#include "base/file.h"
#include "base/util.h"

bool sco_make_folders(const char *path, sco_error *error)
{
    char partial[PATH_MAX];
    size_t length = strlen(path);
    if (length >= sizeof partial)
        return sco_fail_file(error, path, "created", ENAMETOOLONG);
    for (size_t end = 1; end <= length; end++) {
        if (path[end] != '/' && path[end] != '\0')
            continue;
        memcpy(partial, path, end);
        partial[end] = '\0';
        if (mkdir(partial, 0700) != 0 && errno != EEXIST)
            return sco_fail_file(error, partial, "created", errno);
    }
    return true;
}

typedef struct listed_file {
    double changed; /* in seconds */
    uint64_t size;
    char name[NAME_MAX + 1];
} listed_file;

static int compare_newest_first(const void *a, const void *b)
{
    double first = ((const listed_file *)a)->changed;
    double second = ((const listed_file *)b)->changed;
    return (first < second) - (first > second);
}

static bool describe(DIR *folder, const char *name, listed_file *file)
{
    struct stat status;
    if (fstatat(dirfd(folder), name, &status, AT_SYMLINK_NOFOLLOW) != 0 || !S_ISREG(status.st_mode))
        return false;
    file->changed = (double)status.st_mtim.tv_sec + 1e-9 * (double)status.st_mtim.tv_nsec;
    file->size = (uint64_t)status.st_size;
    return memccpy(file->name, name, '\0', sizeof file->name) != NULL;
}

void sco_trim_folder(sco_host *host, const char *path, bool (*is_ours)(const char *name),
                     uint64_t room, uint64_t least_size)
{
    DIR *folder = opendir(path);
    if (!folder)
        return;
    SCO_ARRAY(listed_file) files = {0};
    for (const struct dirent *entry; (entry = readdir(folder));) {
        listed_file file;
        if (is_ours(entry->d_name) && describe(folder, entry->d_name, &file) &&
            !sco_array_push(host, &files, file))
            break;
    }
    if (files.count)
        qsort(files.items, files.count, sizeof *files.items, compare_newest_first);
    uint64_t total = 0;
    SCO_EACH (file, &files) {
        total += SCO_MIN(SCO_MAX(file->size, least_size), room + 1);
        if (total > room)
            unlinkat(dirfd(folder), file->name, 0);
    }
    sco_array_free(host, &files);
    closedir(folder);
}

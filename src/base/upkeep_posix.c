/* Making a folder, listing it and removing from it. */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"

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

static bool describe(DIR *folder, const char *name, sco_listed_file *file)
{
    struct stat status;
    if (fstatat(dirfd(folder), name, &status, AT_SYMLINK_NOFOLLOW) != 0 || !S_ISREG(status.st_mode))
        return false;
    file->changed = (double)status.st_mtim.tv_sec + 1e-9 * (double)status.st_mtim.tv_nsec;
    file->size = (uint64_t)status.st_size;
    return memccpy(file->name, name, '\0', sizeof file->name) != NULL;
}

void sco_list_files(const char *path, bool (*visit)(void *user, const sco_listed_file *file),
                    void *user)
{
    DIR *folder = opendir(path);
    if (!folder)
        return;
    for (const struct dirent *entry; (entry = readdir(folder));) {
        sco_listed_file file;
        if (describe(folder, entry->d_name, &file) && !visit(user, &file))
            break;
    }
    closedir(folder);
}

void sco_file_remove(const char *path)
{
    unlink(path);
}

/* What all platforms do alike with files. */
#include "base/file.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/array.h"
#include "base/error.h"

void *sco_file_read(sco_host *host, const char *path, size_t limit, size_t *size, sco_error *error)
{
    sco_file file;
    if (!sco_file_open(&file, NULL, path, error))
        return NULL;
    void *data = NULL;
    if (file.size <= limit) {
        data = sco_file_contents(host, &file, size, error);
    } else {
        sco_error_set(error, SCO_ERROR_LIMIT, "has %llu bytes, over the file size limit of %zu",
                      (unsigned long long)file.size, limit);
        sco_error_prefix(error, "%s", path);
    }
    sco_file_close(&file);
    return data;
}

typedef struct file_list {
    sco_host *host;
    bool (*is_wanted)(const char *name);
    SCO_ARRAY(sco_listed_file) files;
} file_list;

static bool add_if_wanted(void *user, const sco_listed_file *file)
{
    file_list *list = user;
    return !list->is_wanted(file->name) || sco_array_push(list->host, &list->files, *file);
}

static int compare_newest_first(const void *a, const void *b)
{
    double first = ((const sco_listed_file *)a)->changed;
    double second = ((const sco_listed_file *)b)->changed;
    return (first < second) - (first > second);
}

void sco_trim_folder(sco_host *host, const char *path, bool (*is_ours)(const char *name),
                     uint64_t room, uint64_t least_size)
{
    file_list list = {host, is_ours};
    sco_list_files(path, add_if_wanted, &list);
    if (list.files.count)
        qsort(list.files.items, list.files.count, sizeof *list.files.items, compare_newest_first);
    uint64_t total = 0;
    SCO_EACH (file, &list.files) {
        total += SCO_MIN(SCO_MAX(file->size, least_size), room + 1);
        char whole[SCO_PATH_SIZE];
        if (total > room &&
            snprintf(whole, sizeof whole, "%s/%s", path, file->name) < SCO_PATH_SIZE)
            sco_file_remove(whole);
    }
    sco_array_free(host, &list.files);
}

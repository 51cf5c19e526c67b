#include "import/files.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "base/error.h"
#include "base/hash.h"
#include "base/memory.h"

/* The most that a GLB file can describe. */
#define MAX_FILE_SIZE ((size_t)UINT32_MAX - 1)

const char *sco_path_name(const char *path)
{
    const char *name = path;
    for (; *path; path++) {
        if (*path == '/' || *path == '\\')
            name = path + 1;
    }
    return name;
}

static bool read_path(sco_files *files, const char *path, sco_bytes *bytes, sco_error *error)
{
    uint64_t key = sco_hash(path, strlen(path), 0);
    sco_bytes *file = sco_map_get(&files->files, key);
    if (!file) {
        if (files->on_file)
            files->on_file(files->user, path);
        size_t size;
        void *data = sco_file_read(files->host, path, MAX_FILE_SIZE, &size, error);
        if (!data)
            return false;
        file = SCO_NEW(files->host, sco_bytes);
        if (!file || !sco_map_put(files->host, &files->files, key, file)) {
            sco_free(files->host, file);
            sco_free(files->host, data);
            return sco_fail_memory(error);
        }
        *file = (sco_bytes){data, size};
    }
    *bytes = *file;
    return true;
}

bool sco_files_read_model(sco_files *files, sco_bytes *bytes, sco_error *error)
{
    return read_path(files, files->model_path, bytes, error);
}

/* Reads `subfolder` + `name` in the model's folder, or `name` alone if it is absolute. */
static bool read_beside_model(sco_files *files, const char *subfolder, const char *name,
                              sco_bytes *bytes, sco_error *error)
{
    const char *slash = strrchr(files->model_path, '/');
    int folder_length = slash && name[0] != '/' ? (int)(slash - files->model_path) + 1 : 0;
    char path[PATH_MAX];
    int length =
        snprintf(path, sizeof path, "%.*s%s%s", folder_length, files->model_path, subfolder, name);
    if (length < 0 || length >= PATH_MAX)
        return sco_fail(error, SCO_ERROR_IO, "%.40s...: the path is too long", name);
    for (char *at = path + folder_length; *at; at++) {
        if (*at == '\\')
            *at = '/';
    }
    return read_path(files, path, bytes, error);
}

/* A scheme has two letters or more; one alone is a Windows drive. */
static bool is_url(const char *name)
{
    size_t length = strcspn(name, ":/\\");
    return length > 1 && strncmp(name + length, "://", 3) == 0;
}

bool sco_files_read(sco_files *files, const char *name, sco_bytes *bytes, sco_error *error)
{
    static const char file_scheme[] = "file://";
    if (strncmp(name, file_scheme, strlen(file_scheme)) == 0)
        name += strlen(file_scheme);
    if (is_url(name))
        return sco_fail(error, SCO_ERROR_UNSUPPORTED,
                        "%.200s: is a URL, and nothing is fetched from the network", name);
    if (read_beside_model(files, "", name, bytes, error))
        return true;

    /* Exporters write the paths of their own computer, while the files travel with the model. */
    static const char *const subfolders[] = {"", "textures/"};
    for (size_t i = 0; i < SCO_COUNT(subfolders) && error->code == SCO_ERROR_IO; i++) {
        sco_error attempt;
        if (read_beside_model(files, subfolders[i], sco_path_name(name), bytes, &attempt))
            return true;
        if (attempt.code != SCO_ERROR_IO)
            *error = attempt;
    }
    return false;
}

void sco_files_finish(sco_files *files)
{
    for (size_t i = 0; i < files->files.capacity; i++) {
        sco_bytes *file = files->files.entries[i].value;
        if (file)
            sco_free(files->host, (void *)file->data);
        sco_free(files->host, file);
    }
    sco_map_finish(files->host, &files->files);
}

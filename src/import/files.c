#include "import/files.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "base/error.h"
#include "base/hash.h"
#include "base/memory.h"
#include "import/paths.h"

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

typedef struct candidate {
    char path[PATH_MAX];
    size_t folder_length; /* of the part that is the model's folder */
} candidate;

/* `subfolder` + `name` in the model's folder, or `name` alone if it is absolute. False if that is
 * too long. */
static bool place(const sco_files *files, const char *subfolder, const char *name, candidate *file)
{
    const char *slash = strrchr(files->model_path, '/');
    file->folder_length = slash && name[0] != '/' ? (size_t)(slash - files->model_path) + 1 : 0;
    int length = snprintf(file->path, PATH_MAX, "%.*s%s%s", (int)file->folder_length,
                          files->model_path, subfolder, name);
    if (length < 0 || length >= PATH_MAX)
        return false;
    for (char *at = file->path + file->folder_length; *at; at++) {
        if (*at == '\\')
            *at = '/';
    }
    return true;
}

static sco_path_match look(const sco_files *files, const char *subfolder, const char *name,
                           candidate *file)
{
    return name[0] && place(files, subfolder, name, file)
               ? sco_match_path(file->path, file->folder_length)
               : SCO_PATH_MISSING;
}

/* Exporters write the paths of their own computer, while the files travel with the model. */
static sco_path_match search(const sco_files *files, const char *name, candidate *file)
{
    sco_path_match match = look(files, "", name, file);
    for (const char *tail = name; !match && (tail = strpbrk(tail, "/\\"));) {
        tail += strspn(tail, "/\\");
        match = look(files, "", tail, file);
    }
    static const char *const subfolders[] = {"textures/", "../textures/"};
    for (size_t i = 0; i < SCO_COUNT(subfolders) && !match; i++)
        match = look(files, subfolders[i], sco_path_name(name), file);
    return match;
}

bool sco_files_exists(const sco_files *files, const char *name)
{
    candidate file;
    return look(files, "", name, &file) == SCO_PATH_FOUND;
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

    candidate file;
    sco_path_match match = search(files, name, &file);
    if (match == SCO_PATH_AMBIGUOUS)
        return sco_fail(error, SCO_ERROR_IO,
                        "%.200s: several files have this name but for letter case or encoding",
                        name);
    /* If it is missing, reading it as written gives the cause. */
    if (match == SCO_PATH_MISSING && !place(files, "", name, &file))
        return sco_fail(error, SCO_ERROR_IO, "%.40s...: the path is too long", name);
    return read_path(files, file.path, bytes, error);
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

#include "import/files.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "base/error.h"
#include "base/hash.h"
#include "base/memory.h"
#include "import/paths.h"

enum {
    MAX_TAIL_PARTS = 16 /* of the endings of a path that are looked for beside the model */
};

typedef struct sco_confinement {
    sco_folder folder;
    char model_path[PATH_MAX]; /* absolute */
    bool has_model;
} sco_confinement;

bool sco_files_confine(sco_files *files, const char *folder, sco_error *error)
{
    if (!folder)
        return true;
    sco_confinement *confinement = SCO_NEW(files->host, sco_confinement);
    if (!confinement)
        return sco_fail_memory(error);
    if (!sco_folder_init(&confinement->folder, folder, error)) {
        sco_free(files->host, confinement);
        sco_error_prefix(error, "%s", files->model_path);
        return false;
    }
    files->confinement = confinement;
    int failure =
        sco_folder_locate(&confinement->folder, files->model_path, confinement->model_path);
    confinement->has_model = !failure;
    if (!failure || failure == SCO_OUTSIDE)
        return true;
    sco_error_set(error, SCO_ERROR_IO, "cannot be read: %s", strerror(failure));
    sco_error_prefix(error, "%s", files->model_path);
    return false;
}

static const sco_folder *confining_folder(const sco_files *files)
{
    return files->confinement ? &files->confinement->folder : NULL;
}

const char *sco_path_name(const char *path)
{
    const char *name = path;
    for (; *path; path++) {
        if (*path == '/' || *path == '\\')
            name = path + 1;
    }
    return name;
}

static bool read_once(sco_files *files, const sco_file *file, sco_bytes *bytes, sco_error *error)
{
    uint64_t key = sco_hash(file->identity, sizeof file->identity, 0);
    sco_bytes *kept = sco_map_get(&files->files, key);
    if (kept) {
        *bytes = *kept;
        return true;
    }
    if (!sco_budget_check(files->budget, SCO_LIMIT_FILE_SIZE, file->size, error) ||
        !sco_budget_charge(files->budget, SCO_LIMIT_DECODED_SIZE, file->size, error)) {
        sco_error_prefix(error, "%s", file->path);
        return false;
    }
    size_t size;
    void *data = sco_file_contents(files->host, file, &size, error);
    if (!data)
        return false;
    kept = SCO_NEW(files->host, sco_bytes);
    if (!kept || !sco_map_put(files->host, &files->files, key, kept)) {
        sco_free(files->host, kept);
        sco_free(files->host, data);
        return sco_fail_memory(error);
    }
    files->size += size;
    *bytes = *kept = (sco_bytes){data, size};
    return true;
}

static bool read_path(sco_files *files, const sco_folder *within, const char *path,
                      sco_bytes *bytes, sco_error *error)
{
    /* The caller would go and look at it. */
    if (files->on_file && !(within && sco_folder_probe(within, path) == SCO_OUTSIDE))
        files->on_file(files->user, path);
    sco_file file;
    if (!sco_file_open(&file, within, path, error))
        return false;
    bool ok = read_once(files, &file, bytes, error);
    sco_file_close(&file);
    return ok;
}

bool sco_files_read_model(sco_files *files, sco_bytes *bytes, sco_error *error)
{
    const sco_confinement *confinement = files->confinement;
    if (confinement && confinement->has_model)
        return read_path(files, &confinement->folder, confinement->model_path, bytes, error);
    return read_path(files, NULL, files->model_path, bytes, error);
}

typedef struct candidate {
    char path[PATH_MAX];
    size_t folder_length; /* of the part that is the model's folder */
} candidate;

/* `subfolder` + `name` in the model's folder, or `name` alone if it is absolute. False if that is
 * too long. */
static bool place(const sco_files *files, const char *subfolder, const char *name, candidate *file)
{
    const char *model = files->confinement ? files->confinement->model_path : files->model_path;
    const char *slash = strrchr(model, '/');
    file->folder_length = slash && name[0] != '/' ? (size_t)(slash - model) + 1 : 0;
    int length = snprintf(file->path, PATH_MAX, "%.*s%s%s", (int)file->folder_length, model,
                          subfolder, name);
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
               ? sco_match_path(confining_folder(files), file->path, file->folder_length)
               : SCO_PATH_MISSING;
}

static bool is_short_tail(const char *tail)
{
    int count = 1;
    for (; count <= MAX_TAIL_PARTS && (tail = strpbrk(tail, "/\\")); tail++)
        count++;
    return count <= MAX_TAIL_PARTS;
}

/* Exporters write the paths of their own computer, while the files travel with the model. */
static sco_path_match search(const sco_files *files, const char *name, candidate *file)
{
    sco_path_match match = look(files, "", name, file);
    for (const char *tail = name; !match && (tail = strpbrk(tail, "/\\"));) {
        tail += strspn(tail, "/\\");
        if (is_short_tail(tail))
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
    return read_path(files, confining_folder(files), file.path, bytes, error);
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
    if (files->confinement)
        sco_folder_finish(&files->confinement->folder);
    sco_free(files->host, files->confinement);
}

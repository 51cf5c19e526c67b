#include "view/playlist.h"

#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

bool path_list_add(path_list *list, const char *path)
{
    if (list->count == list->capacity) {
        size_t capacity = 2 * list->capacity + 8;
        char **items = reallocarray(list->items, capacity, sizeof *items);
        if (!items)
            return false;
        list->items = items;
        list->capacity = capacity;
    }
    char *copy = strdup(path);
    if (copy)
        list->items[list->count++] = copy;
    return copy;
}

void path_list_clear(path_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i]);
    free(list->items);
    *list = (path_list){0};
}

/* The count if it is not there. */
static size_t path_list_find(const path_list *list, const char *path)
{
    size_t index = 0;
    while (index < list->count && strcmp(list->items[index], path) != 0)
        index++;
    return index;
}

const char *path_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static bool has_extension(const char *path, const char *const *extensions)
{
    const char *dot = strrchr(path_name(path), '.');
    for (; dot && *extensions; extensions++) {
        if (strcasecmp(dot + 1, *extensions) == 0)
            return true;
    }
    return false;
}

bool is_picture_path(const char *path)
{
    static const char *const extensions[] = {"hdr",  "exr", "png", "jpg", "jpeg",
                                             "webp", "tga", "bmp", NULL};
    return has_extension(path, extensions);
}

static bool is_model_name(const char *name)
{
    static const char *const extensions[] = {"glb", "gltf", "fbx", "obj", "stl",
                                             "ply", "dae",  "3mf", "3ds", NULL};
    return name[0] != '.' && has_extension(name, extensions);
}

static bool is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static int compare_paths(const void *a, const void *b)
{
    return strverscmp(*(char *const *)a, *(char *const *)b);
}

/* `prefix` is empty or ends in a slash. `extra`, unless NULL, is listed whatever it is. */
static bool add_folder(path_list *models, const char *prefix, const char *extra)
{
    size_t first = models->count;
    bool ok = !extra || path_list_add(models, extra);
    DIR *folder = opendir(prefix[0] ? prefix : ".");
    for (const struct dirent *entry; ok && folder && (entry = readdir(folder));) {
        char path[PATH_MAX];
        if (is_model_name(entry->d_name) &&
            snprintf(path, sizeof path, "%s%s", prefix, entry->d_name) < PATH_MAX &&
            !is_folder(path) && !(extra && strcmp(path, extra) == 0))
            ok = path_list_add(models, path);
    }
    if (folder)
        closedir(folder);
    if (models->count > first)
        qsort(models->items + first, models->count - first, sizeof(char *), compare_paths);
    return ok;
}

static bool add_source(path_list *models, const char *path, bool is_alone)
{
    char prefix[PATH_MAX + 1];
    if (is_folder(path)) {
        snprintf(prefix, sizeof prefix, "%s%s", path, path_name(path)[0] ? "/" : "");
        return add_folder(models, prefix, NULL);
    }
    snprintf(prefix, sizeof prefix, "%.*s", (int)(path_name(path) - path), path);
    return is_alone ? add_folder(models, prefix, path) : path_list_add(models, path);
}

static bool expand(const path_list *sources, path_list *models)
{
    for (size_t i = 0; i < sources->count; i++) {
        if (!add_source(models, sources->items[i], sources->count == 1)) {
            path_list_clear(models);
            return false;
        }
    }
    return true;
}

bool playlist_open(playlist *list, char *const *paths, size_t count)
{
    playlist fresh = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++)
        ok = path_list_add(&fresh.sources, paths[i]);
    if (!ok || !expand(&fresh.sources, &fresh.models)) {
        playlist_finish(&fresh);
        return false;
    }
    if (count == 1 && fresh.models.count)
        fresh.index = path_list_find(&fresh.models, paths[0]) % fresh.models.count;
    playlist_finish(list);
    *list = fresh;
    return true;
}

bool playlist_step(playlist *list, bool forwards)
{
    path_list models = {0};
    if (!expand(&list->sources, &models))
        return false;

    /* The same place first, as a path may be listed twice. */
    const char *current = playlist_current(list);
    size_t index = list->index;
    if (!current || index >= models.count || strcmp(models.items[index], current) != 0)
        index = current ? path_list_find(&models, current) : models.count;
    /* If the file is gone, the next has taken its place. */
    bool is_gone = index == models.count;
    index = is_gone ? list->index : index;
    index += forwards ? !is_gone : models.count - 1;

    path_list_clear(&list->models);
    list->models = models;
    list->index = models.count ? index % models.count : 0;
    return true;
}

const char *playlist_current(const playlist *list)
{
    return list->models.count ? list->models.items[list->index] : NULL;
}

void playlist_finish(playlist *list)
{
    path_list_clear(&list->sources);
    path_list_clear(&list->models);
    list->index = 0;
}

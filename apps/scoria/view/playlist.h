/* The models that the arrow keys step through. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* It owns its strings. Zero is an empty list. */
typedef struct path_list {
    char **items;
    size_t count;
    size_t capacity;
} path_list;

/* Functions here that return false had no memory, and changed nothing. */
bool path_list_add(path_list *list, const char *path);
void path_list_clear(path_list *list);

/* What follows the last slash. */
const char *path_name(const char *path);
/* By its extension. */
bool is_picture_path(const char *path);

typedef struct playlist {
    path_list sources; /* files and folders */
    path_list models;
    size_t index;
} playlist;

/* A folder stands for the models in it, in the order of their names, with numbers by value. A file
 * that is given alone comes with the others of its folder. */
bool playlist_open(playlist *list, char *const *paths, size_t count);
/* Goes one on or back, and round at the ends. It reads the folders again first. */
bool playlist_step(playlist *list, bool forwards);
/* NULL if there are no models. */
const char *playlist_current(const playlist *list);
void playlist_finish(playlist *list);

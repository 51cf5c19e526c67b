/* The one way to the files that a model names: buffers, material libraries and textures. Not
 * thread-safe. */
#pragma once

#include <scoria/base.h>

#include "base/file.h"
#include "base/map.h"
#include "import/budget.h"

/* Zeroed with `host`, `budget` and `model_path` set is ready. */
typedef struct sco_files {
    sco_host *host;
    sco_budget *budget;
    const char *model_path;
    void (*on_file)(void *user, const char *path); /* or NULL */
    void *user;
    sco_map files; /* each is read once: its sco_bytes, by the hash of its identity */
    uint64_t size; /* of those, in all */
    struct sco_confinement *confinement; /* or NULL */
} sco_files;

/* Keeps all later reading inside `folder`, unless that is NULL. */
bool sco_files_confine(sco_files *files, const char *folder, sco_error *error);

/* The bytes stay until sco_files_finish, and a zero byte follows them. */
bool sco_files_read_model(sco_files *files, sco_bytes *bytes, sco_error *error);
/* `name` is as the model has it, and relative to the model's folder. Paths from other computers
 * are repaired, and URLs are refused. `error` is not NULL. */
bool sco_files_read(sco_files *files, const char *name, sco_bytes *bytes, sco_error *error);
/* Whether it is where its name says, in some spelling. */
bool sco_files_exists(const sco_files *files, const char *name);
void sco_files_finish(sco_files *files);

/* What follows the last slash or backslash. */
const char *sco_path_name(const char *path);

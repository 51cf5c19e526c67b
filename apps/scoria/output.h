/* Where a picture goes. Every function reports its own failure. */
#pragma once

#include <limits.h>

#include <scoria/picture.h>

#include "report.h"

typedef struct output_target {
    char path[PATH_MAX];    /* empty for standard output */
    const char *new_folder; /* to make before writing, or NULL */
    sco_picture_type type;
} output_target;

/* Works out what `-o where` means for `model`, which may be NULL, and checks that it can be
 * written. It touches nothing, so a later failure leaves no trace. `in_folder` is the type
 * of the picture if `where` is a folder. */
exit_status output_plan(output_target *output, const char *where, const char *model,
                        sco_picture_type in_folder);
exit_status output_write(const output_target *output, const sco_picture *picture, sco_host *host);

/* Whether `-o where` means a folder, which may be yet to be made. */
bool names_folder(const char *where);
/* Finds a file's name without its folder and extension, and returns the length of that. */
size_t find_stem(const char *path, const char **stem);
/* The path of a model's picture, with `number` in it unless that is 0. Returns the length that it
 * needs, as snprintf does. */
int name_in_folder(char path[PATH_MAX], const char *folder, const char *model, size_t number,
                   sco_picture_type type);

/* `number` is an errno value. */
exit_status report_unwritable(const char *path, int number);
/* Whether a file could be made or replaced at `path`. */
bool check_writable(const char *path);
/* Call it on the thread that printed, whose errno has the cause of a failure. */
exit_status flush_standard_output(void);
/* Writes it if `path` is not NULL, however the run has gone. Returns the run's new status. */
exit_status save_trace(sco_host *host, const char *path, exit_status status);

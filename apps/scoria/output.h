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
 * written. It touches nothing, so a later failure leaves no trace. */
exit_status output_plan(output_target *output, const char *where, const char *model);
exit_status output_write(const output_target *output, const sco_picture *picture, sco_host *host);

/* `number` is an errno value. */
exit_status report_unwritable(const char *path, int number);
/* Whether a file could be made or replaced at `path`. */
bool check_writable(const char *path);
/* Call it on the thread that printed, whose errno has the cause of a failure. */
exit_status flush_standard_output(void);

/* Finding a file whose name was spelled on another system. */
#pragma once

#include <limits.h>
#include <stddef.h>

#include "base/folder.h"

typedef enum sco_path_match {
    SCO_PATH_MISSING,
    SCO_PATH_FOUND,
    SCO_PATH_AMBIGUOUS,
} sco_path_match;

/* Replaces each part of the path from `start` on that does not exist, by the one in its folder
 * that differs only in letter case, percent escapes, or the encoding of its accents. What lies
 * outside `within`, unless that is NULL, is missing. */
sco_path_match sco_match_path(const sco_folder *within, char path[PATH_MAX], size_t start);

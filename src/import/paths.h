/* Finding a file whose name was spelled on another system. */
#pragma once

#include <limits.h>
#include <stddef.h>

typedef enum sco_path_match {
    SCO_PATH_MISSING,
    SCO_PATH_FOUND,
    SCO_PATH_AMBIGUOUS,
} sco_path_match;

/* Replaces each part of the path from `start` on that does not exist, by the one in its folder
 * that differs only in letter case, percent escapes, or the encoding of its accents. */
sco_path_match sco_match_path(char path[PATH_MAX], size_t start);

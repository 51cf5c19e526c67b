/* A load for the targets that call a part of a reader directly. */
#pragma once

#include "import/loader.h"

typedef struct bare_load {
    sco_loader loader;
    sco_model model;
    sco_arena arena;
} bare_load;

/* Returns a copy of the data that is terminated, as a file's bytes are. */
sco_bytes bare_load_begin(bare_load *load, const void *data, size_t size);
/* `ok` is the reader's verdict, which its error must match. Returns it. */
bool bare_load_end(bare_load *load, bool ok);

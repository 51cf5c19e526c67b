/* Building text, and keeping names from files harmless in it. */
#pragma once

#include <scoria/base.h>

#include "base/array.h"
#include "base/util.h"

/* Replaces line breaks and tabs by spaces, and other control characters, those that override the
 * text's direction, and bytes that are not UTF-8 by '?', in place. */
void sco_make_printable(char *text);

/* A growing string. Zeroed with `host` set is empty. Once memory runs short, `failed` stays set
 * and appending does nothing, so one check at the end is enough. */
typedef struct sco_text {
    sco_host *host;
    SCO_ARRAY(char) bytes; /* terminated; the terminator is not counted */
    bool failed;
} sco_text;

void sco_text_print(sco_text *text, const char *format, ...) SCO_PRINTF(2);
/* Appends `name` made printable and in double quotes, as JSON reads it. */
void sco_text_quote(sco_text *text, const char *name);
/* The same for Graphviz, to which "&#27;" would be an escape character. */
void sco_text_quote_dot(sco_text *text, const char *name);
/* Writes the text to a file, whole or not at all. */
bool sco_text_save(const sco_text *text, const char *path, sco_error *error);
void sco_text_finish(sco_text *text);

/* Text in whatever encoding it was saved. */
#pragma once

#include "import/loader.h"

/* Reads one character of terminated text, and moves past it. A byte that is not part of valid
 * UTF-8 is taken as Windows-1252. */
uint32_t sco_next_character(const char **text);

/* Drops a byte-order mark, and converts UTF-16 and UTF-32 to UTF-8. Other files stay as they are.
 * Damaged text fails the load, unless there is a `damage` to tell of it. */
bool sco_decode_unicode(sco_loader *loader, sco_bytes *text, sco_error *damage);
/* Converts what is not UTF-8 from Windows-1252. Valid text stays where it is. */
bool sco_decode_legacy(sco_loader *loader, sco_bytes *text);

#pragma once

/* For a run that makes one picture of this model, which may be NULL, and ends. Call it before other
 * threads allocate. */
void tune_heap_for_one_picture(const char *model);

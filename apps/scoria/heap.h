#pragma once

/* For a run that makes one picture of this model, which may be NULL, and ends. Call it before other
 * threads allocate. */
void tune_heap_for_one_picture(const char *model);
/* For when the model has been freed. Its holes are too small for the targets that come next. */
void give_back_free_pages(void);

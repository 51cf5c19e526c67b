#pragma once

/* For a run that makes one picture of this model, which may be NULL, and ends. Call it before other
 * threads allocate. */
void tune_heap_for_one_picture(const char *model);
/* For when much has been freed, whose holes the device's images cannot use. */
void give_back_free_pages(void);

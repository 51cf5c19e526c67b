#pragma once

/* For a run that makes one picture and ends. Call it before other threads allocate. */
void tune_heap_for_one_picture(void);

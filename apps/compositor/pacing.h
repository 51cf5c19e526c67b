/* When to draw: as late as recent frames allow, so that what is shown is fresh. Times are in
 * nanoseconds, as from sco_now. */
#pragma once

#include <stdint.h>

enum {
    PACING_HISTORY = 32,
    /* For the timer, which counts milliseconds, and for the display's driver. */
    PACING_MARGIN = 2000000,
};

struct pacing {
    uint64_t period; /* never 0 */
    uint64_t vblank; /* any past one. If 0, the deadlines are unknown and frames start at once */
    uint64_t not_before;
    uint64_t durations[PACING_HISTORY];
    uint64_t frames;
};

uint64_t pacing_start(const struct pacing *pacing, uint64_t now);
/* From a frame's start until the GPU had finished it. */
void pacing_record(struct pacing *pacing, uint64_t duration);
/* Sits out this refresh. With no frame for the display to wait on, nothing else would keep a client
 * that only asks for frame callbacks from spinning. */
void pacing_skip(struct pacing *pacing, uint64_t now);

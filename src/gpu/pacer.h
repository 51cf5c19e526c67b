/* Works out when a frame should start, so that it is done just before a refresh. It is pure, so
 * that tests can run it on a simulated clock. Times are nanoseconds. Zeroed is ready. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    SCO_PACER_HISTORY = 32
};

typedef struct sco_pacer {
    uint64_t period;  /* of the display; 0 if it is not known */
    uint64_t refresh; /* the time of some refresh; 0 if none is known */
    uint64_t costs[SCO_PACER_HISTORY];
    uint64_t cost_count;
    uint64_t caution;  /* extra room, which grows with each miss and then fades */
    uint64_t deadline; /* the last refresh that a frame has been made for */
} sco_pacer;

/* What a frame took, from its start until it could be shown, and the deadline that it had. */
void sco_pacer_add_frame(sco_pacer *pacer, uint64_t cost, uint64_t deadline);
/* A frame that was meant for `deadline` appeared at `time`. `deadline` is 0 if there was none, or
 * if all that is known is that the display refreshed then. `queued` frames stand behind it. */
void sco_pacer_add_refresh(sco_pacer *pacer, uint64_t time, uint64_t deadline, uint32_t queued);

typedef struct sco_pace {
    uint64_t start;    /* never before now */
    uint64_t deadline; /* 0 when there is no pacing */
} sco_pace;

sco_pace sco_pacer_plan(const sco_pacer *pacer, uint64_t now);

/* Which animation is shown, and at what time. Pure. */
#pragma once

#include <scoria/model.h>

typedef struct playback {
    const sco_model_animation *clips;
    uint32_t clip_count; /* 0 for a still model, which nothing below changes */
    uint32_t clip;
    double time; /* in seconds, from 0 to the clip's duration */
    bool is_paused;
} playback;

double playback_duration(const playback *play);
/* Whether its time changes by itself. */
bool playback_is_running(const playback *play);

/* Stays within the clip. */
void playback_seek(playback *play, double time);
/* Loops, and does nothing while it is paused. */
void playback_advance(playback *play, double seconds);
/* Pauses on the next or the previous thirtieth of a second, or at the other end of the clip. */
void playback_step(playback *play, bool forwards);
/* To the start of the next or the previous clip. */
void playback_change_clip(playback *play, bool forwards);

#include "view/playback.h"

#include <math.h>

static const double steps_a_second = 30;
/* In steps. A time this near to one is on it: durations are rounded to floats. */
static const double slack = 1e-3;

double playback_duration(const playback *play)
{
    return play->clip_count ? play->clips[play->clip].duration : 0;
}

bool playback_is_running(const playback *play)
{
    return !play->is_paused && playback_duration(play) > 0;
}

void playback_seek(playback *play, double time)
{
    play->time = fmin(fmax(time, 0), playback_duration(play));
}

void playback_advance(playback *play, double seconds)
{
    if (playback_is_running(play))
        play->time = fmod(play->time + seconds, playback_duration(play));
}

void playback_step(playback *play, bool forwards)
{
    double at = play->time * steps_a_second;
    double end = playback_duration(play) * steps_a_second;
    double to = forwards ? floor(at + slack) + 1 : ceil(at - slack) - 1;
    if (forwards ? at > end - slack : at < slack)
        to = forwards ? 0 : ceil(end);
    playback_seek(play, to / steps_a_second);
    play->is_paused = true;
}

void playback_change_clip(playback *play, bool forwards)
{
    if (!play->clip_count)
        return;
    play->clip = (play->clip + (forwards ? 1 : play->clip_count - 1)) % play->clip_count;
    play->time = 0;
}

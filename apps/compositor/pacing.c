#include "pacing.h"

static uint64_t later(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

static uint64_t vblank_after(const struct pacing *pacing, uint64_t time)
{
    if (time < pacing->vblank)
        return pacing->vblank;
    return time + pacing->period - (time - pacing->vblank) % pacing->period;
}

uint64_t pacing_start(const struct pacing *pacing, uint64_t now)
{
    uint64_t earliest = later(now, pacing->not_before);
    if (!pacing->vblank || !pacing->frames)
        return earliest;
    /* The slowest, as a missed refresh costs more than an early start. */
    uint64_t slowest = 0;
    for (int i = 0; i < PACING_HISTORY; i++)
        slowest = later(slowest, pacing->durations[i]);
    uint64_t budget = slowest + PACING_MARGIN;
    uint64_t deadline = vblank_after(pacing, earliest);
    return deadline - earliest > budget ? deadline - budget : earliest;
}

void pacing_record(struct pacing *pacing, uint64_t duration)
{
    pacing->durations[pacing->frames++ % PACING_HISTORY] = duration;
}

void pacing_skip(struct pacing *pacing, uint64_t now)
{
    pacing->not_before = pacing->vblank ? vblank_after(pacing, now) : now + pacing->period;
}

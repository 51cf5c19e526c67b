#include "gpu/pacer.h"

#include "base/util.h"

enum {
    /* For waking up late, and for the compositor to take the frame. */
    BASE_MARGIN = 1500000,
    CAUTION_STEP = 1000000,
    CAUTION_FADE = 256, /* a frame that is on time takes this fraction away */
    FEWEST_COSTS = 4,
};

void sco_pacer_add_frame(sco_pacer *pacer, uint64_t cost, uint64_t deadline)
{
    pacer->deadline = SCO_MAX(pacer->deadline, deadline);
    pacer->costs[pacer->cost_count++ % SCO_PACER_HISTORY] = cost;
}

void sco_pacer_add_refresh(sco_pacer *pacer, uint64_t time, uint64_t deadline, uint32_t queued)
{
    pacer->refresh = time;
    /* The next frame aims behind those that wait, or their queue would never shorten. */
    pacer->deadline = SCO_MAX(pacer->deadline, time + queued * pacer->period);
    if (!deadline)
        return;
    if (time > deadline + pacer->period / 2)
        pacer->caution = SCO_MIN(pacer->caution + CAUTION_STEP, pacer->period / 2);
    else
        pacer->caution -= pacer->caution / CAUTION_FADE;
}

/* The second highest of the recent costs, so that one hiccup does not add lag for long; but at
 * least the latest, so that a heavier scene is believed at once. */
static uint64_t predict_cost(const sco_pacer *pacer)
{
    uint64_t highest = 0;
    uint64_t second = 0;
    for (uint64_t i = 0; i < SCO_MIN(pacer->cost_count, SCO_PACER_HISTORY); i++) {
        second = SCO_MAX(second, SCO_MIN(highest, pacer->costs[i]));
        highest = SCO_MAX(highest, pacer->costs[i]);
    }
    return SCO_MAX(second, pacer->costs[(pacer->cost_count - 1) % SCO_PACER_HISTORY]);
}

sco_pace sco_pacer_plan(const sco_pacer *pacer, uint64_t now)
{
    if (!pacer->period || pacer->cost_count < FEWEST_COSTS)
        return (sco_pace){now};
    uint64_t cost = predict_cost(pacer);
    uint64_t lead = cost + BASE_MARGIN + pacer->caution;
    /* Slow frames must overlap one another to keep the rate up. */
    if (lead >= pacer->period)
        return (sco_pace){now};

    /* With no refresh ever seen, any steady beat still keeps the queue of frames short. */
    uint64_t phase = pacer->refresh % pacer->period;
    uint64_t earliest = SCO_MAX(now + cost, pacer->deadline + pacer->period / 2);
    uint64_t deadline = sco_align_up(SCO_MAX(earliest, phase) - phase, pacer->period) + phase;
    return (sco_pace){SCO_MAX(now + lead, deadline) - lead, deadline};
}

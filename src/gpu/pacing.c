/* Feeds a window's pacer with what frames cost and when the display refreshes. */
#include "base/system.h"
#include "gpu/meter.h"
#include "gpu/window.h"

/* A call that blocked this long was waiting for a refresh, or for the device. */
enum {
    LONG_WAIT = 1000000
};

static void set_period(sco_window *window, uint64_t period)
{
    window->pacer.period = period;
    window->info.refresh_rate = period ? 1e9 / (double)period : 0;
}

void sco_window_set_refresh_rate(sco_window *window, double rate)
{
    if (!window->knows_period)
        set_period(window, rate >= 1 && rate <= 10000 ? (uint64_t)(1e9 / rate) : 0);
}

void sco_pacing_start(sco_window *window)
{
    sco_gpu *gpu = window->gpu;
    VkRefreshCycleDurationGOOGLE cycle = {0};
    window->knows_period = sco_gpu_has(gpu, SCO_FEATURE_PRESENT_TIMING) &&
                           gpu->vk.vkGetRefreshCycleDurationGOOGLE(
                               gpu->device, window->swapchain->handle, &cycle) == VK_SUCCESS &&
                           cycle.refreshDuration;
    if (window->knows_period)
        set_period(window, cycle.refreshDuration);
}

void sco_pacing_note_wait(sco_window *window, uint64_t start, uint64_t end, uint32_t queued)
{
    sco_gpu *gpu = window->gpu;
    bool is_capped = window->info.present_mode <= SCO_PRESENT_RELAXED;
    /* Software drivers present on the calling thread, after waiting for the frame. */
    bool was_for_display = is_capped && sco_meter_gpu_time(gpu) < (end - start) / 2;
    *(was_for_display ? &gpu->timeline.waited_for_display : &gpu->timeline.waited) += end - start;
    if (was_for_display && end - start > LONG_WAIT && !window->knows_period)
        sco_pacer_add_refresh(&window->pacer, end, 0, queued);
}

void sco_pacing_note_frame(sco_window *window, const sco_frame *frame)
{
    /* What the program did between the planned start and sco_frame_begin counts too, unless it
     * stood idle. */
    sco_pace *pace = &window->pace;
    bool kept_plan = pace->deadline && frame->began >= pace->start && frame->began < pace->deadline;
    uint64_t before = kept_plan ? frame->began - pace->start : 0;
    uint64_t deadline = kept_plan ? pace->deadline : 0;
    sco_pacer_add_frame(&window->pacer,
                        before + sco_meter_cpu_time(frame) + sco_meter_gpu_time(window->gpu),
                        deadline);
    window->deadlines[++window->present_id % SCO_REMEMBERED_DEADLINES] = deadline;
    *pace = (sco_pace){0};
}

static void read_timings(sco_window *window)
{
    sco_gpu *gpu = window->gpu;
    VkPastPresentationTimingGOOGLE timings[SCO_REMEMBERED_DEADLINES];
    uint32_t count = SCO_COUNT(timings);
    if (!window->knows_period || !window->swapchain ||
        gpu->vk.vkGetPastPresentationTimingGOOGLE(gpu->device, window->swapchain->handle, &count,
                                                  timings) < 0)
        return;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t id = timings[i].presentID;
        uint32_t later = window->present_id - id;
        if (later < SCO_REMEMBERED_DEADLINES)
            sco_pacer_add_refresh(&window->pacer, timings[i].actualPresentTime,
                                  window->deadlines[id % SCO_REMEMBERED_DEADLINES],
                                  window->info.present_mode == SCO_PRESENT_MAILBOX ? 0 : later);
    }
}

uint64_t sco_window_next_start(sco_window *window)
{
    uint64_t now = sco_now();
    if (window->info.present_mode == SCO_PRESENT_IMMEDIATE)
        return now;
    read_timings(window);
    window->pace = sco_pacer_plan(&window->pacer, now);
    return window->pace.start;
}

void sco_window_pace(sco_window *window)
{
    uint64_t start = sco_now();
    sco_system_sleep_until(sco_window_next_start(window));
    window->gpu->timeline.waited_for_display += sco_now() - start;
    sco_trace_span(window->gpu->host, "pace", start);
}

/* The pacer on a simulated clock, and the arithmetic behind the statistics and the swapchain. */
#include "support/test.h"

#include "gpu/meter.h"
#include "gpu/pacer.h"
#include "gpu/swapchain.h"

enum {
    MS = 1000000,
    PERIOD = 16666667,
    PHASE = 5 * MS,
};

typedef struct display {
    sco_pacer pacer;
    uint64_t now;
    uint64_t last_shown;
    uint64_t latch; /* how long before a refresh the compositor must have the frame */
    uint64_t seed;
    struct shown_frame {
        uint64_t time;
        uint64_t deadline;
    } frames[8];
    uint32_t made;
    uint32_t reported;
    int skipped;     /* refreshes that had no new frame */
    double mean_lag; /* from a frame's start until it shows, in milliseconds */
} display;

static void run(display *d, int frames, uint32_t cost, uint32_t jitter)
{
    d->skipped = 0;
    d->mean_lag = 0;
    for (int i = 0; i < frames; i++) {
        sco_pace pace = sco_pacer_plan(&d->pacer, d->now);
        assert_true(pace.start >= d->now);
        uint64_t taken = cost + test_random(&d->seed, jitter + 1);
        d->now = pace.start + taken;
        uint64_t earliest = SCO_MAX(d->now + d->latch, d->last_shown + 1);
        uint64_t shown = sco_align_up(earliest - PHASE, PERIOD) + PHASE;
        d->skipped += d->last_shown ? (int)((shown - d->last_shown) / PERIOD) - 1 : 0;
        d->mean_lag += (double)(shown - pace.start) / MS / frames;
        /* A swapchain of three lets the program run two frames ahead. */
        d->now = SCO_MAX(d->now, shown - 2ull * PERIOD);
        d->last_shown = shown;
        sco_pacer_add_frame(&d->pacer, taken, pace.deadline);
        d->frames[d->made++ % COUNT_OF(d->frames)] = (struct shown_frame){shown, pace.deadline};
        /* It hears of a frame only after the display has shown it. */
        for (; d->reported < d->made; d->reported++) {
            const struct shown_frame *frame = &d->frames[d->reported % COUNT_OF(d->frames)];
            if (frame->time > d->now)
                break;
            sco_pacer_add_refresh(&d->pacer, frame->time, frame->deadline,
                                  d->made - d->reported - 1);
        }
    }
}

static display warm_display(uint64_t period)
{
    display d = {.pacer.period = period, .now = 1000ull * MS};
    run(&d, 60, 4 * MS, MS);
    return d;
}

static void steady_frames_start_just_in_time(void **state)
{
    display d = warm_display(PERIOD);
    run(&d, 600, 4 * MS, MS);
    assert_int_equal(d.skipped, 0);
    assert_near(d.mean_lag, 5 + 1.5, 1.5);

    display unpaced = warm_display(0);
    run(&unpaced, 600, 4 * MS, MS);
    assert_near(unpaced.mean_lag, 50, 1);
}

static void a_heavier_scene_costs_one_frame(void **state)
{
    display d = warm_display(PERIOD);
    run(&d, 300, 11 * MS, 0);
    assert_int_equal(d.skipped, 1);
    run(&d, 600, 2 * MS, 0);
    run(&d, 100, 2 * MS, 0);
    assert_near(d.mean_lag, 2 + 1.5, 0.5);
}

static void one_hiccup_adds_no_lasting_lag(void **state)
{
    display d = warm_display(PERIOD);
    run(&d, 1, 14 * MS, 0);
    run(&d, 2, 4 * MS, 0);
    run(&d, 20, 4 * MS, 0);
    assert_int_equal(d.skipped, 0);
    assert_near(d.mean_lag, 8, 1.5);
}

static void misses_teach_it_the_compositors_deadline(void **state)
{
    display d = warm_display(PERIOD);
    d.latch = 5 * MS;
    run(&d, 60, 4 * MS, 0);
    run(&d, 3000, 4 * MS, 0);
    assert_in_range(d.skipped, 0, 60);
    assert_near(d.mean_lag, 4 + 5, 2);
}

static void slow_frames_are_never_held_back(void **state)
{
    display d = warm_display(PERIOD);
    run(&d, 5, 20 * MS, 0);
    uint64_t start = d.now;
    run(&d, 100, 20 * MS, 0);
    assert_int_equal(d.now - start, 100ull * 20 * MS);
}

static void a_summary_covers_the_latest_frames(void **state)
{
    static sco_series series;
    for (int value = 200; value > 0; value--)
        series.values[series.count++] = (float)value;
    sco_times times = sco_series_summary(&series);
    assert_memory_equal(&times, (&(sco_times){1, 100.5, 100.5, 198, 200, 1}), sizeof times);
    while (series.count < 5000)
        series.values[series.count++ % SCO_STATS_HISTORY] = 7;
    times = sco_series_summary(&series);
    assert_memory_equal(&times, (&(sco_times){7, 7, 7, 7, 7, 7}), sizeof times);

    assert_int_equal(sco_find_bottleneck(16, 0.5, 0.5), SCO_BOUND_CPU);
    assert_int_equal(sco_find_bottleneck(16, 9, 1), SCO_BOUND_GPU);
    assert_int_equal(sco_find_bottleneck(16, 1, 9), SCO_BOUND_DISPLAY);
}

static void present_modes_fall_back(void **state)
{
    const uint32_t all = ~0u;
    const uint32_t wayland = 1 << SCO_PRESENT_FIFO | 1 << SCO_PRESENT_MAILBOX;
    const uint32_t least = 1 << SCO_PRESENT_FIFO;
#define CHOSEN(wish, profile, offered, expected)                                                  \
    assert_int_equal(sco_choose_present_mode(SCO_PRESENT_##wish, SCO_PROFILE_##profile, offered), \
                     SCO_PRESENT_##expected)
    CHOSEN(DEFAULT, PERFORMANCE, all, RELAXED);
    CHOSEN(DEFAULT, PERFORMANCE, wayland, FIFO);
    CHOSEN(DEFAULT, LOW_POWER, all, FIFO);
    CHOSEN(IMMEDIATE, LOW_POWER, all, IMMEDIATE);
    CHOSEN(IMMEDIATE, LOW_POWER, wayland, MAILBOX);
    CHOSEN(IMMEDIATE, LOW_POWER, least, FIFO);
    CHOSEN(MAILBOX, PERFORMANCE, least | 1 << SCO_PRESENT_IMMEDIATE, FIFO);
}

static void window_formats_are_srgb(void **state)
{
    const VkSurfaceFormatKHR offered[] = {
        {VK_FORMAT_B8G8R8A8_SRGB, VK_COLOR_SPACE_DISPLAY_P3_NONLINEAR_EXT},
        {VK_FORMAT_A2R10G10B10_UNORM_PACK32},
        {VK_FORMAT_R8G8B8A8_UNORM},
        {VK_FORMAT_R8G8B8A8_SRGB},
    };
    assert_int_equal(sco_choose_window_format(offered, 4, false), SCO_FORMAT_RGBA8_SRGB);
    assert_int_equal(sco_choose_window_format(offered, 4, true), SCO_FORMAT_RGBA8);
    assert_int_equal(sco_choose_window_format(offered, 2, true), SCO_FORMAT_BGR10A2);
    assert_int_equal(sco_choose_window_format(offered, 3, false), SCO_FORMAT_NONE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(steady_frames_start_just_in_time),
        cmocka_unit_test(a_heavier_scene_costs_one_frame),
        cmocka_unit_test(one_hiccup_adds_no_lasting_lag),
        cmocka_unit_test(misses_teach_it_the_compositors_deadline),
        cmocka_unit_test(slow_frames_are_never_held_back),
        cmocka_unit_test(a_summary_covers_the_latest_frames),
        cmocka_unit_test(present_modes_fall_back),
        cmocka_unit_test(window_formats_are_srgb),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

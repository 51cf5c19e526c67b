/* scoria bench. Each frame is finished before the next begins, so a frame's time is all that it
 * costs the CPU and the device together. */
#include <stdio.h>

#include "figures.h"
#include "recovery.h"
#include "shot.h"

static bool draw_and_wait(cli_shot *shot, sco_error *error)
{
    return shot_draw(shot, error) && sco_gpu_wait(shot->gpu, sco_gpu_ticket(shot->gpu), error);
}

static bool run_frames(cli_shot *shot, sco_error *error)
{
    /* The first frame uploads and compiles. */
    while (!draw_and_wait(shot, error)) {
        if (!make_room(shot->scene, error))
            return false;
    }
    sco_gpu_reset_stats(shot->gpu);

    /* A frame's time runs from its submit to the next, so one more closes the last interval.
     * That one measures the passes, which then cannot slow the others. */
    int frames = shot->settings->frames;
    for (int i = 0; i <= frames; i++) {
        sco_gpu_set_measuring(shot->gpu, i == frames || shot->settings->trace);
        if (!draw_and_wait(shot, error))
            return false;
    }
    return true;
}

static void print_times(const char *name, const sco_times *times)
{
    printf("%-8s %9.3f %9.3f %9.3f %9.3f %9.3f\n", name, times->min, times->median, times->mean,
           times->p99, times->max);
}

static void print_pass(void *user, const sco_pass_stats *pass)
{
    (void)user;
    printf("%-28s %9.3f %9llu\n", pass->label, pass->gpu_ms,
           (unsigned long long)pass->draws + pass->dispatches);
}

static void print_table(const cli_shot *shot, const sco_stats *stats)
{
    const cli_settings *settings = shot->settings;
    printf("%d frames of %ux%u on %s, bound by the %s\n\n", settings->frames, settings->size.width,
           settings->size.height, sco_gpu_info(shot->gpu)->name, figures_bottleneck(stats));
    printf("%-8s %9s %9s %9s %9s %9s\n", "ms", "min", "median", "mean", "p99", "max");
    print_times("frame", &stats->frame);
    print_times("cpu", &stats->cpu);
    printf("\n%-28s %9s %9s\n", "pass", "gpu ms", "calls");
    sco_gpu_pass_stats(shot->gpu, print_pass, NULL);
    printf("\n%.1f MB of device memory, of a budget of %.0f MB\n", (double)stats->memory_used / 1e6,
           (double)stats->memory_budget / 1e6);
}

static json_t *bench_json(const cli_shot *shot)
{
    json_t *document = figures_json(shot->gpu);
    json_t *frame = json_object_get(json_object_get(document, "frame_ms"), "median");
    json_t *cpu = json_object_get(json_object_get(document, "cpu_ms"), "median");
    if (json_object_set(document, "median_frame_ms", frame) == 0 &&
        json_object_set(document, "median_cpu_ms", cpu) == 0 &&
        json_object_set_new(document, "frames", json_integer(shot->settings->frames)) == 0)
        return document;
    json_decref(document);
    return NULL;
}

static exit_status show_results(const cli_shot *shot)
{
    const cli_settings *settings = shot->settings;
    exit_status status =
        settings->stats ? json_save(bench_json(shot), settings->stats) : STATUS_DONE;
    if (status != STATUS_DONE)
        return status;
    if (settings->json)
        return json_print(bench_json(shot));
    sco_stats stats = figures_read(shot->gpu);
    print_table(shot, &stats);
    return STATUS_DONE;
}

exit_status run_bench(const cli_settings *settings, sco_host *host)
{
    cli_shot shot;
    sco_error error;
    exit_status status = shot_open(&shot, settings, host, false);
    if (status == STATUS_DONE)
        status = run_frames(&shot, &error) ? show_results(&shot) : report_device_error(&error);
    shot_close(&shot);
    return status;
}

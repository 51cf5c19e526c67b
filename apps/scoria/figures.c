#include "figures.h"

#include <math.h>

#include "options.h"

sco_stats figures_read(sco_gpu *gpu)
{
    sco_stats stats = {.struct_size = sizeof stats};
    sco_gpu_stats(gpu, &stats, NULL);
    return stats;
}

const char *figures_bottleneck(const sco_stats *stats)
{
    static const char *const names[] = {"unknown", "cpu", "gpu", "display"};
    return names[stats->bottleneck];
}

static json_t *count(uint64_t value)
{
    return json_integer((json_int_t)value);
}

/* To the nanosecond; the digits after that are only those of a float. */
static json_t *milliseconds(double value)
{
    return json_real(round(value * 1e6) / 1e6);
}

static json_t *times_json(const sco_times *times)
{
    const json_member members[] = {
        {"min", milliseconds(times->min)},       {"mean", milliseconds(times->mean)},
        {"median", milliseconds(times->median)}, {"p99", milliseconds(times->p99)},
        {"max", milliseconds(times->max)},
    };
    return json_gather(members, COUNT_OF(members));
}

static void add_pass(void *list, const sco_pass_stats *pass)
{
    const json_member members[] = {
        {"label", json_text(pass->label)},         {"async", json_boolean(pass->async)},
        {"gpu_ms", milliseconds(pass->gpu_ms)},    {"draws", count(pass->draws)},
        {"dispatches", count(pass->dispatches)},   {"vertices", count(pass->vertices)},
        {"primitives", count(pass->primitives)},   {"fragments", count(pass->fragments)},
        {"invocations", count(pass->invocations)},
    };
    json_push(list, json_gather(members, COUNT_OF(members)));
}

static void add_shader_stat(void *list, const sco_shader_stat *stat)
{
    const json_member members[] = {
        {"pipeline", json_text(stat->pipeline)},
        {"shader", json_text(stat->shader)},
        {"name", json_text(stat->name)},
        {"value", json_real(isfinite(stat->value) ? stat->value : 0)},
    };
    json_push(list, json_gather(members, COUNT_OF(members)));
}

json_t *figures_json(sco_gpu *gpu)
{
    sco_stats stats = figures_read(gpu);
    json_t *passes = json_array();
    json_t *shaders = json_array();
    sco_gpu_pass_stats(gpu, add_pass, &passes);
    sco_gpu_shader_stats(gpu, add_shader_stat, &shaders);
    const json_member memory[] = {
        {"used", count(stats.memory_used)},
        {"reserved", count(stats.memory_reserved)},
        {"budget", count(stats.memory_budget)},
        {"frame_images", count(stats.frame_image_bytes)},
        {"frame_images_apart", count(stats.frame_image_bytes_apart)},
    };
    const json_member members[] = {
        {"device", json_text(sco_gpu_info(gpu)->name)},
        {"frames", count(stats.frames)},
        {"frame_ms", times_json(&stats.frame)},
        {"cpu_ms", times_json(&stats.cpu)},
        {"gpu_ms", times_json(&stats.gpu)},
        {"bound_by", json_string(figures_bottleneck(&stats))},
        {"draws", count(stats.draws)},
        {"dispatches", count(stats.dispatches)},
        {"barriers", count(stats.barriers)},
        {"dropped_passes", count(stats.dropped_passes)},
        {"bytes_read", count(stats.bytes_read)},
        {"bytes_written", count(stats.bytes_written)},
        {"pipelines", count(stats.pipelines_compiled)},
        {"memory", json_gather(memory, COUNT_OF(memory))},
        {"passes", passes},
        {"shaders", shaders},
    };
    return json_gather(members, COUNT_OF(members));
}

exit_status figures_save(sco_gpu *gpu, const char *path)
{
    return path ? json_save(figures_json(gpu), path) : STATUS_DONE;
}

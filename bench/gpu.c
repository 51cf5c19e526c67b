/* The GPU layer against hand-written Vulkan, and against itself. See docs/performance.md. */
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

#include <scoria/stats.h>

#include "bench.h"
#include "draw.frag.h"
#include "draw.vert.h"
#include "effect.frag.h"
#include "effect.vert.h"
#include "raw_loop.h"

enum {
    WARM_UPS = 5,
    ROUNDS = 15,
    EFFECTS = 10,
};

static atomic_long allocations;

static void *count_allocations(void *user, void *memory, size_t size)
{
    (void)user;
    if (!size) {
        free(memory);
        return NULL;
    }
    allocations++;
    return realloc(memory, size);
}

typedef struct drawing {
    sco_gpu *gpu;
    sco_pipeline pipeline;
    sco_buffer buffer;
    sco_image target;
    bool rebinds;
    uint32_t threads;
} drawing;

static void record_draws(sco_commands *commands, void *user)
{
    const drawing *work = user;
    uint32_t first = DRAWS / work->threads * sco_slice_index(commands);
    uint32_t end = first + DRAWS / work->threads;
    sco_set_pipeline(commands, work->pipeline);
    sco_bind_indices(commands, (sco_range){work->buffer}, 2);
    for (uint32_t i = first; i < end; i++) {
        if (work->rebinds || i == first) {
            sco_range object = {work->buffer, (uint64_t)(i % OBJECTS) * OBJECT_STRIDE};
            sco_bind_buffer(commands, 0, object);
            sco_bind_vertices(commands, 0, object);
        }
        const float place[4] = {(float)i / DRAWS};
        sco_push(commands, place, sizeof place);
        sco_draw_indexed(commands, 3, 1, 0, 0, 0);
    }
}

/* As raw_loop_run. Beginning the frame, which resets its pools, is left out as it is there. */
static double run_ours(drawing *work, uint32_t threads)
{
    work->threads = threads;
    sco_frame *frame = sco_frame_begin(work->gpu);
    uint64_t start = sco_now();
    sco_frame_add_pass(frame, SCO_PASS_DESC(.colors = {{work->target}}, .record = record_draws,
                                            .user = work, .slices = threads > 1 ? threads : 0));
    MUST(sco_frame_submit(frame, &error));
    double taken = milliseconds_since(start);
    MUST(sco_gpu_wait(work->gpu, sco_gpu_ticket(work->gpu), &error));
    return taken;
}

static void compare_recording(drawing *work, raw_loop *raw, const char *name)
{
    /* Each runs its rounds together. The software drivers take every command from the heap, so
     * turns would have each inherit the other's free lists. */
    double times[3][ROUNDS];
    for (int way = 0; way < 3; way++) {
        for (int round = -WARM_UPS; round < ROUNDS; round++)
            times[way][round < 0 ? 0 : round] =
                way ? run_ours(work, way) : raw_loop_run(raw, work->rebinds);
    }
    double by_hand = median(times[0], ROUNDS);
    double one = median(times[1], ROUNDS);
    double two = median(times[2], ROUNDS);
    printf("%d draws, each with %s\n", DRAWS, name);
    printf("  hand-written Vulkan  %7.2f ms\n", by_hand);
    printf("  Scoria               %7.2f ms  %.2f times the hand-written cost\n", one,
           one / by_hand);
    printf("  Scoria, two threads  %7.2f ms  %.2f times as fast as one\n", two, one / two);
}

static void bench_recording(sco_gpu *gpu)
{
    static const char zeros[OBJECTS * OBJECT_STRIDE];
    const sco_spirv vertex = SCO_SPIRV(draw_vert);
    const sco_spirv fragment = SCO_SPIRV(draw_frag);
    drawing work = {
        gpu,
        sco_pipeline_create(gpu,
                            SCO_PIPELINE_DESC(.vertex = vertex, .fragment = fragment,
                                              .attributes = {{SCO_FORMAT_RG32F}}),
                            &error),
        sco_buffer_create(gpu, SCO_BUFFER_DESC(.size = sizeof zeros, .data = zeros), &error),
        sco_image_create(
            gpu,
            SCO_IMAGE_DESC(.width = TARGET_SIDE, .height = TARGET_SIDE, .format = SCO_FORMAT_RGBA8),
            &error),
    };
    MUST(work.pipeline.id && work.buffer.id && work.target.id);
    raw_loop *raw = raw_loop_create(gpu, vertex, fragment);
    compare_recording(&work, raw, "its own push constants");
    work.rebinds = true;
    compare_recording(&work, raw, "its own push constants, uniform range and vertex range");
    raw_loop_destroy(raw);
}

typedef struct effect {
    sco_pipeline pipeline;
    sco_image source;
} effect;

static void record_effect(sco_commands *commands, void *user)
{
    const effect *step = user;
    sco_set_pipeline(commands, step->pipeline);
    sco_bind_image(commands, 0, step->source, (sco_sampler){0});
    sco_draw(commands, 3, 1, 0, 0);
}

/* From a photograph to a picture, through the frame's own images. */
static void run_effects(sco_gpu *gpu, effect step, sco_image picture, const sco_image_desc *between)
{
    sco_frame *frame = sco_frame_begin(gpu);
    for (int i = 0; i < EFFECTS; i++) {
        sco_image target = i == EFFECTS - 1 ? picture : sco_frame_image(frame, between);
        sco_frame_add_pass(frame, SCO_PASS_DESC(.colors = {{target, SCO_LOAD_DISCARD}},
                                                .reads = {step.source}, .record = record_effect,
                                                .user = &step, .user_size = sizeof step));
        step.source = target;
    }
    MUST(sco_frame_submit(frame, &error));
}

static void bench_effects(sco_gpu *gpu)
{
    const sco_image_desc *desc =
        SCO_IMAGE_DESC(.width = 640, .height = 360, .format = SCO_FORMAT_RGBA16F);
    effect first = {sco_pipeline_create(gpu,
                                        SCO_PIPELINE_DESC(.vertex = SCO_SPIRV(effect_vert),
                                                          .fragment = SCO_SPIRV(effect_frag)),
                                        &error),
                    sco_image_create(gpu, desc, &error)};
    sco_image picture = sco_image_create(gpu, desc, &error);
    MUST(first.pipeline.id && first.source.id && picture.id);
    long before = 0;
    for (int round = -WARM_UPS; round < ROUNDS; round++) {
        before = round == 0 ? allocations : before;
        run_effects(gpu, first, picture, desc);
    }
    long made = allocations - before;

    sco_stats stats = {.struct_size = sizeof stats};
    MUST(sco_gpu_stats(gpu, &stats, &error));
    double shared = (double)stats.frame_image_bytes / 1e6;
    double apart = (double)stats.frame_image_bytes_apart / 1e6;
    printf("A chain of %u effects at %ux%u\n", stats.passes, desc->width, desc->height);
    printf("  images between them  %7.2f MB, against %.2f apart: %.0f%% saved\n", shared, apart,
           100 * (1 - shared / apart));
    printf("  heap allocations in %d steady frames: %ld\n", ROUNDS, made);
}

int main(void)
{
    sco_host *host = sco_host_create(SCO_HOST_DESC(.reallocate = count_allocations), &error);
    MUST(host);
    sco_gpu *gpu =
        sco_gpu_create(SCO_GPU_DESC(.host = host, .profile = SCO_PROFILE_OFFSCREEN), &error);
    MUST(gpu);
    printf("%s\n", sco_gpu_info(gpu)->name);
    bench_recording(gpu);
    bench_effects(gpu);
    sco_gpu_destroy(gpu);
    sco_host_destroy(host);
    return 0;
}

#include "gpu/frame.h"

#include "base/desc.h"
#include "gpu/compiler.h"
#include "gpu/dmabuf.h"
#include "gpu/meter.h"
#include "gpu/table.h"
#include "gpu/transfers.h"
#include "gpu/transient.h"
#include "gpu/window.h"

sco_frame *sco_frame_create(sco_gpu *gpu)
{
    sco_frame *frame = SCO_NEW(gpu->host, sco_frame);
    if (!frame)
        return NULL;
    frame->gpu = gpu;
    frame->arena.host = gpu->host;
    frame->graph.host = gpu->host;
    frame->graph.may_alias = sco_gpu_has(gpu, SCO_FEATURE_ALIASING);
    frame->graph.may_split = sco_gpu_has(gpu, SCO_FEATURE_SPLIT_BARRIERS);
    frame->slot = &frame->slots[0];
    pthread_mutex_init(&frame->lock, NULL);
    return frame;
}

void sco_frame_drop(sco_frame *frame)
{
    for (size_t i = 0; i < SCO_FRAMES_IN_FLIGHT; i++)
        sco_slot_finish(frame->gpu, &frame->slots[i]);
    sco_transients_destroy(frame);
    frame->transients = NULL;
}

void sco_frame_destroy(sco_frame *frame)
{
    if (!frame)
        return;
    sco_host *host = frame->gpu->host;
    sco_frame_close(frame, NULL);
    sco_queries_collect(frame); /* for the trace */
    sco_frame_drop(frame);
    sco_array_free(host, &frame->images);
    sco_array_free(host, &frame->sync.waits);
    sco_array_free(host, &frame->image_barriers);
    sco_array_free(host, &frame->buffer_barriers);
    sco_map_finish(host, &frame->uses);
    sco_graph_finish(&frame->graph);
    sco_arena_finish(&frame->arena);
    pthread_mutex_destroy(&frame->lock);
    sco_free(host, frame);
}

bool sco_frame_open(sco_frame *frame)
{
    frame->is_open = true;
    frame->is_interactive = false;
    frame->stand_ins = 0;
    frame->draws = frame->dispatches = 0;
    for (size_t i = 0; i < SCO_FRAMES_IN_FLIGHT; i++) {
        if (frame->slots[i].ticket < frame->slot->ticket)
            frame->slot = &frame->slots[i];
    }
    sco_error error;
    bool is_free =
        sco_loss_check(frame->gpu, &error) && sco_gpu_wait(frame->gpu, frame->slot->ticket, &error);
    frame->began = sco_now();
    frame->waits_before = sco_timeline_waits(&frame->gpu->timeline);
    sco_queries_collect(frame);
    frame->has_slot = is_free && sco_slot_reset(frame->gpu, frame->slot, &error);
    if (!frame->has_slot)
        sco_frame_fail(frame, &error);
    return frame->has_slot;
}

bool sco_frame_close(sco_frame *frame, sco_error *error)
{
    SCO_EACH (resource, &frame->graph.resources)
        ((sco_resource *)resource->user)->graph_index = SCO_NONE;
    SCO_EACH (image, &frame->images)
        sco_view_remove(frame->gpu, *image);
    frame->images.count = 0;
    sco_sync_reset(&frame->sync);
    sco_graph_reset(&frame->graph);
    sco_map_clear(&frame->uses);
    sco_arena_reset(&frame->arena);
    frame->first_pass = frame->last_pass = NULL;
    frame->dump_path = NULL;
    frame->number += frame->is_open;
    frame->failures += frame->is_open && frame->error.code != SCO_OK;
    frame->is_open = frame->has_slot = false;

    bool succeeded = frame->error.code == SCO_OK;
    if (!succeeded && error)
        *error = frame->error;
    frame->error.code = SCO_OK;
    return succeeded;
}

void sco_frame_fail(sco_frame *frame, const sco_error *error)
{
    pthread_mutex_lock(&frame->lock);
    if (frame->error.code == SCO_OK)
        frame->error = *error;
    pthread_mutex_unlock(&frame->lock);
}

bool sco_frame_fail_memory(sco_frame *frame)
{
    sco_error error;
    sco_fail_memory(&error);
    sco_frame_fail(frame, &error);
    return false;
}

bool sco_frame_check(sco_frame *frame, VkResult result, const char *action)
{
    if (result == VK_SUCCESS)
        return true;
    sco_error error;
    sco_vk_explain(result, action, &error);
    sco_frame_fail(frame, &error);
    return false;
}

void sco_pass_fail(const sco_pass *pass, sco_error *error)
{
    sco_error_prefix(error, "pass \"%s\"", pass->label);
    sco_frame_fail(pass->frame, error);
}

void *sco_frame_alloc(sco_frame *frame, size_t count, size_t size)
{
    void *memory = sco_arena_alloc(&frame->arena, count, size);
    if (!memory)
        sco_frame_fail_memory(frame);
    return memory;
}

bool sco_frame_check_open(sco_frame *frame, const char *function)
{
    sco_error error;
    if (!frame->is_open)
        sco_error_set(&error, SCO_ERROR_USAGE, "%s was given a frame that had been submitted",
                      function);
    else if (sco_gpu_check_not_recording(frame->gpu, function, &error))
        return true;
    sco_frame_fail(frame, &error);
    return false;
}

sco_gpu *sco_frame_gpu(const sco_frame *frame)
{
    return frame->gpu;
}

uint64_t sco_gpu_frame_number(const sco_gpu *gpu)
{
    return gpu->frame->number;
}

uint64_t sco_gpu_failed_frames(const sco_gpu *gpu)
{
    return gpu->frame->failures;
}

sco_frame *sco_frame_begin(sco_gpu *gpu)
{
    sco_frame *frame = gpu->frame;
    if (frame->is_open) {
        sco_frame_fail(frame, &(sco_error){SCO_ERROR_USAGE,
                                           "a frame was begun before the last one was submitted"});
        return frame;
    }
    sco_frame_open(frame);
    sco_garbage_collect(gpu);
    return frame;
}

void sco_pass_declare(sco_pass *pass, sco_declaration declaration)
{
    if (!pass || !declaration.id || !sco_frame_check_open(pass->frame, "a pass's declaration"))
        return;
    sco_declaration *kept = sco_frame_alloc(pass->frame, 1, sizeof *kept);
    if (!kept) {
        pass->is_refused = true;
        return;
    }
    *kept = declaration;
    kept->next = pass->declarations;
    pass->declarations = kept;
}

void sco_pass_read(sco_pass *pass, sco_image image)
{
    sco_pass_declare(pass, (sco_declaration){.id = image.id, .is_image = true});
}

void sco_pass_write(sco_pass *pass, sco_image image)
{
    sco_pass_declare(pass, (sco_declaration){.id = image.id, .is_image = true, .writes = true});
}

void sco_pass_read_buffer(sco_pass *pass, sco_buffer buffer)
{
    sco_pass_declare(pass, (sco_declaration){.id = buffer.id});
}

void sco_pass_write_buffer(sco_pass *pass, sco_buffer buffer)
{
    sco_pass_declare(pass, (sco_declaration){.id = buffer.id, .writes = true});
}

void sco_pass_append(sco_pass *pass, void (*record)(sco_commands *commands, void *user), void *user,
                     size_t user_size)
{
    if (!pass || !record || !sco_frame_check_open(pass->frame, __func__))
        return;
    sco_arena *arena = &pass->frame->arena;
    sco_callback callback = {NULL, record,
                             user && user_size ? sco_arena_copy(arena, user, user_size) : user};
    sco_callback **end = &pass->callbacks;
    while (*end)
        end = &(*end)->next;
    *end = !user || callback.user ? sco_arena_copy(arena, &callback, sizeof callback) : NULL;
    if (!*end) {
        pass->is_refused = true;
        sco_frame_fail_memory(pass->frame);
    }
}

sco_image sco_pass_target(const sco_pass *pass, uint32_t index)
{
    bool has_it = pass && pass->targets && index < SCO_MAX_COLOR_TARGETS;
    return has_it ? pass->targets->colors[index].image : (sco_image){0};
}

static bool has_targets(const sco_pass_desc *desc)
{
    uint64_t any = desc->depth.image.id;
    for (size_t i = 0; i < SCO_MAX_COLOR_TARGETS; i++)
        any |= desc->colors[i].image.id;
    return any != 0;
}

/* NULL when memory is short. */
static sco_pass *copy_pass(sco_frame *frame, const sco_pass_desc *desc)
{
    bool draws = has_targets(desc);
    sco_arena *arena = &frame->arena;
    sco_pass pass = {
        .frame = frame,
        .index = frame->last_pass ? frame->last_pass->index + 1 : 0,
        .label = sco_arena_strdup(arena, SCO_OR(desc->label, "unnamed")),
        .type = draws ? SCO_PASS_DRAW : SCO_PASS_COMPUTE,
        .slices = desc->record ? desc->slices : 0,
        .async = desc->async,
        .keep = desc->keep,
        .targets = draws ? sco_arena_alloc(arena, 1, sizeof *pass.targets) : NULL,
    };
    if (!pass.label || (draws && !pass.targets))
        return NULL;
    if (desc->copy)
        pass.type = SCO_PASS_COPY;
    if (draws) {
        for (size_t i = 0; i < SCO_MAX_COLOR_TARGETS; i++)
            pass.targets->colors[i] = desc->colors[i];
        pass.targets->depth = desc->depth;
        pass.targets->area = desc->area;
    }
    return sco_arena_copy(arena, &pass, sizeof pass);
}

sco_pass *sco_frame_add_pass(sco_frame *frame, const sco_pass_desc *given)
{
    sco_pass_desc desc;
    sco_error error;
    if (!sco_frame_check_open(frame, __func__))
        return NULL;
    if (!sco_desc_read(&desc, given, &error)) {
        sco_frame_fail(frame, &error);
        return NULL;
    }
    sco_pass *pass = copy_pass(frame, &desc);
    if (!pass) {
        sco_frame_fail_memory(frame);
        return NULL;
    }
    *(frame->last_pass ? &frame->last_pass->next : &frame->first_pass) = pass;
    frame->last_pass = pass;
    sco_pass_append(pass, desc.record, desc.user, desc.user_size);
    for (size_t i = 0; i < SCO_PASS_LIST_SIZE; i++) {
        sco_pass_read(pass, desc.reads[i]);
        sco_pass_write(pass, desc.writes[i]);
        sco_pass_read_buffer(pass, desc.read_buffers[i]);
        sco_pass_write_buffer(pass, desc.write_buffers[i]);
    }
    return pass;
}

void sco_frame_dump(sco_frame *frame, const char *path)
{
    if (!sco_frame_check_open(frame, __func__))
        return;
    frame->dump_path = sco_arena_strdup(&frame->arena, path);
    if (!frame->dump_path)
        sco_frame_fail_memory(frame);
}

static bool run(sco_frame *frame)
{
    sco_error error;
    if (!sco_transfers_flush(frame->gpu, &error)) {
        sco_frame_fail(frame, &error);
        return false;
    }
    sco_dmabuf_convert_videos(frame);
    for (sco_pass *pass = frame->first_pass; pass; pass = pass->next)
        sco_pass_resolve(pass);
    sco_table_update(frame);
    return sco_frame_execute(frame);
}

bool sco_frame_submit(sco_frame *frame, sco_error *error)
{
    sco_gpu *gpu = frame->gpu;
    if (!sco_gpu_check_not_recording(gpu, __func__, error))
        return false;
    uint64_t start = sco_now();
    bool was_submitted = sco_frame_check_open(frame, __func__) && frame->has_slot && run(frame);
    sco_windows_present(frame, was_submitted);
    if (was_submitted)
        sco_meter_add_frame(frame);
    bool succeeded = sco_frame_close(frame, error);
    sco_garbage_collect(gpu);
    if (!succeeded && !gpu->loss.is_lost)
        sco_variants_retry(gpu);
    sco_trace_span(gpu->host, "submit the frame", start);
    return succeeded;
}

#include "gpu/sync.h"

#include "gpu/dmabuf.h"
#include "gpu/frame.h"
#include "gpu/kernel.h"
#include "gpu/video.h"

/* How long a frame holds up its caller for others' work. Then it runs without, and fails. */
enum {
    PATIENCE_SECONDS = 2
};

/* Takes the fd, even on failure. */
static bool add_wait(sco_frame *frame, int fd)
{
    if (sco_array_push(frame->gpu->host, &frame->sync.waits, fd))
        return true;
    sco_fd_close(&fd);
    return sco_frame_fail_memory(frame);
}

void sco_frame_wait_sync_file(sco_frame *frame, int fd)
{
    if (!sco_frame_check_open(frame, __func__) || fd == -1)
        return;
    sco_error error;
    int copy = sco_sync_file_check(fd, &error) ? sco_fd_copy(fd, &error) : -1;
    if (copy >= 0)
        add_wait(frame, copy);
    else
        sco_frame_fail(frame, &error);
}

void sco_frame_signal_sync_file(sco_frame *frame, int *fd)
{
    *fd = -1;
    if (!sco_frame_check_open(frame, __func__))
        return;
    if (frame->sync.result)
        sco_frame_fail(frame, &(sco_error){SCO_ERROR_USAGE, "a frame gives only one sync file"});
    else
        frame->sync.result = fd;
}

void sco_frame_skip_implicit_sync(sco_frame *frame, sco_image image)
{
    if (!sco_frame_check_open(frame, __func__))
        return;
    sco_error error;
    const sco_view *view = sco_view_get(frame->gpu, image, &error);
    if (!view) {
        sco_frame_fail(frame, &error);
        return;
    }
    const sco_video *video = view->storage->source;
    for (size_t i = 0; i < (video ? 2 : 1); i++) {
        const sco_view *part = video ? sco_view_get(frame->gpu, video->planes[i], NULL) : view;
        if (part->storage->foreign)
            part->storage->foreign->explicit_frame = frame->number + 1;
    }
}

/* NULL unless the frame uses the resource, and is part of its implicit sync. */
static const sco_foreign *implicit_buffer(const sco_frame *frame, const sco_graph_resource *entry)
{
    const sco_foreign *foreign = ((const sco_resource *)entry->user)->foreign;
    if (!foreign || entry->first_pass == SCO_NONE)
        return NULL;
    return frame->is_transfers || foreign->explicit_frame != frame->number + 1 ? foreign : NULL;
}

static void wait_here(sco_frame *frame, int fd, bool to_write, uint64_t deadline,
                      const sco_resource *image)
{
    uint64_t start = sco_now();
    bool has_come = sco_fences_await(fd, to_write, deadline);
    sco_trace_span(frame->gpu->host, "wait for a fence", start);
    if (has_come)
        return;
    sco_error error;
    sco_error_set(&error, SCO_ERROR_TIMEOUT, "%s did not signal within %d seconds",
                  image ? "its fences" : "a sync file", PATIENCE_SECONDS);
    if (image)
        sco_resource_blame(image, &error);
    sco_frame_fail(frame, &error);
}

static bool gather_fences(sco_frame *frame, const sco_graph_resource *entry, uint64_t deadline)
{
    const sco_foreign *foreign = implicit_buffer(frame, entry);
    bool writes = entry->accesses & SCO_ACCESS_WRITES;
    if (!foreign)
        return true;
    frame->sync.is_awaited = true;
    /* Most buffers are ready long before, and then cost one system call. */
    if (sco_fences_await(foreign->fd, writes, 0))
        return true;
    int fd = sco_dmabuf_get_fences(foreign->fd, writes);
    if (fd >= 0)
        return add_wait(frame, fd);
    wait_here(frame, foreign->fd, writes, deadline, entry->user);
    return true;
}

static VkSemaphore create_semaphore(sco_gpu *gpu, const void *sharing)
{
    VkSemaphoreCreateInfo info = {VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO, sharing};
    VkSemaphore semaphore;
    VkResult result = gpu->vk.vkCreateSemaphore(gpu->device, &info, NULL, &semaphore);
    return result == VK_SUCCESS ? semaphore : VK_NULL_HANDLE;
}

/* Puts a sync file into one of the slot's semaphores. NULL, with the fd still ours, on failure. */
static VkSemaphore import_wait(sco_frame *frame, size_t index, int *fd)
{
    sco_gpu *gpu = frame->gpu;
    sco_slot_sync *kept = &frame->slot->sync;
    if (!sco_gpu_has(gpu, SCO_FEATURE_SYNC_FILES) ||
        (index == kept->waits.count && !sco_array_push(gpu->host, &kept->waits, VK_NULL_HANDLE)))
        return VK_NULL_HANDLE;
    VkSemaphore *semaphore = &kept->waits.items[index];
    if (!*semaphore)
        *semaphore = create_semaphore(gpu, NULL);
    VkImportSemaphoreFdInfoKHR info = {
        VK_STRUCTURE_TYPE_IMPORT_SEMAPHORE_FD_INFO_KHR,
        .semaphore = *semaphore,
        .flags = VK_SEMAPHORE_IMPORT_TEMPORARY_BIT,
        .handleType = VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_SYNC_FD_BIT,
        .fd = *fd,
    };
    if (!*semaphore || gpu->vk.vkImportSemaphoreFdKHR(gpu->device, &info) != VK_SUCCESS)
        return VK_NULL_HANDLE;
    *fd = -1;
    return *semaphore;
}

static VkSemaphoreSubmitInfo whole_batch(VkSemaphore semaphore)
{
    return (VkSemaphoreSubmitInfo){VK_STRUCTURE_TYPE_SEMAPHORE_SUBMIT_INFO, .semaphore = semaphore,
                                   .stageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT};
}

/* Makes a batch's list anew, with room for more. NULL when memory is short. */
static VkSemaphoreSubmitInfo *extend(sco_frame *frame, const VkSemaphoreSubmitInfo **list,
                                     uint32_t count, size_t more)
{
    VkSemaphoreSubmitInfo *longer = sco_frame_alloc(frame, count + more, sizeof *longer);
    for (uint32_t i = 0; longer && i < count; i++)
        longer[i] = (*list)[i];
    *list = longer;
    return longer;
}

static bool link_waits(sco_frame *frame, VkSubmitInfo2 *first, uint64_t deadline)
{
    if (!frame->sync.waits.count)
        return true;
    VkSemaphoreSubmitInfo *waits = extend(frame, &first->pWaitSemaphoreInfos,
                                          first->waitSemaphoreInfoCount, frame->sync.waits.count);
    if (!waits)
        return false;
    size_t imported = 0;
    SCO_EACH (fd, &frame->sync.waits) {
        VkSemaphore semaphore = import_wait(frame, imported, fd);
        if (!semaphore) {
            wait_here(frame, *fd, false, deadline, NULL);
            continue;
        }
        imported++;
        waits[first->waitSemaphoreInfoCount++] = whole_batch(semaphore);
    }
    return true;
}

static bool link_end(sco_frame *frame, VkSubmitInfo2 *last)
{
    if (!frame->sync.is_awaited || !sco_gpu_has(frame->gpu, SCO_FEATURE_SYNC_FILES))
        return true;
    VkExportSemaphoreCreateInfo sharing = {VK_STRUCTURE_TYPE_EXPORT_SEMAPHORE_CREATE_INFO,
                                           .handleTypes =
                                               VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_SYNC_FD_BIT};
    VkSemaphore *end = &frame->slot->sync.end;
    if (!*end)
        *end = create_semaphore(frame->gpu, &sharing);
    if (!*end)
        return true;
    VkSemaphoreSubmitInfo *signals =
        extend(frame, &last->pSignalSemaphoreInfos, last->signalSemaphoreInfoCount, 1);
    if (signals)
        signals[last->signalSemaphoreInfoCount++] = whole_batch(*end);
    return signals;
}

bool sco_sync_link(sco_frame *frame, VkSubmitInfo2 *first, VkSubmitInfo2 *last)
{
    sco_slot_sync *kept = &frame->slot->sync;
    if (kept->is_end_spent) {
        frame->gpu->vk.vkDestroySemaphore(frame->gpu->device, kept->end, NULL);
        kept->end = VK_NULL_HANDLE;
        kept->is_end_spent = false;
    }
    uint64_t deadline = sco_now() + PATIENCE_SECONDS * UINT64_C(1000000000);
    frame->sync.is_awaited = frame->sync.result;
    SCO_EACH (entry, &frame->graph.resources) {
        if (!gather_fences(frame, entry, deadline))
            return false;
    }
    return link_waits(frame, first, deadline) && link_end(frame, last);
}

/* A driver may give -1 for a frame that has ended. */
static bool export_end(sco_frame *frame, int *fd)
{
    sco_slot_sync *kept = &frame->slot->sync;
    if (!kept->end)
        return false;
    VkSemaphoreGetFdInfoKHR info = {VK_STRUCTURE_TYPE_SEMAPHORE_GET_FD_INFO_KHR,
                                    .semaphore = kept->end,
                                    .handleType = VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_SYNC_FD_BIT};
    int made = -1;
    kept->is_end_spent =
        frame->gpu->vk.vkGetSemaphoreFdKHR(frame->gpu->device, &info, &made) != VK_SUCCESS;
    *fd = kept->is_end_spent ? -1 : made;
    if (*fd >= 0)
        sco_fd_close_on_exec(*fd);
    return !kept->is_end_spent;
}

static bool add_fences(const sco_frame *frame, int fd)
{
    SCO_EACH (entry, &frame->graph.resources) {
        const sco_foreign *foreign = implicit_buffer(frame, entry);
        if (foreign && !sco_dmabuf_add_fence(foreign->fd, fd, entry->accesses & SCO_ACCESS_WRITES))
            return false;
    }
    return true;
}

void sco_sync_publish(sco_frame *frame)
{
    if (!frame->sync.is_awaited)
        return;
    int fd = -1;
    bool is_told = export_end(frame, &fd) && (fd < 0 || add_fences(frame, fd));
    sco_error error;
    if (!is_told && !sco_gpu_wait(frame->gpu, frame->ticket, &error))
        sco_frame_fail(frame, &error);
    if (frame->sync.result)
        *frame->sync.result = fd;
    else
        sco_fd_close(&fd);
}

void sco_sync_reset(sco_frame_sync *sync)
{
    SCO_EACH (fd, &sync->waits)
        sco_fd_close(fd);
    sync->waits.count = 0;
    sync->result = NULL;
    sync->is_awaited = false;
}

void sco_slot_sync_finish(sco_gpu *gpu, sco_slot_sync *sync)
{
    SCO_EACH (semaphore, &sync->waits)
        gpu->vk.vkDestroySemaphore(gpu->device, *semaphore, NULL);
    sco_array_free(gpu->host, &sync->waits);
    gpu->vk.vkDestroySemaphore(gpu->device, sync->end, NULL);
}

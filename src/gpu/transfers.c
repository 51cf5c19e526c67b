/* Transfers that do not conflict make one *wave*, which becomes one copy pass. So a thousand
 * textures and their mips take a dozen batches of barriers, not thousands. */
#include "gpu/transfers.h"

#include <string.h>

#include "gpu/commands.h"
#include "gpu/staging.h"

typedef enum transfer_kind {
    TRANSFER_PREPARE,
    TRANSFER_BYTES,
    TRANSFER_TO_IMAGE,
    TRANSFER_FROM_IMAGE,
    TRANSFER_MIP,
    TRANSFER_LOWER_MIPS,
} transfer_kind;

typedef struct transfer {
    transfer_kind kind;
    sco_resource *to;
    sco_resource *from;
    VkBufferCopy bytes; /* for an image, the offset on the buffer's side counts */
    sco_region region;
    VkImageAspectFlags plane; /* as in sco_texels */
    uint32_t wave;            /* from 1; 0 is the transfer queue's */
    struct transfer *next_in_wave;
} transfer;

struct sco_transfers {
    sco_frame *frame;
    sco_staging staging;
    SCO_ARRAY(transfer) queued;
    uint64_t batch; /* counts flushes, from 1 */
    uint32_t last_wave;
};

/* Keeps the queue, and the garbage that waits on it, from growing without end. */
enum {
    MOST_QUEUED = 4096,
    MOST_BLOCKED = 64,
};

bool sco_transfers_init(sco_gpu *gpu, sco_error *error)
{
    gpu->transfers = SCO_NEW(gpu->host, struct sco_transfers);
    if (!gpu->transfers)
        return sco_fail_memory(error);
    gpu->transfers->batch = 1;
    gpu->transfers->frame = sco_frame_create(gpu);
    if (!gpu->transfers->frame)
        return sco_fail_memory(error);
    gpu->transfers->frame->is_transfers = true;
    return true;
}

void sco_transfers_finish(sco_gpu *gpu)
{
    struct sco_transfers *transfers = gpu->transfers;
    if (!transfers)
        return;
    gpu->transfers = NULL;
    sco_frame_destroy(transfers->frame);
    sco_staging_finish(gpu, &transfers->staging);
    sco_array_free(gpu->host, &transfers->queued);
    sco_free(gpu->host, transfers);
}

void sco_transfers_drop(sco_gpu *gpu)
{
    struct sco_transfers *transfers = gpu->transfers;
    transfers->queued.count = 0;
    transfers->last_wave = 0;
    transfers->batch++;
    sco_frame_drop(transfers->frame);
    sco_staging_finish(gpu, &transfers->staging);
    transfers->staging = (sco_staging){0};
}

sco_frame *sco_transfers_frame(const sco_gpu *gpu)
{
    return gpu->transfers ? gpu->transfers->frame : NULL;
}

bool sco_transfers_are_queued(const sco_gpu *gpu)
{
    return gpu->transfers && gpu->transfers->queued.count;
}

bool sco_transfers_touch(const sco_gpu *gpu, const sco_resource *resource)
{
    return resource->transfers.batch == gpu->transfers->batch;
}

/* What a transfer touches, as an interval: of bytes, or of rows through slices, levels and planes.
 */
typedef struct extent {
    uint64_t start;
    uint64_t end;
} extent;

static const extent everything = {0, UINT64_MAX};

static extent extent_written(const transfer *item)
{
    if (item->kind == TRANSFER_BYTES)
        return (extent){item->bytes.dstOffset, item->bytes.dstOffset + item->bytes.size};
    if (item->kind != TRANSFER_TO_IMAGE)
        return everything;
    const sco_region *region = &item->region;
    uint64_t row = (uint64_t)item->plane << 48 | (uint64_t)region->mip << 40 |
                   (uint64_t)(region->layer + region->z) << 20;
    return (extent){row + region->y, row + region->y + region->height};
}

static uint32_t earliest_wave(const sco_gpu *gpu, const sco_resource *resource, extent touched)
{
    if (!sco_transfers_touch(gpu, resource))
        return 0;
    const struct sco_resource_transfers *so_far = &resource->transfers;
    return so_far->wave + (touched.start < so_far->end && so_far->start < touched.end);
}

static void join_wave(const sco_gpu *gpu, sco_resource *resource, uint32_t wave, extent touched)
{
    struct sco_resource_transfers *so_far = &resource->transfers;
    if (sco_transfers_touch(gpu, resource) && so_far->wave == wave)
        touched =
            (extent){SCO_MIN(touched.start, so_far->start), SCO_MAX(touched.end, so_far->end)};
    *so_far =
        (struct sco_resource_transfers){gpu->transfers->batch, wave, touched.start, touched.end};
}

/* The first filling of a resource waits for no frame, so it can run beside them. */
static bool suits_transfer_queue(const sco_gpu *gpu, const transfer *item)
{
    const sco_resource *to = item->to;
    return sco_gpu_has(gpu, SCO_FEATURE_TRANSFER_QUEUE) &&
           item->from == gpu->transfers->staging.buffer && !to->last_use &&
           !sco_format_has_depth(to->shape.format);
}

static bool make_room(sco_gpu *gpu, sco_error *error)
{
    struct sco_transfers *transfers = gpu->transfers;
    bool is_due =
        transfers->queued.count >= MOST_QUEUED || sco_staging_is_due(gpu, &transfers->staging);
    if (!sco_loss_check(gpu, error) || (is_due && !sco_transfers_flush(gpu, error)))
        return false;
    return sco_array_reserve(gpu->host, &transfers->queued, transfers->queued.count + 1) ||
           sco_fail_memory(error);
}

/* After make_room. */
static void enqueue(sco_gpu *gpu, transfer item)
{
    struct sco_transfers *transfers = gpu->transfers;
    bool reads_resource = item.kind != TRANSFER_PREPARE && item.from != transfers->staging.buffer;
    extent written = item.kind == TRANSFER_PREPARE ? (extent){0} : extent_written(&item);

    item.wave = earliest_wave(gpu, item.to, written);
    if (reads_resource)
        item.wave = SCO_MAX(item.wave, earliest_wave(gpu, item.from, everything));
    if (item.kind != TRANSFER_PREPARE && !suits_transfer_queue(gpu, &item))
        item.wave = SCO_MAX(item.wave, 1);
    join_wave(gpu, item.to, item.wave, written);
    if (reads_resource)
        join_wave(gpu, item.from, item.wave, everything);

    transfers->last_wave = SCO_MAX(transfers->last_wave, item.wave);
    transfers->queued.items[transfers->queued.count++] = item;
}

static bool queue(sco_gpu *gpu, transfer item, sco_error *error)
{
    if (!make_room(gpu, error))
        return false;
    enqueue(gpu, item);
    return true;
}

/* Packs rows into the staging ring, and queues `item` to copy them on from there. */
static bool stage(sco_gpu *gpu, transfer item, const unsigned char *data, uint64_t row_bytes,
                  uint64_t row_pitch, uint32_t rows, sco_error *error)
{
    if (!make_room(gpu, error))
        return false;
    sco_staging *staging = &gpu->transfers->staging;
    /* Vulkan wants a multiple of both the texel's size and 4; all are divisors of 48. */
    const uint64_t alignment = 48;
    item.bytes.size = row_bytes * rows;
    unsigned char *room =
        sco_staging_take(gpu, staging, item.bytes.size, alignment, &item.bytes.srcOffset, error);
    if (!room)
        return false;
    for (uint32_t row = 0; row < rows; row++)
        memcpy(room + row * row_bytes, data + row * row_pitch, row_bytes);
    item.from = staging->buffer;
    enqueue(gpu, item);
    return sco_memory_flush(gpu, &item.from->memory, item.bytes.srcOffset, item.bytes.size, error);
}

bool sco_transfer_to_buffer(sco_gpu *gpu, sco_resource *buffer, uint64_t offset, const void *data,
                            uint64_t size, sco_error *error)
{
    uint64_t piece = sco_staging_piece(gpu);
    for (uint64_t done = 0; done < size; done += piece) {
        transfer item = {TRANSFER_BYTES, buffer, .bytes.dstOffset = offset + done};
        if (!stage(gpu, item, (const unsigned char *)data + done, SCO_MIN(size - done, piece), 0, 1,
                   error))
            return false;
    }
    return true;
}

bool sco_transfer_to_image(sco_gpu *gpu, sco_resource *image, const sco_texels *texels,
                           const void *data, sco_error *error)
{
    const sco_region *whole = &texels->region;
    uint32_t block = sco_format_info_of(image->shape.format)->block_size;
    uint32_t most_rows = (uint32_t)(sco_staging_piece(gpu) / texels->row_bytes);
    const unsigned char *next = data;

    sco_resource_mark_filled(image);
    for (uint32_t slice = 0; slice < texels->slices; slice++) {
        for (uint32_t row = 0; row < texels->rows; row += most_rows) {
            uint32_t rows = SCO_MIN(most_rows, texels->rows - row);
            transfer item = {TRANSFER_TO_IMAGE, image, .region = *whole, .plane = texels->plane};
            item.region.y += row * block;
            item.region.height = SCO_MIN(rows * block, whole->height - row * block);
            item.region.layer += slice / whole->depth;
            item.region.z += slice % whole->depth;
            item.region.layers = item.region.depth = 1;
            uint64_t first_row = (uint64_t)slice * texels->rows + row;
            if (!stage(gpu, item, next + first_row * texels->row_pitch, texels->row_bytes,
                       texels->row_pitch, rows, error))
                return false;
        }
    }
    return true;
}

bool sco_transfer_between(sco_gpu *gpu, sco_resource *to, sco_resource *from, uint64_t offset,
                          uint64_t size, sco_error *error)
{
    return queue(gpu, (transfer){TRANSFER_BYTES, to, from, {.srcOffset = offset, .size = size}},
                 error);
}

bool sco_transfer_from_image(sco_gpu *gpu, sco_resource *buffer, sco_resource *image,
                             const sco_region *region, sco_error *error)
{
    return queue(gpu, (transfer){TRANSFER_FROM_IMAGE, buffer, image, .region = *region}, error);
}

bool sco_transfer_mip(sco_gpu *gpu, sco_resource *image, uint32_t mip, uint32_t layer,
                      uint32_t layers, sco_error *error)
{
    sco_region region = {.mip = mip, .layer = layer, .layers = layers};
    return queue(gpu, (transfer){TRANSFER_MIP, image, image, .region = region}, error);
}

bool sco_transfer_lower_mips(sco_gpu *gpu, sco_resource *to, sco_resource *from, sco_error *error)
{
    sco_region first = {.mip = from->shape.mips - to->shape.mips};
    return queue(gpu, (transfer){TRANSFER_LOWER_MIPS, to, from, .region = first}, error);
}

bool sco_transfer_prepare(sco_gpu *gpu, sco_resource *image, sco_error *error)
{
    return (image->is_tracked && !image->foreign) ||
           queue(gpu, (transfer){TRANSFER_PREPARE, image}, error);
}

static void record_lower_mips(sco_commands *commands, const transfer *item)
{
    const sco_image_shape *shape = &item->to->shape;
    VkImageAspectFlags aspects = sco_format_info_of(shape->format)->aspects;
    for (uint32_t mip = 0; mip < shape->mips; mip++) {
        VkImageCopy copy = {
            .srcSubresource = {aspects, item->region.mip + mip, 0, shape->layers},
            .dstSubresource = {aspects, mip, 0, shape->layers},
            .extent = {sco_mip_size(shape->width, mip), sco_mip_size(shape->height, mip),
                       sco_mip_size(shape->depth, mip)},
        };
        commands->vk->vkCmdCopyImage(commands->buffer, item->from->image,
                                     VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, item->to->image,
                                     VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &copy);
    }
}

static void record_wave(sco_commands *commands, void *first)
{
    const struct VolkDeviceTable *vk = commands->vk;
    VkCommandBuffer buffer = commands->buffer;
    for (const transfer *item = first; item; item = item->next_in_wave) {
        const sco_region *region = &item->region;
        if (item->kind == TRANSFER_BYTES) {
            vk->vkCmdCopyBuffer(buffer, item->from->buffer, item->to->buffer, 1, &item->bytes);
        } else if (item->kind == TRANSFER_TO_IMAGE) {
            VkBufferImageCopy copy = sco_region_copy(item->to, region, item->bytes.srcOffset);
            if (item->plane)
                copy.imageSubresource.aspectMask = item->plane;
            vk->vkCmdCopyBufferToImage(buffer, item->from->buffer, item->to->image,
                                       VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &copy);
        } else if (item->kind == TRANSFER_FROM_IMAGE) {
            VkBufferImageCopy copy = sco_region_copy(item->from, region, 0);
            vk->vkCmdCopyImageToBuffer(buffer, item->from->image,
                                       VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, item->to->buffer, 1,
                                       &copy);
        } else if (item->kind == TRANSFER_LOWER_MIPS) {
            record_lower_mips(commands, item);
        } else if (item->kind == TRANSFER_MIP) {
            sco_record_mip(commands->gpu, buffer, item->to, region->mip, region->layer,
                           region->layers);
        }
    }
}

static void declare(sco_pass *pass, const transfer *item, const sco_resource *staging)
{
    if (item->kind == TRANSFER_LOWER_MIPS) {
        sco_pass_use(pass, item->to, 0, sco_level_mask(0, item->to->shape.mips));
        sco_pass_use(pass, item->from, sco_level_mask(item->region.mip, item->to->shape.mips), 0);
        return;
    }
    uint32_t level = 1u << item->region.mip;
    if (item->kind == TRANSFER_PREPARE)
        sco_pass_use(pass, item->to, 0, 0);
    else
        sco_pass_use(pass, item->to, 0, item->to->is_image ? level : 1);
    if (item->from && item->from != staging)
        sco_pass_use(pass, item->from, item->kind == TRANSFER_MIP ? level >> 1 : level, 0);
}

static void add_passes(struct sco_transfers *transfers)
{
    transfer **waves = sco_frame_alloc(transfers->frame, transfers->last_wave + 1, sizeof(void *));
    for (size_t i = transfers->queued.count; waves && i-- > 0;) {
        transfer *item = &transfers->queued.items[i];
        item->next_in_wave = waves[item->wave];
        waves[item->wave] = item;
    }
    for (uint32_t wave = 0; waves && wave <= transfers->last_wave; wave++) {
        if (!waves[wave])
            continue;
        sco_pass *pass = sco_frame_add_pass(
            transfers->frame, SCO_PASS_DESC(.label = "transfers", .record = record_wave,
                                            .user = waves[wave], .copy = true, .async = wave == 0));
        for (const transfer *item = waves[wave]; pass && item; item = item->next_in_wave)
            declare(pass, item, transfers->staging.buffer);
    }
}

void sco_transfers_unblock_garbage(sco_gpu *gpu)
{
    /* If it fails they stay queued, and the next frame reports it. */
    if (gpu->garbage.unsealed_count >= MOST_BLOCKED)
        sco_transfers_flush(gpu, NULL);
}

bool sco_transfers_flush(sco_gpu *gpu, sco_error *error)
{
    struct sco_transfers *transfers = gpu->transfers;
    if (!transfers->queued.count)
        return true;
    sco_frame *frame = transfers->frame;
    if (sco_frame_open(frame))
        add_passes(transfers);
    /* What was sent must leave the queue, even if a DMA-BUF's fences came too late for it. */
    bool was_sent = !frame->error.code && sco_frame_execute(frame);
    bool succeeded = sco_frame_close(frame, error);
    if (!was_sent)
        return false;

    sco_staging_mark(gpu, &transfers->staging);
    transfers->queued.count = 0;
    transfers->last_wave = 0;
    transfers->batch++;
    sco_garbage_collect(gpu);
    return succeeded;
}

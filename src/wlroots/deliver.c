#include "wlroots/deliver.h"

#include <scoria/commands.h>

/* A region's rectangles, with those that share rows taken as one: a few long copies beat many
 * short ones. */
typedef struct bands {
    const sco_wlr_buffer *buffer;
    const pixman_box32_t *next;
    const pixman_box32_t *end;
    sco_region region;
    uint64_t row_bytes;
    uint64_t in_buffer; /* the offset of its first pixel */
    uint64_t packed;    /* and that in a readback, which has no gaps to speak of */
} bands;

static bands bands_of(const sco_wlr_buffer *buffer, const pixman_region32_t *drawn)
{
    int count;
    const pixman_box32_t *boxes = pixman_region32_rectangles((pixman_region32_t *)drawn, &count);
    return (bands){buffer, boxes, boxes + count};
}

/* After the last, `packed` is the size of them all. */
static bool next_band(bands *band)
{
    band->packed += sco_align_up(band->row_bytes * band->region.height, 8);
    if (band->next == band->end)
        return false;
    pixman_box32_t box = *band->next;
    for (; band->next < band->end && band->next->y1 == box.y1; band->next++)
        box.x2 = band->next->x2;
    band->region = (sco_region){(uint32_t)box.x1, (uint32_t)box.y1, (uint32_t)(box.x2 - box.x1),
                                (uint32_t)(box.y2 - box.y1)};
    sco_format format = sco_fourcc_find(band->buffer->target.fourcc)->format;
    band->row_bytes = sco_format_size(format, band->region.width, 1);
    band->in_buffer =
        band->region.y * band->buffer->stride + sco_format_size(format, band->region.x, 1);
    return true;
}

static void record_copies(sco_commands *commands, void *user)
{
    bands band = *(const bands *)user;
    const sco_wlr_buffer *buffer = band.buffer;
    while (next_band(&band)) {
        sco_texels_desc *texels = SCO_TEXELS_DESC(.region = band.region);
        sco_range to = {buffer->renderer->readback, band.packed};
        if (buffer->route == SCO_WLR_DEVICE_COPY) {
            texels->row_pitch = buffer->stride;
            to = (sco_range){buffer->memory, band.in_buffer};
        }
        sco_copy_to_buffer(commands, to, buffer->target.image, texels);
    }
}

static bool reserve_readback(bands band, sco_error *error)
{
    sco_wlr_renderer *renderer = band.buffer->renderer;
    while (next_band(&band))
        ;
    if (sco_buffer_size(renderer->gpu, renderer->readback) >= band.packed)
        return true;
    sco_buffer_destroy(renderer->gpu, renderer->readback);
    renderer->readback =
        sco_buffer_create(renderer->gpu,
                          SCO_BUFFER_DESC(.label = "output readback", .size = band.packed,
                                          .usage = SCO_BUFFER_READBACK),
                          error);
    return renderer->readback.id;
}

static void add_copies(sco_frame *frame, bands all)
{
    const sco_wlr_buffer *buffer = all.buffer;
    bool reads_back = buffer->route == SCO_WLR_READ_BACK;
    sco_error error;
    if (reads_back && !reserve_readback(all, &error)) {
        sco_frame_fail(frame, &error);
        return;
    }
    sco_frame_add_pass(
        frame,
        SCO_PASS_DESC(.label = "to the output", .copy = true, .record = record_copies, .user = &all,
                      .user_size = sizeof all, .reads = {buffer->target.image},
                      .write_buffers = {reads_back ? buffer->renderer->readback : buffer->memory}));
}

static bool read_back(bands band, sco_error *error)
{
    const sco_wlr_buffer *buffer = band.buffer;
    const sco_wlr_renderer *renderer = buffer->renderer;
    sco_shm_desc pixels;
    if (!sco_wlr_buffer_access(buffer->source, WLR_BUFFER_DATA_PTR_ACCESS_WRITE, &pixels, error))
        return false;
    bool read = (pixels.stride == buffer->stride && pixels.fourcc == buffer->target.fourcc) ||
                sco_fail(error, SCO_ERROR_USAGE, "the buffer's stride or format has changed");
    while (read && next_band(&band)) {
        unsigned char *to = (unsigned char *)pixels.data + band.in_buffer;
        for (uint32_t row = 0; read && row < band.region.height; row++)
            read = sco_buffer_read(renderer->gpu, renderer->readback,
                                   band.packed + row * band.row_bytes, to + row * pixels.stride,
                                   (size_t)band.row_bytes, error);
    }
    wlr_buffer_end_data_ptr_access(buffer->source);
    return read;
}

bool sco_wlr_deliver(sco_wlr_buffer *buffer, sco_frame *frame, const pixman_region32_t *drawn,
                     sco_error *error)
{
    sco_gpu *gpu = buffer->renderer->gpu;
    bands all = bands_of(buffer, drawn);
    bool is_copied = buffer->route == SCO_WLR_DEVICE_COPY || buffer->route == SCO_WLR_READ_BACK;
    buffer->owner = NULL;
    if (is_copied && all.next != all.end)
        add_copies(frame, all);
    bool submitted = sco_frame_submit(frame, error);
    /* The kernel orders the work on a DMA-BUF. Even a frame that failed may have run in part. */
    if (buffer->route == SCO_WLR_DMABUF)
        return submitted;
    return sco_gpu_wait(gpu, sco_gpu_ticket(gpu), submitted ? error : NULL) && submitted &&
           (buffer->route != SCO_WLR_READ_BACK || read_back(all, error));
}

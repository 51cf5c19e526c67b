#include "gpu/kernel_buffers.h"

#include <fcntl.h>
#include <linux/dma-buf.h>
#include <linux/udmabuf.h>
#include <poll.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "texture.frag.h"

kernel_buffer map_buffer(sco_dmabuf dmabuf)
{
    int fd = dmabuf.planes[0].fd;
    void *bytes =
        mmap(NULL, (size_t)lseek(fd, 0, SEEK_END), PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    assert_ptr_not_equal(bytes, MAP_FAILED);
    return (kernel_buffer){dmabuf, bytes};
}

kernel_buffer open_buffer(uint32_t fourcc, uint32_t offset, uint32_t stride)
{
    int memory = memfd_create("buffer", MFD_ALLOW_SEALING);
    assert_int_equal(ftruncate(memory, BUFFER_BYTES), 0);
    assert_int_equal(fcntl(memory, F_ADD_SEALS, F_SEAL_SHRINK), 0);
    int maker = open("/dev/udmabuf", O_RDWR);
    int fd = ioctl(maker, UDMABUF_CREATE,
                   &(struct udmabuf_create){.memfd = (uint32_t)memory, .size = BUFFER_BYTES});
    assert_true(fd >= 0);
    close(maker);
    close(memory);
    kernel_buffer buffer = map_buffer(
        (sco_dmabuf){SIDE, SIDE, fourcc, 1, SCO_MODIFIER_LINEAR, {{fd, offset, stride}}});
    memset(buffer.bytes, UNTOUCHED, BUFFER_BYTES);
    return buffer;
}

void close_buffer(const kernel_buffer *buffer)
{
    int fd = buffer->dmabuf.planes[0].fd;
    munmap(buffer->bytes, (size_t)lseek(fd, 0, SEEK_END));
    assert_int_equal(close(fd), 0);
}

uint8_t *texel_at(const kernel_buffer *buffer, size_t x, size_t y)
{
    const sco_dmabuf_plane *plane = &buffer->dmabuf.planes[0];
    return buffer->bytes + plane->offset + y * plane->stride + 4 * x;
}

void fill_buffer(const kernel_buffer *buffer, uint8_t r, uint8_t g, uint8_t b)
{
    for (size_t i = 0; i < (size_t)SIDE * SIDE; i++)
        memcpy(texel_at(buffer, i % SIDE, i / SIDE), (uint8_t[]){r, g, b, 255}, 4);
}

sco_image import_image_from(const sco_dmabuf_import_desc *desc)
{
    sco_image image = sco_dmabuf_import(gpu, desc, &error);
    assert_ok(image.id, &error);
    return image;
}

void add_sampling(sco_frame *frame, sco_image to, sco_image from)
{
    /* One for all tests, as an emulated processor is slow to compile. */
    static sco_pipeline pipeline;
    if (!pipeline.id)
        pipeline = make_pipeline(.fragment = SCO_SPIRV(texture_frag));
    one_draw draw = {pipeline, {WHOLE}, from};
    sco_frame_add_pass(frame,
                       SCO_PASS_DESC(.colors = {{to}}, .reads = {from}, .record = record_one_draw,
                                     .user = &draw, .user_size = sizeof draw));
}

const uint8_t *sample(sco_image image)
{
    sco_image_desc desc = {.struct_size = sizeof desc};
    assert_ok(sco_image_describe(gpu, image, &desc, &error), &error);
    sco_image target = make_image(.width = desc.width, .height = desc.height);
    sco_frame *frame = sco_frame_begin(gpu);
    add_sampling(frame, target, image);
    submit(frame);
    const uint8_t *pixels = read_image(target);
    sco_image_destroy(gpu, target);
    return pixels;
}

fence attach_fence(const kernel_buffer *buffer, bool is_write)
{
    return attach_fence_to(buffer->dmabuf.planes[0].fd, is_write);
}

int sync_file_of(const kernel_buffer *buffer)
{
    struct dma_buf_export_sync_file request = {DMA_BUF_SYNC_RW};
    assert_int_equal(ioctl(buffer->dmabuf.planes[0].fd, DMA_BUF_IOCTL_EXPORT_SYNC_FILE, &request),
                     0);
    return request.fd;
}

bool is_ready(int fd, short event)
{
    return poll(&(struct pollfd){fd, event}, 1, 0) == 1;
}

static int fds_before;

/* Counts DMA-BUFs and sync files alone: drivers open other files when they please. */
static int count_fds(void)
{
    /* A frame frees the images that were waiting for the device. */
    sco_gpu_wait(gpu, sco_gpu_ticket(gpu), NULL);
    sco_frame_submit(sco_frame_begin(gpu), NULL);
    return test_count_fds_of("/dmabuf:") + test_count_fds_of("sync_file");
}

int note_fds(void **state)
{
    fds_before = count_fds();
    return fds_before < 0;
}

int check_fds(void **state)
{
    int failed = check_device(state);
    int leaked = count_fds() - fds_before;
    if (leaked)
        print_error("%d fds were left open\n", leaked);
    return failed || leaked ? -1 : 0;
}

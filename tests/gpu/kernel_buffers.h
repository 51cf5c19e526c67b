/* DMA-BUFs from udmabuf, and fences from vgem. Each helper fails the test if its call fails. */
#pragma once

#include "gpu/drawing.h"
#include "gpu/vgem.h"

#include <scoria/dmabuf.h>
#include <scoria/fourcc.h>

#define ABGR8888 SCO_FOURCC('A', 'B', '2', '4') /* red is the first byte */
#define XRGB8888 SCO_FOURCC('X', 'R', '2', '4')
#define NV12 SCO_FOURCC('N', 'V', '1', '2')

enum {
    BUFFER_BYTES = 8192,
    UNTOUCHED = 0x5a, /* every byte of a new buffer */
};

/* BUFFER_BYTES of memory, described as a linear picture that is SIDE pixels a side. */
typedef struct kernel_buffer {
    sco_dmabuf dmabuf;
    uint8_t *bytes;
} kernel_buffer;

kernel_buffer open_buffer(uint32_t fourcc, uint32_t offset, uint32_t stride);
/* Maps the first plane's buffer, of which it takes the fd. */
kernel_buffer map_buffer(sco_dmabuf dmabuf);
void close_buffer(const kernel_buffer *buffer);
/* For formats of four bytes. */
uint8_t *texel_at(const kernel_buffer *buffer, size_t x, size_t y);
void fill_buffer(const kernel_buffer *buffer, uint8_t r, uint8_t g, uint8_t b);

#define import_image(...) import_image_from(SCO_DMABUF_IMPORT_DESC(__VA_ARGS__))
sco_image import_image_from(const sco_dmabuf_import_desc *desc);

/* Adds a pass that stretches one image over another. */
void add_sampling(sco_frame *frame, sco_image to, sco_image from);
/* What sampling gives, as RGBA8 of the image's size. It lasts as read_image's result does. */
const uint8_t *sample(sco_image image);

fence attach_fence(const kernel_buffer *buffer, bool is_write);
/* For all of the buffer's fences. */
int sync_file_of(const kernel_buffer *buffer);
/* Whether poll gives this event at once. */
bool is_ready(int fd, short event);

/* A device test that must also leave as many fds open as it found. */
#define buffer_test(test) cmocka_unit_test_setup_teardown(test, note_fds, check_fds)
int note_fds(void **state);
int check_fds(void **state);

/* The groups of tests, which share a device. Each returns how many failed. */
int run_sync_tests(void);
int run_misuse_tests(void);
int run_layer_tests(void);

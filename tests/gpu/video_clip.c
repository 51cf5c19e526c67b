#include "gpu/video_clip.h"

#include <math.h>
#include <stdlib.h>

clip open_clip_with(const sco_video_desc *desc)
{
    clip self = {*desc, sco_video_create(gpu, desc, &error)};
    assert_ok(self.video, &error);
    return self;
}

static void free_picture(clip *self)
{
    for (size_t i = 0; i < 3; i++)
        free((void *)self->picture.planes[i].data);
    self->picture = *SCO_PLANES_DESC();
}

void close_clip(clip *self)
{
    sco_video_destroy(self->video);
    free_picture(self);
}

static size_t row_bytes(const clip *self, size_t plane)
{
    size_t half = (self->desc.width + 1) / 2;
    if (plane == 0)
        return self->desc.width;
    return self->desc.layout == SCO_VIDEO_NV12 ? 2 * half : half;
}

void make_noise(clip *self, uint64_t seed)
{
    free_picture(self);
    for (size_t i = 0; i < (self->desc.layout == SCO_VIDEO_NV12 ? 2u : 3u); i++) {
        size_t rows = i ? (self->desc.height + 1) / 2 : self->desc.height;
        size_t pitch = row_bytes(self, i) + self->padding * (i + 1);
        size_t size = (rows - 1) * pitch + row_bytes(self, i); /* the last row has no padding */
        uint8_t *bytes = malloc(size);
        for (size_t at = 0; at < size; at++)
            bytes[at] = (uint8_t)test_random(&seed, 256);
        self->picture.planes[i] = (sco_plane){bytes, size, self->padding ? pitch : 0};
    }
}

void write_noise(clip *self, uint64_t seed)
{
    make_noise(self, seed);
    assert_ok(sco_video_write(self->video, &self->picture, &error), &error);
}

void convert(const clip *self)
{
    sco_frame *frame = sco_frame_begin(gpu);
    sco_video_convert(self->video, frame);
    assert_ok(sco_frame_submit(frame, &error), &error);
}

static double code_at(const clip *self, size_t index, size_t byte, size_t row)
{
    const sco_plane *plane = &self->picture.planes[index];
    size_t pitch = plane->row_pitch ? plane->row_pitch : row_bytes(self, index);
    return ((const uint8_t *)plane->data)[row * pitch + byte];
}

/* Beyond the outermost samples, chroma stays as it is. */
static size_t nearest_inside(int sample, uint32_t pixels)
{
    return (size_t)fmin(fmax(sample, 0), ceil(pixels / 2.0) - 1);
}

/* Each sample counts by a tent that is two pixels wide on either side. `which` is 1 for Cr. */
static double chroma_at(const clip *self, size_t which, uint32_t x, uint32_t y)
{
    double shift_x = self->desc.siting == SCO_CHROMA_CENTER ? 0.5 : 0;
    double shift_y = self->desc.siting == SCO_CHROMA_TOP_LEFT ? 0 : 0.5;
    double sum = 0;
    for (int j = (int)y / 2 - 1; j <= (int)y / 2 + 1; j++) {
        for (int i = (int)x / 2 - 1; i <= (int)x / 2 + 1; i++) {
            double weight = fmax(0, 1 - fabs(2 * i + shift_x - x) / 2) *
                            fmax(0, 1 - fabs(2 * j + shift_y - y) / 2);
            size_t column = nearest_inside(i, self->desc.width);
            size_t row = nearest_inside(j, self->desc.height);
            sum += weight * (self->desc.layout == SCO_VIDEO_NV12
                                 ? code_at(self, 1, 2 * column + which, row)
                                 : code_at(self, 1 + which, column, row));
        }
    }
    return sum;
}

void expected_color(const clip *self, uint32_t x, uint32_t y, double rgb[3])
{
    bool is_full = self->desc.full_range;
    double luma = is_full ? code_at(self, 0, x, y) / 255 : (code_at(self, 0, x, y) - 16) / 219;
    double cb = (chroma_at(self, 0, x, y) - 128) / (is_full ? 255 : 224);
    double cr = (chroma_at(self, 1, x, y) - 128) / (is_full ? 255 : 224);
    if (self->desc.matrix == SCO_VIDEO_BT601) {
        rgb[0] = luma + 1.402 * cr;
        rgb[2] = luma + 1.772 * cb;
        rgb[1] = (luma - 0.299 * rgb[0] - 0.114 * rgb[2]) / 0.587;
    } else {
        rgb[0] = luma + 1.5748 * cr;
        rgb[2] = luma + 1.8556 * cb;
        rgb[1] = (luma - 0.2126 * rgb[0] - 0.0722 * rgb[2]) / 0.7152;
    }
    for (size_t i = 0; i < 3; i++)
        rgb[i] = 255 * fmin(fmax(rgb[i], 0), 1);
}

void assert_shows(const clip *self, const uint8_t *pixels)
{
    const sco_video_desc *desc = &self->desc;
    for (uint32_t at = 0; at < desc->width * desc->height; at++, pixels += 4) {
        double rgb[3];
        expected_color(self, at % desc->width, at / desc->width, rgb);
        assert_int_equal(pixels[3], 255);
        for (size_t i = 0; i < 3; i++) {
            if (fabs(pixels[i] - rgb[i]) > 2)
                fail_msg("%ux%u, layout %d, matrix %d, siting %d, full range %d: channel %zu at "
                         "%u,%u is %d, expected %.2f",
                         desc->width, desc->height, desc->layout, desc->matrix, desc->siting,
                         desc->full_range, i, at % desc->width, at / desc->width, pixels[i],
                         rgb[i]);
        }
    }
}

/* Pictures of noise for a video, and the colours that the standards give them. */
#pragma once

#include "support/device.h"

#include <scoria/video.h>

typedef struct clip {
    sco_video_desc desc;
    sco_video *video;
    size_t padding; /* bytes after each row of the first plane; the others get more */
    sco_planes_desc picture;
} clip;

#define open_clip(...) open_clip_with(SCO_VIDEO_DESC(__VA_ARGS__))
clip open_clip_with(const sco_video_desc *desc);
void close_clip(clip *self);

/* Makes a new picture, in which any code may lie beside any other. */
void make_noise(clip *self, uint64_t seed);
void write_noise(clip *self, uint64_t seed);
/* In a frame of its own. */
void convert(const clip *self);

/* R'G'B' from 0 to 255, unrounded. */
void expected_color(const clip *self, uint32_t x, uint32_t y, double rgb[3]);
/* Fails unless the RGBA8 pixels are opaque, and within 2/255 of the last picture's colours. */
void assert_shows(const clip *self, const uint8_t *pixels);

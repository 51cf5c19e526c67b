/* Small targets, and rectangles to draw on them. Each helper fails the test if its call fails. */
#pragma once

#include "support/device.h"

enum {
    SIDE = 8
};

/* The push constants of rect.vert. */
typedef struct rectangle {
    float edges[4]; /* left, top, right, bottom, from 0 to 1 */
    float color[4];
    float depth;
} rectangle;

/* clang-format off */
#define WHOLE {0, 0, 1, 1}
#define LEFT_HALF {0, 0, 0.5f, 1}
#define RIGHT_HALF {0.5f, 0, 1, 1}
#define RED {1, 0, 0, 1}
#define GREEN {0, 1, 0, 1}
#define BLUE {0, 0, 1, 1}
/* clang-format on */

#define make_image(...) make_image_from(SCO_IMAGE_DESC(__VA_ARGS__))
#define make_buffer(...) make_buffer_from(SCO_BUFFER_DESC(__VA_ARGS__))
/* With no shaders given, it draws rectangles in their own colour. */
#define make_pipeline(...) make_pipeline_from(SCO_PIPELINE_DESC(__VA_ARGS__))

/* The size defaults to SIDE, and the format to RGBA8. */
sco_image make_image_from(sco_image_desc *desc);
sco_buffer make_buffer_from(const sco_buffer_desc *desc);
sco_pipeline make_pipeline_from(sco_pipeline_desc *desc);
/* 1x1 and untracked. */
sco_image make_texture(uint8_t r, uint8_t g, uint8_t b);

void draw_rectangle(sco_commands *commands, rectangle shape);

/* A record callback, and its argument, for a pass of one rectangle. */
typedef struct one_draw {
    sco_pipeline pipeline;
    rectangle shape;
    sco_image texture; /* for texture.frag */
    sco_sampler sampler;
} one_draw;
void record_one_draw(sco_commands *commands, void *draw);

/* The same for a compute pass from one image to another, as brighten.comp makes. */
typedef struct filter {
    sco_pipeline pipeline;
    sco_image from;
    sco_image to;
} filter;
void record_filter(sco_commands *commands, void *user);

void submit(sco_frame *frame);
/* A frame of one pass. */
#define run_pass(...) run_pass_from(SCO_PASS_DESC(__VA_ARGS__))
bool run_pass_from(const sco_pass_desc *desc);

/* Reads an RGBA8 image that is SIDE wide, and points at one pixel. */
const uint8_t *pixel_of(sco_image image, int x, int y);

/* What the examples in the docs take as given. */
#pragma once

#include <math.h>
#include <string.h>

#define DRM_FORMAT_XRGB8888 SCO_FOURCC('X', 'R', '2', '4')

extern sco_error error;
extern sco_host *host;
extern sco_gpu *gpu;
extern sco_frame *frame;
extern sco_image image, photo, wallpaper, window, window_image, buffer;
int fail(const char *message);

extern uint32_t width, height, count, age, fourcc;
extern const void *data, *bytes, *y, *uv;
extern size_t size, y_size, y_pitch, uv_size, uv_pitch, damage_count;
extern uint32_t offset, stride;
extern int fd;
extern uint64_t modifier, modifiers[];
extern sco_rect cursor, damage[];
extern sco_canvas *canvas;
extern sco_composer *composer;
extern struct wlr_backend *backend;

extern sco_scene *scene;
extern sco_model *model;
extern sco_camera camera;
extern sco_node nozzle, bones[];
extern sco_draw_desc *left_eye, *right_eye;
extern double seconds, binds[];
extern float xyz[], weights[], times[], quaternions[];
extern uint16_t joints[];
bool draw(sco_scene *what, sco_error *failure);

typedef struct curve {
    float to_clip[16];
} curve;
void draw_curve(sco_commands *commands, void *user);

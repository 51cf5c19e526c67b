/* A renderer, buffers, and drawing that is spelled alike for every version of wlroots. */
#pragma once

#include <drm_fourcc.h>
#include <scoria/wlroots.h>
#include <wlr/render/drm_format_set.h>
#include <wlr/render/interface.h>
#include <wlr/types/wlr_buffer.h>
#include <wlr/util/box.h>

#include "support/test.h"

extern struct wlr_renderer *renderer;
extern sco_error error;
extern test_heap heap;

/* For cmocka_run_group_tests. Validation is on, and a block or an fd that is left fails it. */
int open_renderer(void **state);
int open_renderer_for(struct wlr_backend *backend);
int close_renderer(void **state);
/* A test that fails if an error was logged and not taken, or if it leaves an fd open. */
#define renderer_test(test) cmocka_unit_test_setup_teardown(test, note_fds, check_renderer)
int note_fds(void **state);
int check_renderer(void **state);
/* Whether these words were logged, at any level, since the last call. It forgives those errors. */
bool take_logged(const char *words);

typedef enum memory_kind {
    MEMORY_PLAIN,  /* has only a pointer */
    MEMORY_FILE,   /* and a file, like a client's */
    MEMORY_SEALED, /* which cannot shrink */
    MEMORY_DMABUF, /* the renderer gets no pointer */
} memory_kind;

/* Touching what follows its last page is a crash. End it with wlr_buffer_drop. */
typedef struct test_buffer {
    struct wlr_buffer base;
    memory_kind kind;
    uint32_t fourcc;
    size_t stride;
    uint8_t *data;
    size_t mapped;
    int fd;
    uint64_t modifier;
    bool is_dumb; /* a DMA-BUF that has a pointer after all */
} test_buffer;

/* Filled with seeded noise. */
test_buffer *make_buffer(memory_kind kind, uint32_t fourcc, int width, int height, size_t stride);
/* Makes the noise of an ARGB8888 buffer valid premultiplied colours. */
void premultiply(test_buffer *buffer);
struct wlr_texture *make_texture(struct wlr_renderer *owner, test_buffer *buffer);

static inline uint8_t *pixel_at(const test_buffer *buffer, int x, int y)
{
    return buffer->data + (size_t)y * buffer->stride + (size_t)x * 4;
}

/* Fails unless the colours are those of one buffer inside the box, and of another outside it. */
void assert_shows(const test_buffer *target, const test_buffer *inside, struct wlr_box box,
                  const test_buffer *outside);

typedef struct step {
    struct wlr_texture *texture; /* if there is none, `color` fills the box */
    float color[4];
    struct wlr_box box;
    struct wlr_fbox crop; /* default: all */
    enum wl_output_transform transform;
    float transparency;
    bool replaces;           /* with wlroots 0.15, only a colour can */
    bool smooth;             /* wlroots 0.15 leaves this to the renderer */
    struct wlr_box clips[2]; /* which do not overlap. Default: none */
    bool destroys;           /* the texture, before the drawing is submitted */
} step;

/* With wlroots 0.15, false only if it could not begin. */
bool draw(struct wlr_renderer *with, struct wlr_buffer *target, const step *steps, size_t count);
/* As wlroots does at a commit. */
bool update_texture(struct wlr_texture *texture, test_buffer *from, struct wlr_box damage);
/* As screencopy does, but to the same place in `to`. */
bool read_pixels(struct wlr_buffer *from, struct wlr_box box, test_buffer *to);
uint32_t preferred_read_format(struct wlr_buffer *from);
uint32_t buffer_caps(void);
bool lists_shm_format(uint32_t fourcc);
/* NULL if there are none. */
const struct wlr_drm_format_set *dmabuf_formats(void);

/* Pictures of glyphs, made by FreeType on first use. */
#pragma once

#include "base/arena.h"
#include "canvas/text/atlas.h"
#include "canvas/text/fonts.h"

enum {
    SCO_GLYPH_STEPS = 4,     /* in a pixel, for both sizes and places along the line */
    SCO_LARGEST_GLYPH = 256, /* pixels in an em; larger text is stretched */
};

typedef struct sco_glyph {
    uint32_t x; /* in its atlas */
    uint32_t y;
    uint32_t width; /* 0 for a blank */
    uint32_t height;
    int32_t left; /* from the pen to its top left corner */
    int32_t top;
    bool is_color;
} sco_glyph;

typedef struct sco_glyphs {
    sco_gpu *gpu;
    sco_atlas masks;
    sco_atlas colors;
    sco_map known;
    sco_arena memory;
    uint64_t used_in; /* the number of the last frame that they were drawn in */
    bool are_held;    /* the canvas's items may refer to them */
} sco_glyphs;

void sco_glyphs_init(sco_glyphs *glyphs, sco_gpu *gpu);
void sco_glyphs_finish(sco_glyphs *glyphs);

/* `size` and `shift`, which moves it to the right, are in steps. */
const sco_glyph *sco_glyph_get(sco_glyphs *glyphs, sco_face *face, uint32_t index, uint32_t size,
                               uint32_t shift, sco_error *error);
bool sco_glyphs_upload(sco_glyphs *glyphs, sco_error *error);
/* Before items are made of them. If there are none yet, and an atlas is filling up, it forgets
 * them all. A clear would be too early for that, as its frame may still be open. */
void sco_glyphs_hold(sco_glyphs *glyphs);

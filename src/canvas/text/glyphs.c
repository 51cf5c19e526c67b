#include "canvas/text/glyphs.h"

#include <math.h>
#include <string.h>

#include "base/error.h"

void sco_glyphs_init(sco_glyphs *glyphs, sco_gpu *gpu)
{
    *glyphs = (sco_glyphs){gpu,
                           {gpu, SCO_FORMAT_R8},
                           {gpu, SCO_FORMAT_BGRA8},
                           .memory.host = sco_gpu_host(gpu),
                           .used_in = UINT64_MAX};
}

void sco_glyphs_finish(sco_glyphs *glyphs)
{
    sco_atlas_finish(&glyphs->masks);
    sco_atlas_finish(&glyphs->colors);
    sco_map_finish(glyphs->memory.host, &glyphs->known);
    sco_arena_finish(&glyphs->memory);
}

/* A font of ready-made pictures has a few sizes: the smallest that is large enough is shrunk.
 * Returns the scale from that one to `pixels`, or 0 on failure. */
static float select_size(FT_Face face, float pixels)
{
    if (FT_IS_SCALABLE(face) && !(FT_HAS_COLOR(face) && FT_HAS_FIXED_SIZES(face)))
        return FT_Set_Char_Size(face, 0, (FT_F26Dot6)(pixels * 64), 72, 72) == 0 ? 1 : 0;
    int best = 0;
    for (int i = 1; i < face->num_fixed_sizes; i++) {
        FT_Pos size = face->available_sizes[i].y_ppem;
        FT_Pos best_size = face->available_sizes[best].y_ppem;
        if ((float)best_size < pixels * 64 ? size > best_size
                                           : size < best_size && (float)size >= pixels * 64)
            best = i;
    }
    return FT_Select_Size(face, best) == 0 ? pixels * 64 / (float)face->available_sizes[best].y_ppem
                                           : 0;
}

/* How much of source texel `index` lies under target texel `at`. */
static float overlap(uint32_t index, uint32_t at, float scale)
{
    return fmaxf(fminf((float)(index + 1) * scale, (float)at + 1) -
                     fmaxf((float)index * scale, (float)at),
                 0);
}

/* One texel of the bitmap at another scale: the mean of the area that it covers. */
static void resample(const FT_Bitmap *bitmap, size_t channels, float scale, uint32_t x, uint32_t y,
                     unsigned char *texel)
{
    float sums[4] = {0};
    for (uint32_t row = (uint32_t)((float)y / scale);
         row < bitmap->rows && (float)row * scale < (float)y + 1; row++) {
        const unsigned char *source = bitmap->buffer + (ptrdiff_t)row * bitmap->pitch;
        for (uint32_t column = (uint32_t)((float)x / scale);
             column < bitmap->width && (float)column * scale < (float)x + 1; column++) {
            float weight = overlap(row, y, scale) * overlap(column, x, scale);
            for (size_t i = 0; i < channels; i++)
                sums[i] += weight * source[column * channels + i];
        }
    }
    for (size_t i = 0; i < channels; i++)
        texel[i] = (unsigned char)fminf(sums[i] + 0.5f, 255);
}

static bool keep_bitmap(sco_glyphs *glyphs, const FT_GlyphSlotRec *slot, float scale,
                        sco_glyph *glyph, sco_error *error)
{
    const FT_Bitmap *bitmap = &slot->bitmap;
    glyph->is_color = bitmap->pixel_mode == FT_PIXEL_MODE_BGRA;
    if (!bitmap->width || !bitmap->rows || bitmap->pitch < 0 ||
        (!glyph->is_color && bitmap->pixel_mode != FT_PIXEL_MODE_GRAY))
        return true;
    glyph->width = (uint32_t)ceilf((float)bitmap->width * scale);
    glyph->height = (uint32_t)ceilf((float)bitmap->rows * scale);
    glyph->left = (int32_t)roundf((float)slot->bitmap_left * scale);
    glyph->top = -(int32_t)roundf((float)slot->bitmap_top * scale);

    sco_atlas *atlas = glyph->is_color ? &glyphs->colors : &glyphs->masks;
    size_t channels = glyph->is_color ? 4 : 1;
    unsigned char *row =
        sco_atlas_add(atlas, glyph->width, glyph->height, &glyph->x, &glyph->y, error);
    for (uint32_t y = 0; row && y < glyph->height; y++, row += sco_atlas_pitch(atlas)) {
        if (scale == 1)
            memcpy(row, bitmap->buffer + (ptrdiff_t)y * bitmap->pitch, glyph->width * channels);
        for (uint32_t x = 0; scale != 1 && x < glyph->width; x++)
            resample(bitmap, channels, scale, x, y, row + x * channels);
    }
    return row != NULL;
}

const sco_glyph *sco_glyph_get(sco_glyphs *glyphs, sco_face *face, uint32_t index, uint32_t size,
                               uint32_t shift, sco_error *error)
{
    uint64_t key = (uint64_t)face->number << 44 | (uint64_t)index << 20 | size << 4 | shift;
    const sco_glyph *known = sco_map_get(&glyphs->known, key);
    if (known)
        return known;

    /* Light hinting sharpens stems across the line, and leaves places along it as they were shaped.
     * A glyph that cannot be drawn is a blank. */
    FT_Face outlines = face->outlines;
    FT_Int32 flags = FT_LOAD_RENDER | FT_LOAD_TARGET_LIGHT |
                     (FT_HAS_COLOR(outlines) ? FT_LOAD_COLOR : FT_LOAD_NO_BITMAP);
    float scale = select_size(outlines, (float)size / SCO_GLYPH_STEPS);
    FT_Set_Transform(outlines, NULL, &(FT_Vector){shift * 64 / SCO_GLYPH_STEPS, 0});
    sco_glyph glyph = {0};
    if (scale > 0 && FT_Load_Glyph(outlines, index, flags) == 0 &&
        !keep_bitmap(glyphs, outlines->glyph, scale, &glyph, error))
        return NULL;

    sco_glyph *kept = sco_arena_copy(&glyphs->memory, &glyph, sizeof glyph);
    if (kept && sco_map_put(glyphs->memory.host, &glyphs->known, key, kept))
        return kept;
    sco_fail_memory(error);
    return NULL;
}

bool sco_glyphs_upload(sco_glyphs *glyphs, sco_error *error)
{
    bool uploaded =
        sco_atlas_upload(&glyphs->masks, error) && sco_atlas_upload(&glyphs->colors, error);
    glyphs->used_in = sco_gpu_frame_number(glyphs->gpu);
    return uploaded;
}

void sco_glyphs_hold(sco_glyphs *glyphs)
{
    if (glyphs->are_held)
        return;
    glyphs->are_held = true;
    /* A frame that is still open would see the new glyphs in the places of the old. */
    if (SCO_MAX(glyphs->masks.used_rows, glyphs->colors.used_rows) < SCO_ATLAS_MOST_ROWS / 2 ||
        glyphs->used_in == sco_gpu_frame_number(glyphs->gpu))
        return;
    sco_atlas_empty(&glyphs->masks);
    sco_atlas_empty(&glyphs->colors);
    sco_map_clear(&glyphs->known);
    sco_arena_reset(&glyphs->memory);
}

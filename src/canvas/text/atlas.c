#include "canvas/text/atlas.h"

#include <string.h>

#include "base/error.h"

enum {
    FIRST_ROWS = 128,
    SHELF_STEP = 4, /* heights are rounded up to this, so that similar glyphs share a shelf */
};

void sco_atlas_finish(sco_atlas *atlas)
{
    sco_host *host = sco_gpu_host(atlas->gpu);
    sco_image_destroy(atlas->gpu, atlas->image);
    sco_array_free(host, &atlas->texels);
    sco_array_free(host, &atlas->shelves);
}

void sco_atlas_empty(sco_atlas *atlas)
{
    atlas->shelves.count = 0;
    atlas->used_rows = 0;
}

static void mark_changed(sco_atlas *atlas, uint32_t start, uint32_t end)
{
    atlas->changed_start = atlas->changed_end ? SCO_MIN(atlas->changed_start, start) : start;
    atlas->changed_end = SCO_MAX(atlas->changed_end, end);
}

static bool refill(void *user, uint64_t id, sco_error *error)
{
    (void)id;
    sco_atlas *atlas = user;
    mark_changed(atlas, 0, (uint32_t)(atlas->texels.count / sco_atlas_pitch(atlas)));
    return sco_atlas_upload(atlas, error);
}

static bool grow(sco_atlas *atlas, uint32_t needed, sco_error *error)
{
    size_t pitch = sco_atlas_pitch(atlas);
    size_t old_size = atlas->texels.count;
    if (needed * pitch <= old_size)
        return true;
    if (needed > SCO_ATLAS_MOST_ROWS)
        return sco_fail(error, SCO_ERROR_LIMIT, "its glyphs do not fit the atlas of %dx%d",
                        SCO_ATLAS_WIDTH, SCO_ATLAS_MOST_ROWS);
    uint32_t rows = FIRST_ROWS;
    while (rows < needed)
        rows *= 2;
    if (!sco_array_reserve(sco_gpu_host(atlas->gpu), &atlas->texels, rows * pitch))
        return sco_fail_memory(error);

    if (!atlas->image.id)
        atlas->image = sco_image_create(
            atlas->gpu,
            SCO_IMAGE_DESC(.label = "glyphs", .format = atlas->format, .width = SCO_ATLAS_WIDTH,
                           .height = rows, .usage = SCO_IMAGE_SAMPLED, .refill = {refill, atlas}),
            error);
    if (!atlas->image.id ||
        !sco_image_resize(atlas->gpu, atlas->image, SCO_ATLAS_WIDTH, rows, error))
        return false;
    atlas->texels.count = rows * pitch;
    memset(atlas->texels.items + old_size, 0, atlas->texels.count - old_size);
    mark_changed(atlas, 0, rows);
    /* At once, as a canvas that was drawn earlier in this frame relies on the old glyphs. */
    return sco_atlas_upload(atlas, error);
}

static struct sco_shelf *find_shelf(sco_atlas *atlas, uint32_t width, uint32_t height,
                                    sco_error *error)
{
    height = (uint32_t)sco_align_up(height, SHELF_STEP);
    SCO_EACH (shelf, &atlas->shelves) {
        if (shelf->height == height && shelf->filled + width <= SCO_ATLAS_WIDTH)
            return shelf;
    }
    if (!grow(atlas, atlas->used_rows + height, error))
        return NULL;
    if (!sco_array_push(sco_gpu_host(atlas->gpu), &atlas->shelves,
                        (struct sco_shelf){atlas->used_rows, height})) {
        sco_fail_memory(error);
        return NULL;
    }
    atlas->used_rows += height;
    return &atlas->shelves.items[atlas->shelves.count - 1];
}

unsigned char *sco_atlas_add(sco_atlas *atlas, uint32_t width, uint32_t height, uint32_t *x,
                             uint32_t *y, sco_error *error)
{
    if (width > SCO_ATLAS_WIDTH) {
        sco_error_set(error, SCO_ERROR_LIMIT, "a glyph is wider than the atlas");
        return NULL;
    }
    struct sco_shelf *shelf = find_shelf(atlas, width, height, error);
    if (!shelf)
        return NULL;
    *x = shelf->filled;
    *y = shelf->y;
    shelf->filled += width;
    mark_changed(atlas, *y, *y + height);
    return atlas->texels.items + *y * sco_atlas_pitch(atlas) +
           sco_format_size(atlas->format, *x, 1);
}

bool sco_atlas_upload(sco_atlas *atlas, sco_error *error)
{
    if (!atlas->changed_end)
        return true;
    size_t pitch = sco_atlas_pitch(atlas);
    sco_region rows = {.y = atlas->changed_start,
                       .height = atlas->changed_end - atlas->changed_start};
    if (!sco_image_write(atlas->gpu, atlas->image, SCO_TEXELS_DESC(.region = rows),
                         atlas->texels.items + rows.y * pitch, rows.height * pitch, error))
        return false;
    atlas->changed_end = 0;
    return true;
}

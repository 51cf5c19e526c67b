/* One pass resolves the samples, adds the bloom, maps tones if need be, lays the picture on its
 * background and encodes it. With FXAA, a second pass takes over the encoding. */
#include "scene/effects/effects.h"
#include "scene/pack.h"

#include "average.frag.h"
#include "average_samples.frag.h"
#include "fxaa.frag.h"
#include "resolve.frag.h"
#include "resolve_samples.frag.h"

_Static_assert(SCO_CURVE_NEUTRAL == SCO_TONE_NEUTRAL && SCO_CURVE_ACES == SCO_TONE_ACES &&
                   SCO_CURVE_AGX == SCO_TONE_AGX && SCO_CURVE_LINEAR == SCO_TONE_LINEAR &&
                   SCO_CURVE_NONE == SCO_TONE_NONE,
               "the shader takes a sco_tone_mapper as it is");

/* An image, and how store.glsl is to fill it. */
typedef struct destination {
    sco_image image;
    uint32_t store;
    bool premultiplied;
} destination;

static uint32_t store_of(sco_format format)
{
    if (sco_format_is_float(format))
        return SCO_STORE_LINEAR;
    return sco_format_is_srgb(format) ? SCO_STORE_SRGB_BY_FORMAT : SCO_STORE_SRGB_BY_SHADER;
}

static sco_spirv find_shader(const sco_view *view)
{
    const sco_spirv shaders[2][2] = {
        {SCO_SPIRV(resolve_frag), SCO_SPIRV(resolve_samples_frag)},
        {SCO_SPIRV(average_frag), SCO_SPIRV(average_samples_frag)},
    };
    return shaders[sco_samples_are_mapped(view)][view->desc.samples > 1];
}

/* Only instances draw into mapped samples, so beyond their box a clear can stand in for the shader.
 * The colour is rounded first to the target's 8 bits, so that the two cannot round it apart. */
static void spare_the_background(const sco_view *view, destination to, sco_resolve_data *data,
                                 sco_screen_pass *pass)
{
    sco_rect area = sco_view_area(view, &view->scene->instances.bounds);
    if (area.width < (int32_t)view->width || area.height < (int32_t)view->height)
        pass->area = area;
    if (view->desc.background != SCO_BACKGROUND_COLOR)
        return;
    for (size_t i = 0; i < 3; i++) {
        float encoded = roundf(view->desc.background_color[i] * 255) / 255;
        data->background[i] = sco_decode_srgb(encoded);
        pass->outside[i] = to.store == SCO_STORE_SRGB_BY_SHADER ? encoded : data->background[i];
    }
    pass->outside[3] = 1;
}

static bool add_resolve(const sco_view *view, destination to, sco_error *error)
{
    const sco_draw_desc *desc = &view->desc;
    sco_image glow = view->scene->black;
    if (!sco_add_bloom_passes(view, &glow, error))
        return false;

    sco_resolve_data data = {
        .pixel_to_clip = {2.0f / (float)view->width, 2.0f / (float)view->height},
        .bloom = desc->bloom};
    if (desc->background == SCO_BACKGROUND_COLOR) {
        for (size_t i = 0; i < 3; i++)
            data.background[i] = sco_decode_srgb(desc->background_color[i]);
        data.background[3] = 1;
    }
    bool is_mapped = sco_samples_are_mapped(view);
    sco_image samples = view->radiance;
    if (is_mapped && samples.id) {
        samples = sco_image_create_view(view->scene->gpu, samples,
                                        SCO_VIEW_DESC(.format = SCO_FORMAT_RGBA8_SRGB), error);
        if (!samples.id)
            return false;
    }
    bool adds_sky = is_mapped && desc->background == SCO_BACKGROUND_ENVIRONMENT;
    sco_screen_pass pass = {
        .label = "scene resolve",
        .fragment = find_shader(view),
        .constants = {to.store, to.premultiplied, desc->tone_mapper, desc->samples,
                      is_mapped ? adds_sky : desc->bloom > 0},
        .sources = {samples, glow},
        .sees_sky = is_mapped,
        .target = to.image,
        .push = &data,
        .push_size = sizeof data,
    };
    if (is_mapped && !adds_sky)
        spare_the_background(view, to, &data, &pass);
    return sco_add_screen_pass(view, &pass, error);
}

static bool add_fxaa(const sco_view *view, sco_image picture, destination to, sco_error *error)
{
    sco_screen_pass pass = {
        .label = "scene fxaa",
        .fragment = SCO_SPIRV(fxaa_frag),
        .constants = {to.store, to.premultiplied},
        .sources = {picture},
        .target = to.image,
    };
    return sco_add_screen_pass(view, &pass, error);
}

bool sco_add_resolve_pass(const sco_view *view, sco_error *error)
{
    destination target = {view->desc.target, store_of(view->format), view->desc.premultiplied};
    if (!view->desc.fxaa)
        return add_resolve(view, target, error);
    sco_image picture = sco_screen_image(view, "scene before fxaa", SCO_FORMAT_RGBA16F);
    return add_resolve(view, (destination){picture, SCO_STORE_LINEAR, true}, error) &&
           add_fxaa(view, picture, target, error);
}

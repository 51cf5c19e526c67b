#include <string.h>

#include "base/error.h"
#include "scene/refine/shared.h"
#include "scene/view.h"

/* Shaders declare every binding, so those that a variant does not read get a stand-in. */
static sco_range range_or(sco_range range, sco_range stand_in)
{
    return range.buffer.id ? range : stand_in;
}

/* bench/lights.c finds that a light with shadows costs about as much as four without, and that
 * from there on the pre-pass saves a quarter of a frame with little overdraw. */
static bool is_heavy(const sco_lighting *lighting, const sco_lighting_data *data)
{
    return lighting->maps.buffer.id || data->run_ends[SCO_RUN_COUNT - 1] >= 4;
}

bool sco_lighting_prepare(sco_view *view, sco_error *error)
{
    const sco_scene *scene = view->scene;
    sco_lighting *lighting = &view->lighting;
    *lighting = (sco_lighting){
        .environment = scene->environment.image.id ? scene->environment.image : scene->black,
        .dfg = scene->dfg,
        .table_sampler = scene->table_sampler,
        .atlas = scene->black,
        .atlas_sampler = sco_sampler_get(
            scene->gpu,
            SCO_SAMPLER_DESC(.min_filter = SCO_FILTER_NEAREST, .mag_filter = SCO_FILTER_NEAREST,
                             .mip_filter = SCO_FILTER_NEAREST, .no_mips = true),
            error),
    };
    if (!lighting->atlas_sampler.id)
        return false;
    view->data.sharp_size = (float)scene->environment.sharp_size;
    view->data.atlas_texel[0] = scene->environment.texel[0];
    view->data.atlas_texel[1] = scene->environment.texel[1];

    sco_lighting_data data = {0};
    bool has_lights =
        scene->lights.all.count && scene->instances.all.count && !view->desc.debug_view;
    if (has_lights && !sco_place_lights(view, &data, error))
        return false;
    void *streamed = sco_frame_stream(view->frame, sizeof data, &lighting->data);
    if (!streamed)
        return sco_fail_memory(error);
    memcpy(streamed, &data, sizeof data);
    lighting->is_heavy = is_heavy(lighting, &data);
    return sco_ground_prepare(view, error);
}

void sco_lighting_declare(sco_pass *pass, const sco_lighting *lighting)
{
    sco_pass_read(pass, lighting->environment);
    sco_pass_read(pass, lighting->atlas);
    sco_pass_read(pass, lighting->probes);
    sco_pass_read(pass, lighting->paths);
    sco_pass_read_buffer(pass, lighting->clusters.buffer);
    sco_pass_read(pass, lighting->occlusion);
    sco_pass_read(pass, lighting->behind);
}

void sco_lighting_bind(sco_commands *commands, const sco_lighting *lighting)
{
    sco_bind_image(commands, SCO_BINDING_ENVIRONMENT, lighting->environment,
                   lighting->table_sampler);
    sco_bind_image(commands, SCO_BINDING_DFG, lighting->dfg, lighting->table_sampler);
    sco_bind_buffer(commands, SCO_BINDING_LIGHTING, lighting->data);
    sco_bind_buffer(commands, SCO_BINDING_LIGHTS, range_or(lighting->lights, lighting->data));
    sco_bind_buffer(commands, SCO_BINDING_CLUSTERS, range_or(lighting->clusters, lighting->data));
    sco_bind_buffer(commands, SCO_BINDING_SHADOW_MAPS, range_or(lighting->maps, lighting->data));
    sco_bind_image(commands, SCO_BINDING_SHADOW_ATLAS, lighting->atlas, lighting->atlas_sampler);
    sco_bind_image(commands, SCO_BINDING_OCCLUSION,
                   lighting->occlusion.id ? lighting->occlusion : lighting->dfg,
                   lighting->table_sampler);
    if (lighting->probes.id) {
        sco_bind_image(commands, SCO_BINDING_PROBES, lighting->probes, lighting->atlas_sampler);
        sco_bind_image(commands, SCO_BINDING_PATHS, lighting->paths, lighting->atlas_sampler);
    }
}

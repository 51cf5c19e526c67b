#include "scene/view.h"

bool sco_lighting_prepare(sco_view *view, sco_error *error)
{
    (void)error;
    const sco_scene *scene = view->scene;
    view->lighting = (sco_lighting){
        .environment = scene->environment.image.id ? scene->environment.image : scene->black,
        .dfg = scene->dfg,
        .table_sampler = scene->table_sampler,
    };
    view->data.sharp_size = (float)scene->environment.sharp_size;
    view->data.atlas_texel[0] = scene->environment.texel[0];
    view->data.atlas_texel[1] = scene->environment.texel[1];
    return true;
}

void sco_lighting_declare(sco_pass *pass, const sco_lighting *lighting)
{
    sco_pass_read(pass, lighting->environment);
}

void sco_lighting_bind(sco_commands *commands, const sco_lighting *lighting)
{
    sco_bind_image(commands, SCO_BINDING_ENVIRONMENT, lighting->environment,
                   lighting->table_sampler);
    sco_bind_image(commands, SCO_BINDING_DFG, lighting->dfg, lighting->table_sampler);
}

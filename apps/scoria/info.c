/* scoria info */
#include <inttypes.h>
#include <stdio.h>

#include <scoria/import.h>

#include "json.h"
#include "options.h"

static const char *const alpha_modes[] = {
    [SCO_ALPHA_OPAQUE] = "opaque",
    [SCO_ALPHA_MASK] = "mask",
    [SCO_ALPHA_BLEND] = "blend",
};

static const char *const light_types[] = {
    [SCO_LIGHT_DIRECTIONAL] = "directional",
    [SCO_LIGHT_POINT] = "point",
    [SCO_LIGHT_SPOT] = "spot",
};

static json_t *list_texts(const char *const *texts, uint32_t count)
{
    json_t *list = json_array();
    for (uint32_t i = 0; i < count; i++)
        json_push(&list, json_text(texts[i]));
    return list;
}

static json_t *list_materials(const sco_model *model)
{
    json_t *list = json_array();
    for (uint32_t i = 0; i < model->material_count; i++) {
        const sco_model_material *material = &model->materials[i];
        json_push(&list, json_pack("{so ss sb}", "name", json_text(material->name), "alpha",
                                   alpha_modes[material->alpha_mode], "double_sided",
                                   material->double_sided));
    }
    return list;
}

static json_t *list_textures(const sco_model *model)
{
    json_t *list = json_array();
    for (uint32_t i = 0; i < model->image_count; i++) {
        const sco_model_image *image = &model->images[i];
        json_push(&list,
                  json_pack("{so si si}", "name", json_text(image->name), "width",
                            (int)image->picture.width, "height", (int)image->picture.height));
    }
    return list;
}

static const char *projection(const sco_model_camera *camera)
{
    return camera->orthographic ? "orthographic" : "perspective";
}

static json_t *list_cameras(const sco_model *model)
{
    json_t *list = json_array();
    for (uint32_t i = 0; i < model->camera_count; i++) {
        const sco_model_camera *camera = &model->cameras[i];
        json_push(&list, json_pack("{so ss}", "name", json_text(camera->name), "projection",
                                   projection(camera)));
    }
    return list;
}

static json_t *list_animations(const sco_model *model)
{
    json_t *list = json_array();
    for (uint32_t i = 0; i < model->animation_count; i++) {
        const sco_model_animation *animation = &model->animations[i];
        json_push(&list, json_pack("{so sf si}", "name", json_text(animation->name), "duration",
                                   animation->duration, "channels", (int)animation->channel_count));
    }
    return list;
}

static json_t *list_skins(const sco_model *model)
{
    json_t *list = json_array();
    for (uint32_t i = 0; i < model->skin_count; i++) {
        const sco_model_skin *skin = &model->skins[i];
        json_push(&list, json_pack("{so si}", "name", json_text(skin->name), "joints",
                                   (int)skin->joint_count));
    }
    return list;
}

static json_t *list_lights(const sco_model *model)
{
    json_t *list = json_array();
    for (uint32_t i = 0; i < model->light_count; i++) {
        const sco_model_light *light = &model->lights[i];
        json_push(&list, json_pack("{so ss sf}", "name", json_text(light->name), "type",
                                   light_types[light->type], "intensity", light->intensity));
    }
    return list;
}

static uint32_t count_morph_targets(const sco_model *model)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < model->mesh_count; i++)
        count += model->meshes[i].target_count;
    return count;
}

static json_t *describe(const char *path, const sco_model *model)
{
    const double *min = model->bounds_min;
    const double *max = model->bounds_max;
    const json_member members[] = {
        {"file", json_text(path)},
        {"format", json_text(model->format)},
        {"triangles", json_integer((json_int_t)model->triangle_count)},
        {"nodes", json_integer(model->node_count)},
        {"meshes", json_integer(model->mesh_count)},
        {"bounds", json_pack("{s[fff] s[fff]}", "min", min[0], min[1], min[2], "max", max[0],
                             max[1], max[2])},
        {"materials", list_materials(model)},
        {"textures", list_textures(model)},
        {"cameras", list_cameras(model)},
        {"lights", list_lights(model)},
        {"skins", list_skins(model)},
        {"morph_targets", json_integer(count_morph_targets(model))},
        {"animations", list_animations(model)},
        {"scenes", list_texts(model->scene_names, model->scene_count)},
        {"scene", json_integer(model->scene)},
        {"variants", list_texts(model->variant_names, model->variant_count)},
        {"warnings", list_texts(model->warnings, model->warning_count)},
    };
    return json_gather(members, COUNT_OF(members));
}

static void print_count(const char *label, uint64_t count)
{
    printf("%-12s%" PRIu64 "\n", label, count);
}

/* The importer has made every name printable. */
static void print_item(uint32_t index, const char *name, const char *note)
{
    printf("  %-10" PRIu32 "%s%s%s\n", index, name[0] ? name : "(no name)", note[0] ? ", " : "",
           note);
}

static void print_lights(const sco_model *model)
{
    print_count("lights", model->light_count);
    for (uint32_t i = 0; i < model->light_count; i++) {
        const sco_model_light *light = &model->lights[i];
        char note[48];
        snprintf(note, sizeof note, "%s, %g %s", light_types[light->type], light->intensity,
                 light->type == SCO_LIGHT_DIRECTIONAL ? "lx" : "cd");
        print_item(i, light->name, note);
    }
}

static void print_motion(const sco_model *model)
{
    char note[32];
    print_count("skins", model->skin_count);
    for (uint32_t i = 0; i < model->skin_count; i++) {
        uint32_t joints = model->skins[i].joint_count;
        snprintf(note, sizeof note, "%" PRIu32 " joint%s", joints, joints == 1 ? "" : "s");
        print_item(i, model->skins[i].name, note);
    }
    print_count("morphs", count_morph_targets(model));
    print_count("animations", model->animation_count);
    for (uint32_t i = 0; i < model->animation_count; i++) {
        snprintf(note, sizeof note, "%g s", model->animations[i].duration);
        print_item(i, model->animations[i].name, note);
    }
}

static void print_lists(const sco_model *model)
{
    print_count("materials", model->material_count);
    for (uint32_t i = 0; i < model->material_count; i++)
        print_item(i, model->materials[i].name, alpha_modes[model->materials[i].alpha_mode]);

    print_count("textures", model->image_count);
    for (uint32_t i = 0; i < model->image_count; i++) {
        const sco_picture *picture = &model->images[i].picture;
        char size[32] = "not read";
        if (picture->width)
            snprintf(size, sizeof size, "%" PRIu32 "x%" PRIu32, picture->width, picture->height);
        print_item(i, model->images[i].name, size);
    }

    print_count("cameras", model->camera_count);
    for (uint32_t i = 0; i < model->camera_count; i++)
        print_item(i, model->cameras[i].name, projection(&model->cameras[i]));

    print_lights(model);
    print_motion(model);

    print_count("scenes", model->scene_count);
    for (uint32_t i = 0; i < model->scene_count; i++)
        print_item(i, model->scene_names[i], i == model->scene ? "described here" : "");

    if (model->variant_count)
        print_count("variants", model->variant_count);
    for (uint32_t i = 0; i < model->variant_count; i++)
        print_item(i, model->variant_names[i], "");
}

static void print_model(const sco_model *model)
{
    const double *min = model->bounds_min;
    const double *max = model->bounds_max;
    printf("format      %s\n", model->format);
    print_count("triangles", model->triangle_count);
    printf("size        %g x %g x %g\n", max[0] - min[0], max[1] - min[1], max[2] - min[2]);
    printf("bounds      %g,%g,%g to %g,%g,%g\n", min[0], min[1], min[2], max[0], max[1], max[2]);
    print_count("nodes", model->node_count);
    print_count("meshes", model->mesh_count);
    print_lists(model);
}

exit_status run_info(const cli_settings *settings, sco_host *host)
{
    sco_error error;
    sco_model *model =
        sco_model_load(settings->model,
                       SCO_MODEL_LOAD_DESC(.host = host, .limits = settings->limits,
                                           .confine = settings->confine, .scene = settings->scene,
                                           .variant = settings->variant, .up = settings->up,
                                           .skip_pixels = true, .isolator = settings->isolator),
                       &error);
    if (!model)
        return report_file_error(&error);

    exit_status status = STATUS_DONE;
    if (settings->json)
        status = json_print(describe(settings->model, model));
    else
        print_model(model);
    sco_model_destroy(model);
    return status;
}

/* A model's maps of data go to the device with only the channels that its materials read. */
#include "scene/stage.h"

#include <scoria/stats.h>

#include <string.h>

enum {
    RED,
    GREEN,
    BLUE,
    ALPHA,
    SIDE = 256,
};

static const float corners[] = {-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0};
static const uint32_t indices[] = {0, 1, 2, 0, 2, 3};

static uint8_t texels[SCO_TEXTURE_SLOT_COUNT][4];
static sco_model_image images[SCO_TEXTURE_SLOT_COUNT];

static uint32_t done_count;

/* As one who frees them would leave them. */
static void use_up(void *user, uint32_t index)
{
    assert_non_null(images[index].picture.pixels);
    images[index].picture.pixels = NULL;
    done_count++;
}

static sco_node add_square(const sco_model_material *paint)
{
    sco_model_primitive part = {.vertex_count = 4,
                                .positions = corners,
                                .index_count = 6,
                                .indices = indices,
                                .material = paint};
    sco_model_mesh mesh = {.primitive_count = 1, .primitives = &part};
    sco_model_node node = {.mesh = &mesh};
    memcpy(node.local, MOVED(0, 0, 0), sizeof node.local);
    sco_model model = {.struct_size = sizeof(sco_model),
                       .images = images,
                       .image_count = COUNT_OF(images),
                       .materials = paint,
                       .material_count = 1,
                       .meshes = &mesh,
                       .mesh_count = 1,
                       .nodes = &node,
                       .node_count = 1};
    sco_node root =
        sco_scene_add_model(scene, &model, SCO_ADD_MODEL_DESC(.on_image_done = use_up), &error);
    assert_ok(root.id, &error);
    return root;
}

/* The channel holds 0.4, and the others 0. */
static void give_map(sco_model_material *paint, sco_texture_slot slot, int channel)
{
    texels[slot][channel] = 102;
    images[slot].picture = (sco_picture){1, 1, SCO_PIXEL_RGBA8, texels[slot]};
    paint->textures[slot].image = &images[slot];
}

static void assert_alike(const sco_model_material *mapped, const sco_model_material *plain)
{
    light_with(compass_sky);
    float light[2][4];
    for (int i = 0; i < 2; i++) {
        sco_node root = add_square(i ? plain : mapped);
        draw_light(.samples = 1, .camera = {.eye = {2, 1, 2}});
        memcpy(light[i], light_at(MIDDLE, MIDDLE), sizeof light[i]);
        sco_node_destroy(scene, root);
    }
    assert_light(light[0], light[1][0], light[1][1], light[1][2], 1, 0.002);
}

static void maps_of_the_surface_keep_their_channels(void **state)
{
    sco_model_material mapped = SCO_MODEL_MATERIAL_DEFAULT;
    sco_model_material plain = mapped;
    mapped.layers = (sco_material_layers){.specular = 1,
                                          .clearcoat = 1,
                                          .clearcoat_roughness = 1,
                                          .sheen_color = {1, 0.2f, 0},
                                          .sheen_roughness = 1};
    plain.layers = (sco_material_layers){.specular = 0.4f,
                                         .clearcoat = 0.4f,
                                         .clearcoat_roughness = 0.4f,
                                         .sheen_color = {1, 0.2f, 0},
                                         .sheen_roughness = 0.4f};
    plain.metallic = plain.roughness = 0.4f;
    give_map(&mapped, SCO_TEXTURE_METALLIC_ROUGHNESS, GREEN);
    give_map(&mapped, SCO_TEXTURE_METALLIC_ROUGHNESS, BLUE);
    give_map(&mapped, SCO_TEXTURE_SPECULAR, ALPHA);
    give_map(&mapped, SCO_TEXTURE_CLEARCOAT, RED);
    give_map(&mapped, SCO_TEXTURE_CLEARCOAT_ROUGHNESS, GREEN);
    give_map(&mapped, SCO_TEXTURE_SHEEN_ROUGHNESS, ALPHA);
    assert_alike(&mapped, &plain);
}

static void maps_of_films_and_volumes_keep_their_channels(void **state)
{
    sco_model_material mapped = SCO_MODEL_MATERIAL_DEFAULT;
    mapped.metallic = mapped.roughness = 0.2f;
    mapped.layers = (sco_material_layers){.iridescence = 1,
                                          .transmission = 1,
                                          .diffuse_transmission = 1,
                                          .thickness = 1,
                                          .attenuation_color = {0.2f, 0.9f, 0.5f},
                                          .attenuation_distance = 1};
    sco_model_material plain = mapped;
    plain.layers.iridescence = plain.layers.transmission = 0.4f;
    plain.layers.diffuse_transmission = plain.layers.thickness = 0.4f;
    plain.layers.iridescence_thickest = 100 + 0.4f * (400 - 100);
    give_map(&mapped, SCO_TEXTURE_IRIDESCENCE, RED);
    give_map(&mapped, SCO_TEXTURE_IRIDESCENCE_THICKNESS, GREEN);
    give_map(&mapped, SCO_TEXTURE_TRANSMISSION, RED);
    give_map(&mapped, SCO_TEXTURE_THICKNESS, GREEN);
    give_map(&mapped, SCO_TEXTURE_DIFFUSE_TRANSMISSION, ALPHA);
    assert_alike(&mapped, &plain);
}

static uint64_t memory_used(void)
{
    sco_stats stats = {sizeof stats};
    assert_ok(sco_gpu_stats(gpu, &stats, &error), &error);
    return stats.memory_used;
}

static void an_occlusion_map_takes_a_byte_a_texel_and_can_shrink(void **state)
{
    static uint8_t fifth[SIDE * SIDE * 4];
    for (size_t i = 0; i < sizeof fifth; i += 4)
        fifth[i] = 51;
    images[0].picture = (sco_picture){SIDE, SIDE, SCO_PIXEL_RGBA8, fifth};
    sco_model_material paint = SCO_MODEL_MATERIAL_DEFAULT;
    paint.textures[SCO_TEXTURE_OCCLUSION].image = &images[0];
    light_with(white_sky);
    uint64_t before = memory_used();
    add_square(&paint);
    assert_in_range(memory_used() - before, SIDE * SIDE, 2 * SIDE * SIDE);

    draw_light();
    assert_light(light_at(MIDDLE, MIDDLE), 0.2, 0.2, 0.2, 1, 0.004);
    assert_true(sco_scene_reduce(scene));
    assert_true(take_logged("at most 128 pixels"));
    draw_light();
    assert_light(light_at(MIDDLE, MIDDLE), 0.2, 0.2, 0.2, 1, 0.004);
}

static void an_image_keeps_the_channels_of_all_its_uses(void **state)
{
    images[0].picture = (sco_picture){1, 1, SCO_PIXEL_RGBA8, (uint8_t[]){51, 255, 255, 255}};
    sco_model_material paint = SCO_MODEL_MATERIAL_DEFAULT;
    paint.textures[SCO_TEXTURE_OCCLUSION].image = &images[0];
    paint.textures[SCO_TEXTURE_METALLIC_ROUGHNESS].image = &images[0];
    light_with(white_sky);
    add_square(&paint);
    draw_light();
    assert_light(light_at(MIDDLE, MIDDLE), 0.2, 0.2, 0.2, 1, 0.004);
}

static void an_image_is_done_with_after_its_last_use(void **state)
{
    images[0].picture = (sco_picture){1, 1, SCO_PIXEL_RGBA8, (uint8_t[]){51, 255, 255, 255}};
    sco_model_material paint = SCO_MODEL_MATERIAL_DEFAULT;
    paint.emissive[1] = 1;
    paint.textures[SCO_TEXTURE_OCCLUSION].image = &images[0];
    paint.textures[SCO_TEXTURE_EMISSIVE].image = &images[0];
    light_with(white_sky);
    done_count = 0;
    add_square(&paint);
    assert_int_equal(done_count, 1);
    draw_light();
    assert_light(light_at(MIDDLE, MIDDLE), 0.2, 1.2, 0.2, 1, 0.004);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        /* First, while no memory is waiting to be freed. */
        scene_test(an_occlusion_map_takes_a_byte_a_texel_and_can_shrink),
        scene_test(an_image_keeps_the_channels_of_all_its_uses),
        scene_test(an_image_is_done_with_after_its_last_use),
        scene_test(maps_of_the_surface_keep_their_channels),
        scene_test(maps_of_films_and_volumes_keep_their_channels),
    };
    return cmocka_run_group_tests(tests, open_device, close_device);
}

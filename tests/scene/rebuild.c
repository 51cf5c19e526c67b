/* A scene, and a canvas, give the same picture after the device has been rebuilt. */
#include "scene/stage.h"

#include <string.h>

#include <scoria/animation.h>
#include <scoria/compose.h>
#include <scoria/light.h>
#include <scoria/particles.h>
#include <scoria/refine.h>

static const float corners[] = {-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0};
static const float uvs[] = {0, 1, 1, 1, 1, 0, 0, 0};
static const uint32_t indices[] = {0, 1, 2, 0, 2, 3};
static const float narrower[] = {0, 0, 0, -1, 0, 0, -1, 0, 0, 0, 0, 0};
static uint8_t green[] = {0, 255, 0, 255};
static const sco_picture picture = {1, 1, SCO_PIXEL_RGBA8, green};
static int refills;

static bool refill_mesh(void *desc, uint64_t id, sco_error *failure)
{
    refills++;
    return sco_mesh_refill(scene, (sco_mesh){id}, desc, failure);
}

static bool refill_texture(void *user, uint64_t id, sco_error *failure)
{
    refills++;
    return sco_texture_refill(scene, (sco_texture){id}, &picture, failure);
}

static bool refill_model(void *model, uint64_t id, sco_error *failure)
{
    refills++;
    return sco_scene_refill_model(scene, (sco_node){id}, model, failure);
}

static void rebuild_and_compare(sco_draw_desc *drawing, int expected_refills)
{
    static uint8_t before[SIZE * SIZE * 4];
    sco_draw_desc first = *drawing;
    memcpy(before, draw_as(SCO_FORMAT_RGBA8, &first), sizeof before);
    refills = 0;
    assert_ok(sco_gpu_rebuild(gpu, &error), &error);
    assert_int_equal(refills, expected_refills);
    assert_false(take_logged("no `refill`"));
    assert_memory_equal(draw_as(SCO_FORMAT_RGBA8, drawing), before, sizeof before);
}

static void asks_only_for_meshes_and_textures(void **state)
{
    sco_mesh_desc *shape = SCO_MESH_DESC(.vertex_count = 4, .positions = corners, .uvs = {uvs},
                                         .index_count = 6, .indices = indices, .target_count = 1,
                                         .targets = &(sco_model_morph_target){narrower});
    shape->refill = (sco_refill){refill_mesh, shape};
    sco_mesh mesh = sco_mesh_create(scene, shape, &error);
    sco_texture texture = sco_texture_create(
        scene, SCO_TEXTURE_DESC(.picture = &picture, .refill = {refill_texture}), &error);
    sco_node morphed = place(mesh,
                             material(.emissive = {1, 1, 1}, .emissive_map = {texture},
                                      .base_color = {0, 0, 0, 1}, .roughness = 1),
                             SCALED(1, 0.5, 1, 0, 0, 0));
    assert_ok(sco_node_set_morph_weights(scene, morphed, (float[]){1}, 1, &error), &error);
    place(mesh, material(.roughness = 0.5f), MOVED(0, 0, -1));
    sco_mesh_destroy(scene, mesh);
    sco_texture_destroy(scene, texture);

    light_with(compass_sky);
    sco_node sun = sco_node_create(scene, SCO_NODE_DESC(.transform = MOVED(-1, 0, 2)), &error);
    assert_ok(sco_node_set_light(scene, sun, SCO_LIGHT_DESC(.intensity = 9), &error), &error);
    sco_emitter_create(scene, SCO_EMITTER_DESC(.rate = 9, .life = 1, .velocity = {0.7f, 0.7f, 0}),
                       &error);
    sco_frame *frame = sco_frame_begin(gpu);
    sco_particles_advance(scene, frame, 1.5);
    assert_ok(sco_frame_submit(frame, &error), &error);

    rebuild_and_compare(SCO_DRAW_DESC(.culling = SCO_CULLING_GPU, .tone_mapper = SCO_TONE_LINEAR),
                        2);
    assert_int_equal(bytes_at(4, MIDDLE)[1], 255);
    assert_in_range(bytes_at(4, MIDDLE)[0], 0, 100);

    shape->vertex_count = shape->index_count = 3;
    assert_false(sco_gpu_rebuild(gpu, &error));
    assert_error(&error, SCO_ERROR_USAGE, "not the mesh that it was");
}

static void asks_once_for_a_model(void **state)
{
    sco_model_image image = {.picture = picture};
    sco_model_material paint = {
        .base_color = {1, 1, 1, 1}, .unlit = true, .textures[SCO_TEXTURE_BASE_COLOR] = {&image}};
    sco_model_primitive part = {.vertex_count = 4,
                                .positions = corners,
                                .index_count = 6,
                                .indices = indices,
                                .material = &paint};
    sco_model_mesh mesh = {.primitive_count = 1, .primitives = &part};
    sco_model_node node = {.mesh = &mesh};
    memcpy(node.local, MOVED(0, 0, 0), sizeof node.local);
    sco_model model = {.struct_size = sizeof(sco_model),
                       .images = &image,
                       .image_count = 1,
                       .materials = &paint,
                       .material_count = 1,
                       .meshes = &mesh,
                       .mesh_count = 1,
                       .nodes = &node,
                       .node_count = 1};
    sco_node root = sco_scene_add_model(
        scene, &model, SCO_ADD_MODEL_DESC(.detail_levels = true, .refill = {refill_model, &model}),
        &error);
    sco_refiner *refiner = sco_refiner_create(scene, &error);
    assert_ok(root.id && refiner, &error);

    rebuild_and_compare(SCO_DRAW_DESC(.tone_mapper = SCO_TONE_LINEAR), 1);
    assert_pixel(bytes_at(MIDDLE, MIDDLE), 0, 255, 0, 255, 0);
    assert_false(sco_refiner_is_current(refiner));
    sco_refiner_destroy(refiner);

    model.image_count = 0;
    assert_false(sco_scene_refill_model(scene, root, &model, &error));
    assert_error(&error, SCO_ERROR_USAGE, "not the model that it was");
}

static void draw_desktop(sco_canvas *canvas, sco_composer *composer, const sco_image images[2])
{
    sco_composer_begin(composer, SCO_OUTPUT_DESC(.width = SIZE, .height = SIZE));
    sco_composer_add(composer, SCO_LAYER_DESC(.image = images[0]));
    sco_composer_add(composer, SCO_LAYER_DESC(.box = {0, 0, MIDDLE, SIZE}, .blur = 2));
    assert_ok(sco_composer_end(composer, NULL, &error), &error);
    sco_frame *frame = sco_frame_begin(gpu);
    sco_canvas_draw(canvas, frame, SCO_CANVAS_DRAW_DESC(.target = images[0]));
    sco_composer_draw(composer, frame, SCO_COMPOSE_DESC(.target = images[1], .age = 1));
    assert_ok(sco_frame_submit(frame, &error), &error);
}

static void the_canvas_and_the_composer_need_no_help(void **state)
{
    const sco_image_desc *shape =
        SCO_IMAGE_DESC(.format = SCO_FORMAT_RGBA8, .width = SIZE, .height = SIZE);
    const sco_image images[] = {sco_image_create(gpu, shape, &error),
                                sco_image_create(gpu, shape, &error)};
    sco_canvas *canvas = sco_canvas_create(gpu, &error);
    sco_composer *composer = sco_composer_create(gpu, &error);
    sco_canvas_text(canvas,
                    SCO_TEXT_DESC(.text = "\u2588\u2588", .size = 20, .color = {1, 0, 0, 1}));
    const sco_canvas_vertex corner[] = {{32, 32, .color = {0, 0, 255, 255}},
                                        {32, 24, .color = {0, 0, 255, 255}},
                                        {0, 32, .color = {0, 0, 255, 255}}};
    sco_canvas_triangles(canvas, SCO_TRIANGLES_DESC(.vertices = corner, .vertex_count = 3));
    static uint8_t before[SIZE * SIZE * 4];
    draw_desktop(canvas, composer, images);
    memcpy(before, read_image(images[1]), sizeof before);
    assert_pixel(&before[4 * (10 * SIZE + 22)], 255, 0, 0, 255, 0);
    assert_pixel(&before[4 * (30 * SIZE + 30)], 0, 0, 255, 255, 0);

    assert_ok(sco_gpu_rebuild(gpu, &error), &error);
    draw_desktop(canvas, composer, images);
    assert_memory_equal(read_image(images[1]), before, sizeof before);
    sco_composer_destroy(composer);
    sco_canvas_destroy(canvas);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scene_test(asks_only_for_meshes_and_textures),
        scene_test(asks_once_for_a_model),
        device_test(the_canvas_and_the_composer_need_no_help),
    };
    return cmocka_run_group_tests(tests, open_device, close_device);
}

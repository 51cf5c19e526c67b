/* Deferred shading gives forward shading's picture, whose values the other tests work out. */
#include "scene/stage.h"

#include <scoria/light.h>
#include <scoria/stats.h>

#include <string.h>

static void note_gbuffer(void *seen, const sco_pass_stats *pass)
{
    *(bool *)seen |= strcmp(pass->label, "scene G-buffer") == 0;
}

static bool was_deferred(void)
{
    bool seen = false;
    sco_gpu_pass_stats(gpu, note_gbuffer, &seen);
    return seen;
}

/* Slanted squares that cross each other, so that many pixels hold several surfaces. */
static void fill_scene(void)
{
    light_with(compass_sky);
    static const uint8_t checks[] = {255, 99, 0, 255, 0, 0, 0, 0, 0, 0, 0, 0, 40, 0, 255, 255};
    sco_material_map map = {make_texture(2, 2, checks, false)};
    const sco_material materials[] = {
        material(.base_color = {0.1f, 0.8f, 0.3f, 1}, .roughness = 0.6f, .double_sided = true),
        material(.metallic = 1, .roughness = 0.2f, .emissive = {0.3f, 0, 0}),
        material(.base_color_map = map, .alpha_mode = SCO_ALPHA_MASK, .occlusion_map = map),
        material(.base_color = {1, 1, 0, 0.5f}, .alpha_mode = SCO_ALPHA_BLEND),
    };
    sco_mesh mesh =
        square(.normals = (float[]){-0.6f, 0, 0.8f, 0.6f, 0, 0.8f, 0, 0.6f, 0.8f, 0, 0, 1});
    for (int i = 0; i < 8; i++) {
        double c = 0.6 * cos(i);
        double s = 0.6 * sin(i);
        place(
            mesh, materials[i % 4],
            (double[]){c, s, 0.3 * s, 0, -s, c, 0.2, 0, 0, 0, 1, 0, 0.1 * i - 0.4, 0, 0.01 * i, 1});
    }
    place(square(.topology = SCO_MODEL_LINES), materials[0], SCALED(0.9, 0.9, 1, 0, 0, 0.5));
}

/* `odd_pixels` of them may differ by more than rounding. */
static void assert_like_forward(sco_draw_desc desc, int odd_pixels)
{
    static float forward[SIZE * SIZE][4];
    desc.struct_size = sizeof desc;
    desc.tone_mapper = SCO_TONE_NONE;
    desc.premultiplied = true;
    desc.shading = SCO_SHADING_FORWARD;
    memcpy(forward, draw_as(SCO_FORMAT_RGBA32F, &desc), sizeof forward);
    assert_false(was_deferred());
    desc.shading = SCO_SHADING_DEFERRED;
    draw_as(SCO_FORMAT_RGBA32F, &desc);
    assert_true(was_deferred());
    int lit = 0;
    for (int i = 0; i < SIZE * SIZE; i++) {
        const float *pixel = forward[i];
        const float *deferred = light_at(i % SIZE, i / SIZE);
        bool is_odd = fabsf(deferred[1] - pixel[1]) > 0.01f && odd_pixels-- > 0;
        assert_light(deferred, pixel[0], pixel[1], pixel[2], pixel[3], is_odd ? 0.15 : 0.015);
        lit += pixel[1] > 0.05f;
    }
    assert_true(lit > SIZE * SIZE / 4);
}

static void it_matches_forward_shading(void **state)
{
    sco_gpu_set_measuring(gpu, true);
    fill_scene();
    assert_like_forward((sco_draw_desc){.samples = 1}, 0);
    assert_like_forward((sco_draw_desc){.samples = 4, .camera = {.eye = {0.5, 0.3, 2.5}}}, 0);
    assert_like_forward((sco_draw_desc){.background = SCO_BACKGROUND_ENVIRONMENT,
                                        .culling = SCO_CULLING_GPU,
                                        .depth_prepass = SCO_ON},
                        0);
    assert_like_forward(
        (sco_draw_desc){.culling = SCO_CULLING_GPU, .without = SCO_WITHOUT_BINDLESS}, 0);
}

static void it_matches_under_lights_with_shadows(void **state)
{
    sco_gpu_set_measuring(gpu, true);
    light_with(compass_sky);
    sco_material matt = material(.roughness = 0.8f);
    place(square(), matt, NULL);
    place(square(), matt, SCALED(0.3, 0.3, 1, 0.1, 0, 0.3));
    sco_node lamp = place((sco_mesh){0}, (sco_material){0}, MOVED(0.6, 0.5, 1.2));
    assert_ok(sco_node_set_light(scene, lamp, SCO_LIGHT_DESC(.intensity = 1), &error), &error);
    assert_like_forward((sco_draw_desc){.samples = 1, .camera = {.eye = {0.5, 0.3, 2.5}}}, 0);
    /* A pixel that two triangles share is lit at different points, which shows at a shadow's edge.
     */
    assert_like_forward((sco_draw_desc){.samples = 4, .ambient_occlusion = true}, 4);

    /* Left to choose, it defers once there is a triangle for every four pixels. */
    draw_light(.samples = 1);
    assert_false(was_deferred());
    sco_mesh mesh = square();
    for (int i = 0; i < SIZE * SIZE / 8; i++)
        place(mesh, matt, MOVED(0, 0, -1));
    draw_light(.samples = 1);
    assert_true(was_deferred());
}

/* Under a white sky a white surface gives back exactly 1, on top of what it emits. */
static void each_sample_is_lit_once(void **state)
{
    light_with(white_sky);
    const double half_pixel = 1.0 / SIZE;
    place(square(), material(.roughness = 1, .emissive = {2, 0, 0}), MOVED(1 + half_pixel, 0, 0.5));
    place(square(), material(.roughness = 1), MOVED(0, 0, 0));
    draw_light(.shading = SCO_SHADING_DEFERRED);
    assert_light(light_at(MIDDLE - 1, 9), 1, 1, 1, 1, 0.01);
    assert_light(light_at(MIDDLE, 9), 2, 1, 1, 1, 0.01);
    assert_light(light_at(MIDDLE + 1, 9), 3, 1, 1, 1, 0.01);
}

static void light_beyond_a_half_float_is_clamped(void **state)
{
    light_with(white_sky);
    place(square(), material(.roughness = 1, .emissive = {2, 0.25f, 0}), NULL);
    draw_light(.shading = SCO_SHADING_DEFERRED, .exposure = 15);
    assert_light(light_at(9, 9), 65000, 40960, 32768, 1, 400);
}

static void it_needs_the_depth_test(void **state)
{
    sco_image target = sco_image_create(gpu, SCO_IMAGE_DESC(.width = 4, .height = 4), &error);
    sco_frame *frame = sco_frame_begin(gpu);
    sco_scene_draw(scene, frame,
                   SCO_DRAW_DESC(.target = target, .camera = {.eye = {0, 0, 1}},
                                 .shading = SCO_SHADING_DEFERRED, .no_depth_test = true));
    assert_false(sco_frame_submit(frame, &error));
    assert_non_null(strstr(error.message, "needs the depth test"));
    sco_image_destroy(gpu, target);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scene_test(it_matches_forward_shading), scene_test(it_matches_under_lights_with_shadows),
        scene_test(each_sample_is_lit_once),    scene_test(light_beyond_a_half_float_is_clamped),
        scene_test(it_needs_the_depth_test),
    };
    return cmocka_run_group_tests(tests, open_device, close_device);
}

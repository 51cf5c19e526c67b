/* Maps, samplers, vertex colours and alpha modes. */
#include "scene/stage.h"

#include <string.h>

static const float facing_z[] = {0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1};
static const uint8_t red_green[][4] = {{255, 0, 0, 255}, {0, 255, 0, 255}};
static const sco_model_sampler nearest = {.mag_filter = SCO_MODEL_FILTER_NEAREST,
                                          .min_filter = SCO_MODEL_FILTER_NEAREST};

#define TILED(u, v) ((const float[]){0, v, u, v, u, 0, 0, 0})

/* Draws a square that glows with the map. */
static void show(sco_material_map map, const float *uvs, float anisotropy)
{
    sco_node node =
        place(square(.uvs = {uvs}), material(.emissive = {1, 1, 1}, .emissive_map = map), NULL);
    draw_light(.anisotropy = anisotropy);
    sco_node_destroy(scene, node);
}

static void every_srgb_code_survives_from_texture_to_target(void **state)
{
    uint8_t texels[SIZE * SIZE][4];
    for (int i = 0; i < SIZE * SIZE; i++)
        memcpy(texels[i], (uint8_t[]){(uint8_t)i, (uint8_t)~i, (uint8_t)(i / 4), 255}, 4);
    sco_material_map map = {make_texture(SIZE, SIZE, texels, false), nearest};
    place(square(), material(.emissive = {1, 1, 1}, .emissive_map = map), NULL);

    const sco_format formats[] = {SCO_FORMAT_RGBA8, SCO_FORMAT_RGBA8_SRGB};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        draw_as(formats[i], SCO_DRAW_DESC(.tone_mapper = SCO_TONE_LINEAR));
        for (int k = 0; k < SIZE * SIZE; k++)
            assert_pixel(bytes_at(k % SIZE, k / SIZE), texels[k][0], texels[k][1], texels[k][2],
                         255, 1);
    }
}

/* Upright stripes that are each `width` texels wide, and 128 texels across in all. */
static sco_texture stripes(int width)
{
    static uint8_t texels[128][128][4];
    for (int i = 0; i < 128 * 128; i++)
        memset(texels[i / 128][i % 128], i / width % 2 ? 255 : 0, 4);
    return make_texture(128, 128, texels, false);
}

static void the_mip_level_fits_the_footprint(void **state)
{
    /* Four texels to a pixel is level 2. Stripes 4 wide last until there, and no further. */
    sco_material_map map = {stripes(4)};
    show(map, TILED(1, 1), 1);
    assert_near(light_at(10, 10)[0], 0, 0.02);
    assert_near(light_at(11, 10)[0], 1, 0.02);

    /* Half of the light, which is not half of the code. */
    show(map, TILED(3, 3), 1);
    assert_near(light_at(10, 10)[0], 0.5, 0.01);
    assert_near(light_at(11, 10)[0], 0.5, 0.01);

    map.sampler.mip_filter = SCO_MODEL_FILTER_NONE;
    show(map, TILED(3, 3), 1);
    assert_near(light_at(10, 10)[0], 1, 0.01); /* between texels 125 and 126 */
    assert_near(light_at(11, 10)[0], 0, 0.01);
}

static void anisotropy_keeps_stripes_that_run_along_the_slant(void **state)
{
    if (!(sco_gpu_info(gpu)->features & SCO_FEATURE_ANISOTROPY))
        skip();
    sco_material_map map = {stripes(8)};
    show(map, TILED(0.5f, 4), 1);
    assert_near(light_at(5, 10)[0] - light_at(9, 10)[0], 0, 0.02);
    show(map, TILED(0.5f, 4), 16);
    assert_near(light_at(5, 10)[0] - light_at(9, 10)[0], 1, 0.2);
}

static void wrap_modes_and_filters_follow_gltf(void **state)
{
    /* u runs to 2, so columns 20 and 28 are the first and second texel of the second tile. */
    const struct {
        sco_model_wrap wrap;
        int red_at_20;
        int red_at_28;
    } cases[] = {
        {SCO_MODEL_WRAP_REPEAT, 1, 0}, {SCO_MODEL_WRAP_CLAMP, 0, 0}, {SCO_MODEL_WRAP_MIRROR, 0, 1}};
    sco_material_map across = {make_texture(2, 1, red_green, false), nearest};
    sco_material_map down = {make_texture(1, 2, red_green, false), nearest};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        across.sampler.wrap_u = down.sampler.wrap_v = cases[i].wrap;
        show(across, TILED(2, 1), 1);
        assert_near(light_at(20, 5)[0], cases[i].red_at_20, 0.001);
        assert_near(light_at(28, 5)[0], cases[i].red_at_28, 0.001);
        show(down, TILED(1, 2), 1);
        assert_near(light_at(5, 20)[0], cases[i].red_at_20, 0.001);
        assert_near(light_at(5, 28)[0], cases[i].red_at_28, 0.001);
    }

    /* Column 12 is 4.5 pixels from the red texel's centre, and 11.5 from the green one's. */
    show((sco_material_map){across.texture}, NULL, 1);
    assert_light(light_at(12, 5), 11.5 / 16, 4.5 / 16, 0, 1, 0.01);
}

static void each_map_chooses_its_uv_set(void **state)
{
    sco_material_map map = {make_texture(2, 1, red_green, false), nearest, .uv_set = 1};
    sco_material second = material(.emissive = {1, 1, 1}, .emissive_map = map);
    const float flipped[] = {1, 1, 0, 1, 0, 0, 1, 0};
    place(square(.uvs = {NULL, flipped}), second, MOVED(0, 1, 0));
    place(square(), second, MOVED(0, -1, 0));
    draw_light();
    assert_light(light_at(4, 4), 0, 1, 0, 1, 0.001);
    assert_light(light_at(28, 4), 1, 0, 0, 1, 0.001);
    assert_light(light_at(28, 28), 1, 0, 0, 1, 0.001); /* the set is missing */
}

static void factor_map_and_vertex_colour_multiply(void **state)
{
    /* A mirror that is seen head-on in a white furnace shows its base colour. */
    light_with(white_sky);
    const float colors[] = {1, 1, .5f, 1, 1, 1, .5f, 1, 1, 1, .5f, 1, 1, 1, .5f, 1};
    sco_texture texture = make_texture(1, 1, (uint8_t[]){255, 128, 255, 255}, false);
    place(square(.colors = colors),
          material(.base_color = {0.25f, 1, 0.8f, 1}, .metallic = 1, .base_color_map = {texture}),
          NULL);
    draw_light();
    assert_light(light_at(MIDDLE, MIDDLE), 0.25, light_of(128), 0.4, 1, 0.004);
}

static void roughness_is_green_and_metalness_blue(void **state)
{
    light_with(compass_sky);
    sco_texture texture = make_texture(1, 1, (uint8_t[]){0, 204, 51, 255}, true);
    place(square(),
          material(.base_color = {1, 0.5f, 0.2f, 1}, .metallic = 0.5f, .roughness = 0.75f,
                   .metallic_roughness_map = {texture}),
          MOVED(-1, 0, 0));
    place(square(), material(.base_color = {1, 0.5f, 0.2f, 1}, .metallic = 0.1f, .roughness = 0.6f),
          MOVED(1, 0, 0));
    draw_light();
    const float *plain = light_at(24, MIDDLE);
    assert_light(light_at(8, MIDDLE), plain[0], plain[1], plain[2], 1, 0.002);
}

static void occlusion_dims_reflected_light_alone(void **state)
{
    light_with(white_sky);
    sco_material_map map = {make_texture(1, 1, (uint8_t[]){51, 255, 255, 255}, true)};
    place(square(), material(.roughness = 1, .occlusion_map = map, .emissive = {1, 0, 0}),
          MOVED(-1, 0, 0));
    place(square(),
          material(.roughness = 1, .occlusion_map = map, .metallic_roughness_map = map,
                   .occlusion_strength = 0.5f),
          MOVED(1, 0, 0));
    draw_light();
    assert_light(light_at(8, MIDDLE), 1.2, 0.2, 0.2, 1, 0.004);
    assert_light(light_at(24, MIDDLE), 0.6, 0.6, 0.6, 1, 0.004);
}

/* A mirror's normal is mapped to (0.2, 0.4, 0.894), and should come out as (x, y, ...) when seen
 * from the side that `eye_z` is on. */
static void assert_bent(sco_mesh mesh, const double *transform, double eye_z, float scale, double x,
                        double y)
{
    sco_texture texture = make_texture(1, 1, (uint8_t[]){153, 178, 242, 255}, true);
    sco_node node = place(mesh,
                          material(.metallic = 1, .normal_map = {texture}, .normal_scale = scale,
                                   .double_sided = true),
                          transform);
    draw_light(.camera = {.eye = {0, 0, eye_z}, .half_height = 1});
    double z = sqrt(1 - x * x - y * y);
    double reflected_z = (2 * z * z - 1) * (eye_z > 0 ? 1 : -1);
    assert_light(light_at(10, 10), 0.5 + x * z, 0.5 + y * z, (1 + reflected_z) / 2, 1, 0.01);
    sco_node_destroy(scene, node);
}

static void normal_maps_point_right_and_up(void **state)
{
    light_with(compass_sky);
    const float tangents[] = {1, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1};
    const sco_mesh meshes[] = {square(.normals = facing_z, .tangents = tangents),
                               square(.normals = facing_z), square()};
    const double quarter_turn[] = {0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
    for (size_t i = 0; i < COUNT_OF(meshes); i++) {
        assert_bent(meshes[i], NULL, 5, 1, 0.2, 0.4);
        assert_bent(meshes[i], NULL, 5, 0.5f, 0.108, 0.217);
        assert_bent(meshes[i], NULL, -5, 1, -0.2, -0.4);
        assert_bent(meshes[i], quarter_turn, 5, 1, -0.4, 0.2);
        assert_bent(meshes[i], SCALED(-1, 1, 1, 0, 0, 0), 5, 1, -0.2, 0.4);
    }

    const float flipped_uvs[] = {1, 1, 0, 1, 0, 0, 1, 0};
    const float flipped[] = {-1, 0, 0, -1, -1, 0, 0, -1, -1, 0, 0, -1, -1, 0, 0, -1};
    assert_bent(square(.normals = facing_z, .uvs = {flipped_uvs}), NULL, 5, 1, -0.2, 0.4);
    assert_bent(square(.normals = facing_z, .tangents = flipped), NULL, 5, 1, -0.2, 0.4);
}

static void alpha_is_ignored_cut_or_blended(void **state)
{
    const uint8_t texels[][4] = {{0, 0, 0, 102}, {0, 0, 0, 153}};
    const struct {
        sco_alpha_mode mode;
        float cutoff;
        double left;
        double right;
    } cases[] = {
        {SCO_ALPHA_OPAQUE, 0, 1, 1},  {SCO_ALPHA_MASK, 0, 0, 1},      {SCO_ALPHA_MASK, 0.3f, 1, 1},
        {SCO_ALPHA_MASK, 0.7f, 0, 0}, {SCO_ALPHA_BLEND, 0, 0.4, 0.6},
    };
    sco_material_map map = {make_texture(2, 1, texels, false), nearest};
    sco_material front = material();
    place(square(), front, MOVED(0, 0, 1));
    place(square(), glow(0, 0, 1), MOVED(0, 1, 0));
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_ok(sco_material_set(scene, front,
                                   SCO_MATERIAL_DESC(.emissive = {1, 0, 0}, .base_color_map = map,
                                                     .alpha_mode = cases[i].mode,
                                                     .alpha_cutoff = cases[i].cutoff),
                                   &error),
                  &error);
        draw_light();
        assert_light(light_at(8, 8), cases[i].left, 0, 1 - cases[i].left, 1, 0.002);
        assert_light(light_at(24, 8), cases[i].right, 0, 1 - cases[i].right, 1, 0.002);
        assert_light(light_at(8, 24), cases[i].left > 0, 0, 0, cases[i].left, 0.002);
    }
}

static void an_earlier_pass_may_draw_the_texture(void **state)
{
    sco_image image = sco_image_create(gpu, SCO_IMAGE_DESC(.width = 4, .height = 4), &error);
    sco_image target = sco_image_create(gpu, SCO_IMAGE_DESC(.width = 4, .height = 4), &error);
    sco_texture texture = sco_texture_create(scene, SCO_TEXTURE_DESC(.image = image), &error);
    assert_ok(texture.id, &error);
    place(square(), material(.emissive = {1, 1, 1}, .emissive_map = {texture}), NULL);

    sco_frame *frame = sco_frame_begin(gpu);
    sco_frame_add_pass(frame, SCO_PASS_DESC(.colors = {{image, .clear = {0, 1, 1, 1}}}));
    sco_scene_draw(scene, frame,
                   SCO_DRAW_DESC(.target = target, .camera = {.eye = {0, 0, 1}},
                                 .tone_mapper = SCO_TONE_LINEAR));
    assert_ok(sco_frame_submit(frame, &error), &error);
    assert_pixel(read_image(target), 0, 255, 255, 255, 0);
    sco_image_destroy(gpu, image);
    sco_image_destroy(gpu, target);
}

static void a_picture_too_large_for_the_device_is_reduced(void **state)
{
    uint32_t width = 2 * sco_gpu_info(gpu)->max_image_size;
    uint8_t(*texels)[4] = test_malloc(width * sizeof *texels);
    for (uint32_t x = 0; x < width; x++)
        memcpy(texels[x], red_green[x >= width / 2], 4);
    sco_texture texture = make_texture(width, 1, texels, false);
    test_free(texels);
    assert_true(take_logged("too large"));
    show((sco_material_map){texture}, NULL, 1);
    assert_light(light_at(8, 8), 1, 0, 0, 1, 0.001);
    assert_light(light_at(24, 8), 0, 1, 0, 1, 0.001);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scene_test(every_srgb_code_survives_from_texture_to_target),
        scene_test(the_mip_level_fits_the_footprint),
        scene_test(anisotropy_keeps_stripes_that_run_along_the_slant),
        scene_test(wrap_modes_and_filters_follow_gltf),
        scene_test(each_map_chooses_its_uv_set),
        scene_test(factor_map_and_vertex_colour_multiply),
        scene_test(roughness_is_green_and_metalness_blue),
        scene_test(occlusion_dims_reflected_light_alone),
        scene_test(normal_maps_point_right_and_up),
        scene_test(alpha_is_ignored_cut_or_blended),
        scene_test(an_earlier_pass_may_draw_the_texture),
        scene_test(a_picture_too_large_for_the_device_is_reduced),
    };
    return cmocka_run_group_tests(tests, open_device, close_device);
}

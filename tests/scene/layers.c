/* The layers that reflect, against their specifications' formulas. Each different set of layers is
 * a shader to compile, so tests share them where they can. */
#include "scene/lamps.h"

#include <complex.h>
#include <float.h>
#include <string.h>

static const float facing_z[] = {0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1};
static const float tangents[] = {1, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1};

#define BLACK .base_color = {0, 0, 0, 1}
#define TEXEL(...)                                         \
    {                                                      \
        make_texture(1, 1, (uint8_t[]){__VA_ARGS__}, true) \
    }
#define assert_grey(pixel, value, tolerance) assert_light(pixel, value, value, value, 1, tolerance)

/* The middle of a square, seen from this many radians towards +X. */
#define seen(angle, ...) see(angle, SCO_MATERIAL_DESC(__VA_ARGS__))
static const float *see(double angle, const sco_material_desc *desc)
{
    sco_node node =
        place(square(.normals = facing_z, .tangents = tangents), make_material(desc), NULL);
    draw_light(.samples = 1, .camera = {.eye = {sin(angle), 0, cos(angle)}, .half_height = 0.1});
    sco_node_destroy(scene, node);
    return light_at(MIDDLE, MIDDLE);
}

static void shine_from(double x, double y, double z)
{
    lamp(AIMED(0, 0, 0, -x, -y, -z), .type = SCO_LIGHT_DIRECTIONAL, .intensity = 1,
         .no_shadow = true);
}

static void the_index_and_the_specular_factors_set_the_reflectance(void **state)
{
    light_with(white_sky);
    assert_grey(seen(0, BLACK, .layers.ior = 3), 0.25, 0.003);
    assert_light(seen(0, BLACK, .layers = {.specular = 0.5f, .specular_color = {1, 10, 100}}), 0.02,
                 0.2, 0.5, 1, 0.003);
    assert_grey(seen(1.4, BLACK, .layers.specular = FLT_MIN), 0, 0.001);
    /* The diffuse light loses what the strongest channel reflects. */
    assert_light(seen(0, .layers.specular_color = {10, 0, 0}), 1, 0.6, 0.6, 1, 0.005);
}

static void specular_glossiness_gives_the_reflectance_itself(void **state)
{
    light_with(white_sky);
    assert_light(seen(0, .base_color = {0.5f, 0.5f, 0.5f, 1},
                      .layers = {.specular_glossiness = true, .specular_color = {1, 0.5f, 0}},
                      .specular_color_map = TEXEL(153, 153, 153, 255)),
                 0.8, 0.5, 0.2, 1, 0.005);
}

static void a_white_stack_vanishes_in_a_white_furnace(void **state)
{
    light_with(white_sky);
    for (int step = 0; step < 9; step++) {
        float roughness = (float)(step % 3) / 2;
        assert_grey(seen(0.17 * step, .roughness = roughness, .metallic = step % 2 ? 0.5f : 0,
                         .layers = {.ior = 1.8f,
                                    .clearcoat = 1,
                                    .clearcoat_roughness = 1 - roughness,
                                    .sheen_color = {1, 1, 1},
                                    .sheen_roughness = 0.1f + 0.1f * (float)step,
                                    .anisotropy = 0.7f,
                                    .transmission = 0.3f,
                                    .diffuse_transmission = 0.4f}),
                    1, 0.01);
    }
}

static void a_coat_reflects_and_dims_what_is_under_it(void **state)
{
    shine_from(0, 0, 1);
    /* Head-on a GGX lobe is 1 / (4 pi alpha^2). The black metal below reflects nothing there. */
    double highlight = 0.6 * 0.04 / (4 * M_PI * pow(0.4, 4));
    assert_light(seen(0, BLACK, .metallic = 1, .roughness = 1, .emissive = {1, 0, 0},
                      .layers = {.clearcoat = 1, .clearcoat_roughness = 1},
                      .clearcoat_map = TEXEL(153, 0, 0, 0),
                      .clearcoat_roughness_map = TEXEL(0, 102, 0, 0)),
                 highlight + 1 - 0.6 * 0.04, highlight, highlight, 1, 0.003);
}

static void a_coat_has_its_own_normal(void **state)
{
    light_with(compass_sky);
    /* The normal (0.6, 0, 0.8) mirrors +Z to (0.96, 0, 0.28). */
    double fresnel = 0.04 + 0.96 * pow(0.2, 5);
    assert_light(seen(0, BLACK, .metallic = 1, .layers.clearcoat = 1,
                      .clearcoat_normal_map = TEXEL(204, 128, 230, 0)),
                 0.98 * fresnel, 0.5 * fresnel, 0.64 * fresnel, 1, 0.002);
}

/* Of KHR_materials_sheen, at roughness 1, times n.l. */
static double sheen(double n_dot_v, double n_dot_l, double n_dot_h)
{
    double masking = 1;
    for (int i = 0; i < 2; i++) {
        double cosine = i ? n_dot_l : n_dot_v;
        const double places[] = {cosine, 0.5, 1 - cosine};
        double fits[3];
        for (int k = 0; k < 3; k++)
            fits[k] =
                21.5473 / (1 + 3.82987 * pow(places[k], 0.19823)) - 1.9776 * places[k] - 4.32054;
        masking += exp(cosine < 0.5 ? fits[0] : 2 * fits[1] - fits[2]);
    }
    return 3 * sqrt(1 - n_dot_h * n_dot_h) / (2 * M_PI) / (4 * n_dot_v * masking);
}

static void sheen_follows_its_lobe(void **state)
{
    const sco_material_desc *cloth = SCO_MATERIAL_DESC(
        BLACK, .layers = {.specular = FLT_MIN, .sheen_color = {1, 0.5f, 0}, .sheen_roughness = 1});
    shine_from(sin(1.2), 0, cos(1.2));
    double direct = sheen(cos(0.8), cos(1.2), cos(1.0));
    assert_light(see(0.8, cloth), direct, direct / 2, 0, 1, 0.002);

    double albedo = 0;
    for (int ring = 0; ring < 100; ring++) {
        for (int step = 0; step < 100; step++) {
            double z = (ring + 0.5) / 100;
            double v_dot_l =
                sqrt(1 - z * z) * cos(M_PI * (step + 0.5) / 100) * sin(0.8) + z * cos(0.8);
            albedo += sheen(cos(0.8), z, (z + cos(0.8)) / sqrt(2 + 2 * v_dot_l)) * 2 * M_PI / 1e4;
        }
    }
    light_with(white_sky);
    assert_near(see(0.8, cloth)[0], direct + albedo, 0.005);
}

static void anisotropy_widens_the_lobe_along_its_direction(void **state)
{
    shine_from(sin(0.6), 0, cos(0.6));
    const double alphas[] = {0.04 + 0.96 * 0.25, 0.04};
    for (int turned = 0; turned < 2; turned++) {
        double alpha = alphas[turned];
        double spread = pow(sin(0.3) / alpha, 2) + pow(cos(0.3), 2);
        double facets = 1 / (M_PI * alphas[0] * alphas[1] * spread * spread);
        double visible = 0.5 / (cos(0.6) + hypot(alpha * sin(0.6), cos(0.6)));
        double expected = facets * visible * cos(0.6);
        assert_grey(
            seen(0, .metallic = 1, .roughness = 0.2f,
                 .layers = {.anisotropy = 0.5f, .anisotropy_rotation = turned ? (float)M_PI_2 : 0}),
            expected, 0.01 * expected + 0.001);

        /* With no tangents, the normal map's own coordinates give the direction. */
        sco_material_map flat = TEXEL(128, 128, 255, 0);
        flat.transform.rotation = (float)(turned ? M_PI_2 : M_PI);
        sco_node node = place(square(.normals = facing_z),
                              material(.metallic = 1, .roughness = 0.2f, .normal_map = flat,
                                       .normal_scale = FLT_MIN, .layers.anisotropy = 0.5f),
                              NULL);
        draw_light(.samples = 1, .camera = {.eye = {0, 0, 1}, .half_height = 0.1});
        assert_grey(light_at(MIDDLE, MIDDLE), expected, 0.01 * expected + 0.001);
        sco_node_destroy(scene, node);
    }
}

/* Airy's sum for a film of index 2 on glass, weighted by the eye's response to brightness. */
static double film_luminance(double thickness)
{
    const double top = (1 - 2.0) / (1 + 2.0);
    const double bottom = (2 - 1.5) / (2 + 1.5);
    double sum = 0;
    double total = 0;
    for (int wavelength = 400; wavelength <= 700; wavelength += 5) {
        double complex trip =
            bottom * cexp((double complex)I * 4 * M_PI * 2 * thickness / wavelength);
        double response = exp(-0.5 * pow(log(wavelength / 556.3) / 0.075, 2));
        sum += response * pow(cabs((top + trip) / (1 + top * trip)), 2);
        total += response;
    }
    return sum / total;
}

static void a_film_interferes_as_waves_do(void **state)
{
    light_with(white_sky);
    for (int thickness = 70; thickness < 400; thickness += 70) {
        const float *pixel = seen(0, BLACK,
                                  .layers = {.iridescence = 1,
                                             .iridescence_ior = 2,
                                             .iridescence_thickest = (float)thickness});
        assert_near(0.2126 * pixel[0] + 0.7152 * pixel[1] + 0.0722 * pixel[2],
                    film_luminance(thickness), 0.01);
    }
}

static void a_leaf_is_lit_from_behind(void **state)
{
    shine_from(0.6, 0, -0.8);
    double lit = 0.5 * 0.96 * 0.8 / M_PI;
    assert_light(seen(0, .layers = {.diffuse_transmission = 0.5f,
                                    .diffuse_transmission_color = {1, 0.5f, 0}}),
                 lit, lit / 2, 0, 1, 0.002);
}

static void an_unlit_map_is_scaled_then_turned_then_moved(void **state)
{
    uint8_t texels[16][4];
    for (int i = 0; i < 16; i++)
        memcpy(texels[i], (uint8_t[]){(uint8_t)(i % 4 * 85), (uint8_t)(i / 4 * 85), 0, 255}, 4);
    sco_material_map map = {make_texture(4, 4, texels, true),
                            .sampler.mag_filter = SCO_MODEL_FILTER_NEAREST,
                            .transform = {{0.125f, 0.875f}, (float)M_PI_2, {0.5f, 1.5f}}};
    shine_from(0, 0, 1);
    /* (0.5, 0.5) becomes (0.25, 0.75), then (0.75, -0.25), then (0.875, 0.625). */
    assert_light(seen(0, .unlit = true, .emissive = {1, 1, 1}, .base_color_map = map), 1, 2.0 / 3,
                 0, 1, 0.002);
}

static void the_tenth_map_needs_the_table_and_deferred_shading_agrees(void **state)
{
    light_with(white_sky);
    place(square(),
          material(.base_color_map = TEXEL(0, 0, 0, 255),
                   .metallic_roughness_map = TEXEL(0, 0, 0, 0),
                   .occlusion_map = TEXEL(255, 0, 0, 0), .emissive = {1, 1, 1},
                   .emissive_map = TEXEL(0, 0, 0, 0), .specular_map = TEXEL(0, 0, 0, 0),
                   .specular_color_map = TEXEL(0, 0, 0, 0), .clearcoat_map = TEXEL(0, 0, 0, 0),
                   .clearcoat_roughness_map = TEXEL(0, 0, 0, 0),
                   .diffuse_transmission_map = TEXEL(0, 0, 0, 102),
                   .diffuse_transmission_color_map = TEXEL(255, 51, 0, 0),
                   .layers = {.clearcoat = 1, .diffuse_transmission = 1}),
          NULL);
    place(square(), glow(0, 0, 1), MOVED(1.5, 0, 1));
    bool has_table = sco_gpu_info(gpu)->features & SCO_FEATURE_TEXTURE_TABLE;
    assert_int_equal(take_logged("diffuse_transmission_color_map is left out"), !has_table);
    for (sco_shading way = SCO_SHADING_FORWARD; way <= SCO_SHADING_DEFERRED; way++) {
        draw_light(.shading = way, .samples = 1);
        assert_light(light_at(4, MIDDLE), 0.4, has_table ? 0.08 : 0.4, has_table ? 0 : 0.4, 1,
                     0.003);
        assert_light(light_at(28, MIDDLE), 1, 1, 2, 1, 0.01);
    }
}

static void bad_layers_are_refused_by_name(void **state)
{
    assert_false(
        sco_material_create(scene, SCO_MATERIAL_DESC(.layers.sheen_roughness = 2), &error).id);
    assert_non_null(strstr(error.message, "sheen_roughness is 2"));
    sco_material_map map = TEXEL(0, 0, 0, 0);
    map.transform.rotation = NAN;
    assert_false(sco_material_create(scene, SCO_MATERIAL_DESC(.thickness_map = map), &error).id);
    assert_non_null(strstr(error.message, "thickness_map: its transform"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scene_test(the_index_and_the_specular_factors_set_the_reflectance),
        scene_test(specular_glossiness_gives_the_reflectance_itself),
        scene_test(a_white_stack_vanishes_in_a_white_furnace),
        scene_test(a_coat_reflects_and_dims_what_is_under_it),
        scene_test(a_coat_has_its_own_normal),
        scene_test(sheen_follows_its_lobe),
        scene_test(anisotropy_widens_the_lobe_along_its_direction),
        scene_test(a_film_interferes_as_waves_do),
        scene_test(a_leaf_is_lit_from_behind),
        scene_test(an_unlit_map_is_scaled_then_turned_then_moved),
        scene_test(the_tenth_map_needs_the_table_and_deferred_shading_agrees),
        scene_test(bad_layers_are_refused_by_name),
    };
    return cmocka_run_group_tests(tests, open_device, close_device);
}

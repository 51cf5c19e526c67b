/* The filtered atlas against sums over every pixel, and the cache. No device is needed. */
#include "support/test.h"

#include <glob.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

#include "scene/environment/environment.h"

enum {
    HEIGHT = 128,
    WIDTH = 2 * HEIGHT,
};

static float pixels[HEIGHT][WIDTH][4];
static const sco_picture panorama = {WIDTH, HEIGHT, SCO_PIXEL_RGBA32F, pixels};
static sco_error error;

static sco_host *open_host(const char *cache_dir)
{
    sco_host *host = sco_host_create(SCO_HOST_DESC(.cache_dir = cache_dir), &error);
    assert_ok(host, &error);
    return host;
}

static sco_environment *create(sco_host *host, const sco_picture *picture, const char *source)
{
    sco_environment *environment = sco_environment_create(
        SCO_ENVIRONMENT_DESC(.host = host, .picture = picture, .source = source,
                             .source_size = source ? strlen(source) : 0),
        &error);
    assert_ok(environment, &error);
    return environment;
}

static sco_environment *find(sco_host *host, const char *source)
{
    return sco_environment_find(
        SCO_ENVIRONMENT_DESC(.host = host, .source = source, .source_size = strlen(source)));
}

static double channel_at(const sco_environment *environment, uint32_t x, uint32_t y, int channel)
{
    uint32_t texel = environment->texels[y * environment->width + x];
    return ldexp(texel >> 9 * channel & 511, (int)(texel >> 27) - 24);
}

static void texel_direction(uint32_t x, uint32_t y, uint32_t size, double direction[3])
{
    double u = 2.0 * x / (size - 1) - 1;
    double v = 2.0 * y / (size - 1) - 1;
    double up = 1 - fabs(u) - fabs(v);
    double sideways = u - copysign(fmax(-up, 0), u);
    double ahead = v - copysign(fmax(-up, 0), v);
    double length = hypot(hypot(sideways, ahead), up);
    memcpy(direction, (double[]){sideways / length, up / length, ahead / length},
           sizeof(double[3]));
}

/* D times height-correlated visibility times the cosine, as the glTF specification writes them. */
static double lobe_weight(double cosine, double roughness)
{
    double a2 = pow(roughness, 4);
    double n_dot_h = cos(acos(fmin(cosine, 1)) / 2);
    double d = a2 / (M_PI * pow(n_dot_h * n_dot_h * (a2 - 1) + 1, 2));
    return d * cosine * 0.5 / (cosine + sqrt(a2 + (1 - a2) * cosine * cosine));
}

static double mean_over_lobe(const double normal[3], int level)
{
    double light = 0;
    double total = 0;
    for (int y = 0; y < HEIGHT; y++) {
        double down = M_PI * (y + 0.5) / HEIGHT;
        for (int x = 0; x < WIDTH; x++) {
            double around = 2 * M_PI * ((x + 0.5) / WIDTH - 0.5);
            double cosine = sin(down) * (normal[0] * cos(around) + normal[2] * sin(around)) +
                            normal[1] * cos(down);
            if (cosine <= 0)
                continue;
            double weight = level == SCO_ENV_IRRADIANCE
                                ? cosine
                                : lobe_weight(cosine, (double)level / SCO_ENV_ROUGHEST);
            light += weight * sin(down) * pixels[y][x][0];
            total += weight * sin(down);
        }
    }
    return light / total;
}

/* The sun is one pixel, and gives more light than all of the sky. */
static void paint_sunny_day(void)
{
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++)
            pixels[y][x][0] = y > HEIGHT / 2 ? 0.2f : 0.5f + (float)(x / 32 % 2);
    }
    pixels[37][100][0] = 30000;
}

static void every_level_matches_the_sum_over_all_pixels(void **state)
{
    paint_sunny_day();
    sco_host *host = open_host("");
    sco_environment *environment = create(host, &panorama, NULL);
    uint64_t seed = 1;
    uint32_t left = 0;
    for (int level = 1; level <= SCO_ENV_IRRADIANCE; level++) {
        uint32_t size = level == 1 ? 256 : level == 2 ? 128 : 64;
        for (int i = 0; i < 30; i++) {
            uint32_t x = test_random(&seed, size);
            uint32_t y = test_random(&seed, size);
            double direction[3];
            texel_direction(x, y, size, direction);
            double expected = mean_over_lobe(direction, level);
            assert_near(channel_at(environment, left + x, y, 0), expected, expected * 0.01);
        }
        left += size;
    }
    sco_environment_destroy(environment);
    sco_host_destroy(host);
}

static void assert_uniform(const sco_picture *picture, double red, double green, double blue)
{
    sco_host *host = open_host("");
    sco_environment *environment = create(host, picture, NULL);
    const double expected[] = {red, green, blue};
    for (int channel = 0; channel < 3; channel++) {
        for (uint32_t x = 0; x < 256 + 128 + 9 * 64; x++)
            assert_near(channel_at(environment, x, x % 64, channel), expected[channel], 0.004);
        for (uint32_t x = 0; x < environment->sharp_size; x++)
            assert_near(channel_at(environment, x, 256 + x, channel), expected[channel], 0.004);
    }
    sco_environment_destroy(environment);
    sco_host_destroy(host);
}

static void one_pixel_of_any_format_is_a_uniform_sky(void **state)
{
    assert_uniform(&(sco_picture){1, 1, SCO_PIXEL_RGBA8, (uint8_t[]){255, 188, 0, 0}}, 1, 0.503, 0);
    assert_uniform(&(sco_picture){1, 1, SCO_PIXEL_RGBA16F, (uint16_t[]){0x3e00, 0x3400, 0x7e00, 0}},
                   1.5, 0.25, 0);
    assert_uniform(&(sco_picture){1, 1, SCO_PIXEL_RGBA32F, (float[]){NAN, -5, 0.9999f, 0}}, 0, 0,
                   1);
}

static void stripes_finer_than_the_atlas_become_their_mean(void **state)
{
    static uint8_t stripes[4096][4];
    for (size_t y = 0; y < COUNT_OF(stripes); y += 2)
        stripes[y][0] = 255;
    sco_host *host = open_host("");
    sco_environment *environment =
        create(host, &(sco_picture){1, 4096, SCO_PIXEL_RGBA8, stripes}, NULL);
    assert_int_equal(environment->sharp_size, 2048);
    double squares = 0;
    for (uint32_t x = 0; x < 2048; x++)
        squares += pow(channel_at(environment, x, 256 + 700, 0) - 0.5, 2);
    assert_near(sqrt(squares / 2048), 0, 0.2); /* one bilinear tap leaves 0.29 */
    assert_near(channel_at(environment, 100, 100, 0), 0.5, 0.004);
    sco_environment_destroy(environment);
    sco_host_destroy(host);
}

static void the_cache_is_found_from_the_source_alone(void **state)
{
    paint_sunny_day();
    sco_host *host = open_host(test_path("by-source"));
    assert_null(find(host, "a file"));
    sco_environment *made = create(host, &panorama, "a file");
    sco_environment *found = find(host, "a file");
    assert_non_null(found);
    assert_int_equal(found->sharp_size, made->sharp_size);
    assert_memory_equal(found->texels, made->texels, sizeof(uint32_t) * made->width * made->height);
    assert_null(find(host, "a filf"));

    glob_t files;
    assert_int_equal(glob(test_path("by-source/*"), 0, NULL, &files), 0);
    assert_int_equal(truncate(files.gl_pathv[0], 1000), 0);
    assert_null(find(host, "a file"));
    globfree(&files);
    sco_environment_destroy(made);
    sco_environment_destroy(found);
    sco_host_destroy(host);
}

static void the_cache_is_keyed_by_the_pixels(void **state)
{
    test_heap heap = {0};
    sco_host *host =
        sco_host_create(SCO_HOST_DESC(.cache_dir = test_path("by-pixels"),
                                      .reallocate = test_heap_reallocate, .reallocate_user = &heap),
                        &error);
    const float greys[] = {0.25f, 0.5f, 0.25f};
    for (size_t i = 0; i < COUNT_OF(greys); i++) {
        long before = heap.calls;
        sco_picture picture = {1, 1, SCO_PIXEL_RGBA32F, (float[4]){greys[i]}};
        sco_environment *environment = create(host, &picture, NULL);
        assert_near(channel_at(environment, 5, 5, 0), greys[i], 0.001);
        /* A hit allocates the environment and the file's contents, and no tree of patches. */
        assert_int_equal(heap.calls - before == 2, i == 2);
        sco_environment_destroy(environment);
    }
    sco_host_destroy(host);
}

static void the_studio_lights_white_almost_to_white(void **state)
{
    sco_environment *studio = sco_environment_create(NULL, &error);
    assert_ok(studio, &error);
    uint32_t irradiance = 256 + 128 + 8 * 64;
    for (int channel = 0; channel < 3; channel++)
        assert_near(channel_at(studio, irradiance + 32, 63, channel), 0.9, 0.15); /* facing +Z */
    sco_environment_destroy(studio);
}

static void bad_descriptors_are_refused(void **state)
{
    assert_null(
        sco_environment_create(SCO_ENVIRONMENT_DESC(.source = "x", .source_size = 1), &error));
    assert_error(&error, SCO_ERROR_USAGE, "no picture");
    sco_picture picture = {0, 4, SCO_PIXEL_RGBA32F, pixels};
    assert_null(sco_environment_create(SCO_ENVIRONMENT_DESC(.picture = &picture), &error));
    assert_error(&error, SCO_ERROR_USAGE, "no pixels");
    picture.width = 100000;
    assert_null(sco_environment_create(SCO_ENVIRONMENT_DESC(.picture = &picture), &error));
    assert_error(&error, SCO_ERROR_LIMIT, "100000x4");
    assert_null(sco_environment_find(NULL));
}

static void every_failed_allocation_is_reported(void **state)
{
    test_heap heap = {0};
    sco_host *host =
        sco_host_create(SCO_HOST_DESC(.cache_dir = "", .reallocate = test_heap_reallocate,
                                      .reallocate_user = &heap),
                        &error);
    long live = heap.live;
    sco_environment *environment = NULL;
    for (long call = 1; !environment; call++) {
        assert_int_equal(heap.live, live);
        heap.fail_at = heap.calls + call;
        environment = sco_environment_create(SCO_ENVIRONMENT_DESC(.host = host), &error);
        if (!environment)
            assert_error(&error, SCO_ERROR_HOST_MEMORY, "out of memory");
    }
    assert_true(heap.calls < heap.fail_at);
    sco_environment_destroy(environment);
    sco_host_destroy(host);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_level_matches_the_sum_over_all_pixels),
        cmocka_unit_test(one_pixel_of_any_format_is_a_uniform_sky),
        cmocka_unit_test(stripes_finer_than_the_atlas_become_their_mean),
        cmocka_unit_test(the_cache_is_found_from_the_source_alone),
        cmocka_unit_test(the_cache_is_keyed_by_the_pixels),
        cmocka_unit_test(the_studio_lights_white_almost_to_white),
        cmocka_unit_test(bad_descriptors_are_refused),
        cmocka_unit_test(every_failed_allocation_is_reported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

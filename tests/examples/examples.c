/* Runs each example as its user would, with validation on, and judges its file or the screen. */
#include "examples/running.h"

#include <math.h>

#define BACKGROUND       \
    {                    \
        0.02, 0.02, 0.03 \
    }

static sco_picture *run_offscreen(const char *program)
{
    start(program, test_path("out.png"));
    assert_ends_quietly();
    sco_error error;
    sco_picture *picture = sco_picture_load(test_path("out.png"), NULL, &error);
    assert_ok(picture, &error);
    assert_true(picture && picture->width == 256 && picture->height == 256);
    return picture;
}

/* The triangle's colours are its barycentric coordinates. */
static probe probe_triangle(int x, int y, int width, int height)
{
    double across = ((x + 0.5) / width * 2 - 1) / 1.5;
    double down = ((y + 0.5) / height * 2 - 0.25) / 1.5;
    probe inside = {x, y, {1 - down, down / 2 - across, down / 2 + across}};
    return down <= 1 && fabs(across) <= down / 2 ? inside : (probe){x, y, BACKGROUND};
}

static void await_triangle(int width, int height)
{
    const probe probes[] = {
        probe_triangle(width / 2, height / 4, width, height),
        probe_triangle(width / 3, height * 3 / 4, width, height),
        probe_triangle(width * 2 / 3, height * 3 / 4, width, height),
        {width - 1, height - 1, BACKGROUND},
        {width, height, {0, 0, 0}},
    };
    await_screen(probes, COUNT_OF(probes));
}

static void triangle_fills_its_window(void **state)
{
    start(EXAMPLES "triangle", NULL);
    Window window = await_window();
    await_triangle(480, 360);
    resize(window, 150, 200);
    await_triangle(150, 200);
    close_window(window);
}

static void await_mosaic(int width, int height)
{
    const probe probes[] = {
        {1, 1, {1, 0, 0}},  {width - 1, 1, {0, 1, 0}}, {1, height - 1, {0, 0, 1}},
        {12, 1, {0, 0, 0}}, {1, 24, {0, 0, 0}},        {width - 1, height - 1, {1, 1, 1}},
    };
    await_screen(probes, COUNT_OF(probes));
}

static void filter_makes_a_mosaic_at_the_windows_size(void **state)
{
    uint8_t pixels[] = {255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 255, 255, 255, 255};
    sco_error error;
    sco_picture picture = {2, 2, SCO_PIXEL_RGBA8, pixels};
    assert_ok(sco_picture_save(&picture, test_path("in.png"), NULL, &error), &error);
    start(EXAMPLES "filter", test_path("in.png"));
    Window window = await_window();
    await_mosaic(480, 360);
    resize(window, 150, 203);
    await_mosaic(150, 203);
    close_window(window);
}

static void filter_is_under_100_lines(void **state)
{
    int lines = 0;
    for (const char *at = read_text(SOURCES "filter.c"); *at; at++)
        lines += *at == '\n';
    assert_in_range(lines, 1, 99);
}

/* A face that is seen straight on is half the window's height, with four checks along a side. */
static void await_face(int width, int height, double red, double green, double blue)
{
    const double dark = 64.0 / 255;
    int left = width / 2 - height / 4;
    int top = height / 4;
    const probe probes[] = {
        {left + 2, top + 2, {red, green, blue}},
        {left + height / 8 + 2, top + 2, {red * dark, green * dark, blue * dark}},
        {left + height / 2 - 3, top + height / 2 - 3, {red, green, blue}},
        {left - 2, top + 2, BACKGROUND},
        {left + 2, top - 2, BACKGROUND},
    };
    await_screen(probes, COUNT_OF(probes));
}

static void point_at(int x, int y)
{
    XWarpPointer(display, None, DefaultRootWindow(display), 0, 0, 0, 0, x, y);
    XSync(display, False);
}

static void cube_turns_with_the_pointer(void **state)
{
    if (!HAS_CUBE)
        skip();
    start(EXAMPLES "cube", NULL);
    Window window = await_window();
    point_at(240, 180);
    await_face(480, 360, 0.55, 0.55, 1);
    resize(window, 200, 160);
    point_at(50, 80); /* a quarter turn, which brings the +X face to the front */
    await_face(200, 160, 1, 0.55, 0.55);
    close_window(window);
}

/* A matte grey triangle around the origin, which faces +Z. */
static const char matte_triangle[] =
    "{\"asset\": {\"version\": \"2.0\"}, \"scenes\": [{\"nodes\": [0]}], \"nodes\": [{\"mesh\": "
    "0}],"
    "\"meshes\": [{\"primitives\": [{\"attributes\": {\"POSITION\": 0}, \"material\": 0}]}],"
    "\"materials\": [{\"extensions\": {\"KHR_materials_specular\": {\"specularFactor\": 0}},"
    "\"pbrMetallicRoughness\": {\"baseColorFactor\": [0.5, 0.5, 0.5, 1], \"metallicFactor\": 0}}],"
    "\"accessors\": [{\"bufferView\": 0, \"componentType\": 5126, \"count\": 3,"
    "\"type\": \"VEC3\"}], \"bufferViews\": [{\"buffer\": 0, \"byteLength\": 36}],"
    "\"buffers\": [{\"byteLength\": 36, \"uri\": \"data:application/octet-stream;base64,"
    "AACAvwAAgL8AAAAAAACAPwAAgL8AAAAAAAAAAAAAgD8AAAAA\"}]}";

/* Lambert's law under 3 lux, less the 0.04 that the neutral tone mapper takes. */
static void await_lit(double cosine)
{
    double grey = 0.5 * 3 * cosine / M_PI - 0.04;
    const probe probes[] = {{240, 180, {grey, grey, grey}}, {2, 2, BACKGROUND}};
    await_screen(probes, COUNT_OF(probes));
}

static void model_is_lit_from_the_pointer(void **state)
{
    sco_error error;
    sco_blob file = {matte_triangle, sizeof matte_triangle - 1};
    assert_ok(sco_blob_save(&file, test_path("in.gltf"), &error), &error);
    start(EXAMPLES "model", test_path("in.gltf"));
    Window window = await_window();
    point_at(360, 90);
    await_lit(1 / sqrt(3));
    point_at(240, 180);
    await_lit(1);
    close_window(window);
}

static void render_to_texture_tiles_the_triangle(void **state)
{
    sco_picture *picture = run_offscreen(EXAMPLES "render_to_texture");
    const int places[][2] = {{64, 40}, {40, 100}, {90, 100}, {5, 5}, {64, 120}};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        probe at = probe_triangle(places[i][0], places[i][1], 128, 128);
        probe probes[] = {at, at, at};
        probes[1].x += 128;
        probes[2].y = 255 - at.y;
        assert_true(matches(picture, probes, COUNT_OF(probes), true));
    }
    sco_picture_destroy(picture);
}

/* The ribbon passes 1.5 in front of the triangle at a height of -1/3, and as far behind it at -2/3.
 * A unit at a distance of 1 is 128 / tan(22.5 degrees) = 309 pixels. */
static void own_pass_winds_a_ribbon_around_the_triangle(void **state)
{
    sco_picture *picture = run_offscreen(EXAMPLES "own_pass");
    const uint8_t(*pixels)[256][4] = picture->pixels;
    const uint8_t *in_front = pixels[128 + (int)(309 * (1.0 / 3 - 0.025) / 4.5)][128];
    const uint8_t *behind = pixels[128 + (int)(309 * (2.0 / 3 - 0.025) / 7.5) + 1][128];
    assert_true(in_front[0] > 240 && in_front[0] > in_front[2]);
    assert_true(behind[0] < 128 && behind[2] > 160);
    sco_picture_destroy(picture);
}

static void threads_draw_every_cell(void **state)
{
    sco_picture *picture = run_offscreen(EXAMPLES "threads");
    for (int row = 0; row < 64; row++) {
        for (int column = 0; column < 64; column++) {
            const probe probes[] = {
                {column * 4 + 1, row * 4 + 1, {column / 64.0, row / 64.0, 0.25}},
                {column * 4 + 3, row * 4 + 3, {0, 0, 0}},
            };
            assert_true(matches(picture, probes, COUNT_OF(probes), true));
        }
    }
    sco_picture_destroy(picture);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        example_test(render_to_texture_tiles_the_triangle),
        example_test(own_pass_winds_a_ribbon_around_the_triangle),
        example_test(threads_draw_every_cell),
        example_test(triangle_fills_its_window),
        example_test(filter_makes_a_mosaic_at_the_windows_size),
        example_test(filter_is_under_100_lines),
        example_test(cube_turns_with_the_pointer),
        example_test(model_is_lit_from_the_pointer),
    };
    return cmocka_run_group_tests(tests, open_display, close_display);
}

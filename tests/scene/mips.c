/* Halving pictures, against means worked out in doubles. No device is needed. */
#include "support/test.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "scene/mips.h"

static sco_host *host;
static sco_srgb_tables tables;

static double decode(double code)
{
    return code <= 10.31 ? code / 255 / 12.92 : pow((code / 255 + 0.055) / 1.055, 2.4);
}

static double encode(double light)
{
    return 255 * (light <= 0.0031308 ? light * 12.92 : 1.055 * pow(light, 1 / 2.4) - 0.055);
}

static double share(uint32_t pixel, uint32_t pixels, uint32_t cell, uint32_t cells)
{
    double length = (double)pixels / cells;
    return fmax(fmin(pixel + 1, (cell + 1) * length) - fmax(pixel, cell * length), 0) / length;
}

static double expected_mean(const sco_picture *from, const sco_picture *to, uint32_t byte,
                            bool srgb)
{
    uint32_t channel = byte % 4;
    bool curved = srgb && channel < 3;
    double sum = 0;
    for (uint32_t i = 0; i < from->width * from->height; i++) {
        double value = ((const uint8_t *)from->pixels)[i * 4 + channel];
        sum += share(i % from->width, from->width, byte / 4 % to->width, to->width) *
               share(i / from->width, from->height, byte / 4 / to->width, to->height) *
               (curved ? decode(value) : value);
    }
    return curved ? encode(sum) : sum;
}

static void each_pixel_is_the_mean_of_its_area(void **state)
{
    static const uint32_t sizes[][2] = {{8, 6}, {7, 5}, {3, 4}, {1, 9}, {6, 1}, {2, 300}};
    uint8_t bytes[2 * 300 * 4];
    uint64_t seed = 1;
    for (size_t i = 0; i < 2 * COUNT_OF(sizes); i++) {
        for (size_t k = 0; k < sizeof bytes; k++)
            bytes[k] = (uint8_t)test_random(&seed, 256);
        bool srgb = i % 2;
        sco_picture from = {sizes[i / 2][0], sizes[i / 2][1], SCO_PIXEL_RGBA8, bytes};
        sco_picture to = sco_halve_picture(host, &from, srgb ? &tables : NULL);
        assert_int_equal(to.width, from.width > 1 ? from.width / 2 : 1);
        assert_int_equal(to.height, from.height > 1 ? from.height / 2 : 1);
        for (uint32_t byte = 0; byte < to.width * to.height * 4; byte++)
            assert_near(((uint8_t *)to.pixels)[byte], expected_mean(&from, &to, byte, srgb), 0.65);
        sco_free(host, to.pixels);
    }
}

static void a_flat_colour_stays_exactly_itself(void **state)
{
    for (int code = 0; code < 256; code++) {
        for (uint32_t size = 2; size <= 3; size++) {
            uint8_t bytes[3 * 3 * 4];
            memset(bytes, code, sizeof bytes);
            sco_picture to = sco_halve_picture(
                host, &(sco_picture){size, size, SCO_PIXEL_RGBA8, bytes}, &tables);
            assert_memory_equal(to.pixels, bytes, 4);
            sco_free(host, to.pixels);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_pixel_is_the_mean_of_its_area),
        cmocka_unit_test(a_flat_colour_stays_exactly_itself),
    };
    host = sco_host_create(NULL, NULL);
    sco_srgb_tables_init(&tables);
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    sco_host_destroy(host);
    return failures;
}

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

static double expected_mean(const sco_level *from, const sco_level *to, uint32_t byte, bool srgb)
{
    uint32_t channel = byte % to->channels;
    uint32_t texel = byte / to->channels;
    bool curved = srgb && channel < 3;
    double sum = 0;
    for (uint32_t i = 0; i < from->width * from->height; i++) {
        double value = from->bytes[i * from->channels + channel];
        sum += share(i % from->width, from->width, texel % to->width, to->width) *
               share(i / from->width, from->height, texel / to->width, to->height) *
               (curved ? decode(value) : value);
    }
    return curved ? encode(sum) : sum;
}

static void check_halving(const sco_level *from, bool srgb)
{
    sco_level to = sco_level_halve(host, from, srgb ? &tables : NULL);
    assert_int_equal(to.width, from->width > 1 ? from->width / 2 : 1);
    assert_int_equal(to.height, from->height > 1 ? from->height / 2 : 1);
    for (uint32_t byte = 0; byte < to.width * to.height * from->channels; byte++)
        assert_near(to.bytes[byte], expected_mean(from, &to, byte, srgb), 0.65);
    sco_free(host, to.bytes);
}

static void each_pixel_is_the_mean_of_its_area(void **state)
{
    static const uint32_t sizes[][2] = {{8, 6}, {7, 5}, {3, 4}, {1, 9}, {6, 1}, {2, 300}, {150, 4}};
    uint8_t bytes[2 * 300 * 4];
    uint64_t seed = 1;
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        for (size_t k = 0; k < sizeof bytes; k++)
            bytes[k] = (uint8_t)test_random(&seed, 256);
        check_halving(&(sco_level){sizes[i][0], sizes[i][1], 4, bytes}, true);
        for (uint32_t channels = 1; channels <= 4; channels *= 2)
            check_halving(&(sco_level){sizes[i][0], sizes[i][1], channels, bytes}, false);
    }
}

static void one_odd_byte_counts_in_a_flat_quad(void **state)
{
    for (size_t odd = 0; odd < 16; odd++) {
        uint8_t bytes[16] = {0};
        bytes[odd] = 255;
        check_halving(&(sco_level){2, 2, 4, bytes}, true);
    }
}

static void narrowing_keeps_the_channels_that_are_named(void **state)
{
    static const uint32_t choices[] = {1, 2, 4, 8, 3, 5, 6, 9, 10, 12};
    uint8_t bytes[3 * 131 * 4];
    uint8_t back[sizeof bytes];
    uint64_t seed = 2;
    for (size_t k = 0; k < sizeof bytes; k++)
        bytes[k] = (uint8_t)test_random(&seed, 255);
    for (size_t i = 0; i < COUNT_OF(choices); i++) {
        sco_level narrow = sco_level_narrow(host, &(sco_level){3, 131, 4, bytes}, choices[i]);
        assert_int_equal(narrow.channels, i < 4 ? 1 : 2);
        sco_level_widen(&narrow, choices[i], back);
        for (size_t k = 0; k < sizeof bytes; k++)
            assert_int_equal(back[k], choices[i] & 1u << k % 4 ? bytes[k] : 255);
        sco_free(host, narrow.bytes);
    }
}

static void a_flat_colour_stays_exactly_itself(void **state)
{
    for (int code = 0; code < 256; code++) {
        for (uint32_t size = 2; size <= 3; size++) {
            uint8_t bytes[3 * 3 * 4];
            memset(bytes, code, sizeof bytes);
            sco_level to = sco_level_halve(host, &(sco_level){size, size, 4, bytes}, &tables);
            assert_memory_equal(to.bytes, bytes, 4);
            sco_free(host, to.bytes);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_pixel_is_the_mean_of_its_area),
        cmocka_unit_test(one_odd_byte_counts_in_a_flat_quad),
        cmocka_unit_test(narrowing_keeps_the_channels_that_are_named),
        cmocka_unit_test(a_flat_colour_stays_exactly_itself),
    };
    host = sco_host_create(NULL, NULL);
    sco_srgb_tables_init(&tables);
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    sco_host_destroy(host);
    return failures;
}

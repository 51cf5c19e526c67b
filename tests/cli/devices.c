/* Listing and choosing devices, and what their failures look like. */
#include "program.h"

#include <stdio.h>

#include "squares.h"

#define RENDER "scoria render " SQUARES "--size 8x8 -o out.png "
#define ALL_FEATURES "SCORIA_DISABLE= "
#define NO_DRIVER "VK_ICD_FILENAMES=/no/driver.json "

static void a_listed_device_can_be_chosen(void **state)
{
    const char *name;
    int score, largest, samples;
    json_t *features;
    assert_int_equal(json_unpack(expect_json(ALL_FEATURES "scoria devices --json"),
                                 "{s[{ss si sn si s[i] so}]}", "devices", "name", &name, "score",
                                 &score, "rejection", "max_image_size", &largest, "sample_counts",
                                 &samples, "features", &features),
                     0);
    assert_true(score > 0);
    assert_true(largest >= 4096); /* the least that Vulkan allows */
    assert_int_equal(samples, 1);
    assert_true(json_array_size(features) > 0);

    assert_int_equal(run(ALL_FEATURES "scoria devices"), 0);
    expect_words(last.out, name);
    expect_words(last.out, json_string_value(json_array_get(features, 0)));
    assert_int_equal(run(RENDER "--device '%s' --profile offscreen", name), 0);

    char command[256];
    snprintf(command, sizeof command, RENDER "--size %dx1", largest + 1);
    expect_failure(2, "--size takes", command);
}

static void device_failures_have_their_own_status(void **state)
{
    assert_int_equal(run("rm -f out.png"), 0);
    expect_failure(3, "abacus", RENDER "--device abacus");
    expect_failure(3, "install", NO_DRIVER RENDER);
    expect_failure(3, "install", NO_DRIVER "scoria devices --json");
    assert_false(exists("out.png"));
    expect_failure(1, "gone.glb: ", NO_DRIVER "scoria render gone.glb -o out.png");
}

/* The layer's best-practice checks always find something to say. */
static void a_validation_message_fails_the_run(void **state)
{
#define PICKY "VK_LAYER_ENABLES=VK_VALIDATION_FEATURE_ENABLE_BEST_PRACTICES_EXT "
    assert_int_equal(run(PICKY RENDER), 0);
    assert_int_equal(run(PICKY RENDER "--validate"), 3);
    expect_words(last.err, "scoria: error: validation: ");
}

static void so_does_one_at_teardown(void **state)
{
    expect_failure(3, "error: an object was leaked",
                   "LD_PRELOAD=\"$LD_PRELOAD:" LATE_MESSAGE "\" " RENDER "--validate");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_listed_device_can_be_chosen),
        cmocka_unit_test(device_failures_have_their_own_status),
        cmocka_unit_test(a_validation_message_fails_the_run),
        cmocka_unit_test(so_does_one_at_teardown),
    };
    return cmocka_run_group_tests(tests, enter_folder, leave_folder);
}

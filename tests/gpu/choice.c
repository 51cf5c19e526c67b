/* Choosing among devices that no test machine has. */
#include "support/test.h"

#include <string.h>

#include "gpu/choice.h"
#include "gpu/feature.h"
#include "gpu/pipeline_cache.h"

static sco_error error;

static int choose(sco_profile profile, const char *wish, uint32_t count)
{
    const uint64_t gibibyte = 1 << 30;
    sco_device_info devices[] = {
        {0, "Old Card", .type = SCO_DEVICE_DISCRETE, .rejection = "it has Vulkan 1.1"},
        {1, "llvmpipe", "Mesa", .type = SCO_DEVICE_SOFTWARE, .memory = 512 * gibibyte,
         .features = SCO_FEATURE_WINDOWS},
        {2, "Vega 8", .type = SCO_DEVICE_INTEGRATED, .memory = 32 * gibibyte,
         .features = SCO_FEATURE_WINDOWS},
        {3, "Card 4060", .type = SCO_DEVICE_DISCRETE, .memory = 8 * gibibyte,
         .features = SCO_FEATURE_WINDOWS},
        {4, "Server Card", .type = SCO_DEVICE_DISCRETE, .memory = 80 * gibibyte},
    };
    for (size_t i = 0; i < COUNT_OF(devices); i++)
        sco_device_rate(&devices[i], profile, profile != SCO_PROFILE_OFFSCREEN);
    uint32_t chosen;
    return sco_device_choose(devices, count, wish, &chosen, &error) ? (int)chosen : -1;
}

static void each_profile_has_its_favourite(void **state)
{
    assert_int_equal(choose(SCO_PROFILE_PERFORMANCE, NULL, 5), 3);
    assert_int_equal(choose(SCO_PROFILE_LOW_POWER, "", 5), 2);
    assert_int_equal(choose(SCO_PROFILE_OFFSCREEN, NULL, 5), 4);
    assert_int_equal(choose(SCO_PROFILE_PERFORMANCE, NULL, 3), 2);
    assert_int_equal(choose(SCO_PROFILE_PERFORMANCE, NULL, 2), 1);
}

static void a_wish_overrides_the_score(void **state)
{
    assert_int_equal(choose(SCO_PROFILE_PERFORMANCE, "1", 5), 1);
    assert_int_equal(choose(SCO_PROFILE_PERFORMANCE, "VEGA", 5), 2);
    assert_int_equal(choose(SCO_PROFILE_PERFORMANCE, "mesa", 5), 1);
    assert_int_equal(choose(SCO_PROFILE_OFFSCREEN, "4060", 5), 3);
    assert_int_equal(choose(SCO_PROFILE_PERFORMANCE, "card", 5), 3);
}

static void refusals_say_why(void **state)
{
    assert_int_equal(choose(SCO_PROFILE_PERFORMANCE, "server", 5), -1);
    assert_error(&error, SCO_ERROR_NO_DEVICE,
                 "\"Server Card\" was rejected because it cannot show");
    assert_int_equal(choose(SCO_PROFILE_PERFORMANCE, "9", 2), -1);
    assert_error(&error, SCO_ERROR_NO_DEVICE, "the devices are 0 \"Old Card\", 1 \"llvmpipe\"");
    assert_int_equal(choose(SCO_PROFILE_PERFORMANCE, NULL, 1), -1);
    assert_error(&error, SCO_ERROR_NO_DEVICE, "it has Vulkan 1.1; install a Vulkan 1.3 driver");
    assert_error(&error, SCO_ERROR_NO_DEVICE, "mesa-vulkan-drivers");
}

static void features_are_switched_off_by_name(void **state)
{
    sco_host *host = sco_host_create(NULL, NULL);
    assert_int_equal(sco_features_parse(host, "aliasing,, alias wireframe"),
                     SCO_FEATURE_ALIASING | SCO_FEATURE_WIREFRAME);
    assert_int_equal(~sco_features_parse(host, "all"), SCO_FEATURE_WINDOWS);
    for (uint64_t bit = 1; bit <= SCO_FEATURE_YCBCR_SAMPLERS; bit <<= 1)
        assert_int_equal(sco_features_parse(host, sco_feature_name(bit)), bit);
    sco_host_destroy(host);
}

static void a_foreign_pipeline_cache_is_refused(void **state)
{
    const VkPhysicalDeviceProperties device = {
        .vendorID = 1, .deviceID = 2, .pipelineCacheUUID = {3}};
    const VkPipelineCacheHeaderVersionOne good = {
        32, VK_PIPELINE_CACHE_HEADER_VERSION_ONE, 1, 2, {3}};
    assert_true(sco_pipeline_cache_fits(&device, &good, sizeof good));
    assert_false(sco_pipeline_cache_fits(&device, &good, sizeof good - 1));
    for (size_t i = 0; i < sizeof good; i++) {
        unsigned char bad[sizeof good];
        memcpy(bad, &good, sizeof bad);
        bad[i] ^= 0x10;
        assert_false(sco_pipeline_cache_fits(&device, bad, sizeof bad));
    }
}

static void a_node_picks_its_best_driver(void **state)
{
    const sco_device_info devices[] = {
        {0, "software", .score = 9},
        {1, "slow", .score = 1, .primary_node = 0xe200, .render_node = 0xe280},
        {2, "fast", .score = 2, .render_node = 0xe280},
    };
    uint32_t chosen = 0;
    assert_ok(sco_device_choose_node(devices, 3, 0xe280, &chosen, &error), &error);
    assert_int_equal(chosen, 2);
    assert_ok(sco_device_choose_node(devices, 3, 0xe200, &chosen, &error), &error);
    assert_int_equal(chosen, 1);
    assert_false(sco_device_choose_node(devices, 3, 0xe281, &chosen, &error));
    assert_error(&error, SCO_ERROR_NO_DEVICE, "no device matches \"DRM node 226:129\"");
    assert_false(sco_device_choose(devices, 3, "/", &chosen, &error));
    assert_error(&error, SCO_ERROR_NO_DEVICE, "/ is not a device node");
    assert_false(sco_device_choose(devices, 3, test_path("card9"), &chosen, &error));
    assert_error(&error, SCO_ERROR_NO_DEVICE, "card9: No such file");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_profile_has_its_favourite),
        cmocka_unit_test(a_wish_overrides_the_score),
        cmocka_unit_test(refusals_say_why),
        cmocka_unit_test(features_are_switched_off_by_name),
        cmocka_unit_test(a_foreign_pipeline_cache_is_refused),
        cmocka_unit_test(a_node_picks_its_best_driver),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

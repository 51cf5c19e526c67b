#include "support/features.h"

#include <stdlib.h>
#include <string.h>

/* Returns the features that the device had. */
static uint64_t render_without(const char *feature, const void *(*render)(void), void *picture,
                               size_t size)
{
    setenv("SCORIA_DISABLE", feature, 1);
    assert_int_equal(
        open_device_with((sco_gpu_desc){.profile = SCO_PROFILE_OFFSCREEN, .measure = true}), 0);
    uint64_t features = sco_gpu_info(gpu)->features;
    memcpy(picture, render(), size);
    close_device(NULL);
    return features;
}

void assert_no_feature_matters(const void *(*render)(void), size_t size)
{
    void *expected = test_malloc(size);
    void *actual = test_malloc(size);
    uint64_t all = render_without("", render, expected, size);
    assert_true(all);
    for (uint64_t bit = 1; sco_feature_name(bit); bit <<= 1) {
        if (!(all & bit))
            continue;
        assert_false(render_without(sco_feature_name(bit), render, actual, size) & bit);
        if (memcmp(actual, expected, size) != 0)
            fail_msg("the picture changes without %s", sco_feature_name(bit));
    }
    test_free(expected);
    test_free(actual);
}

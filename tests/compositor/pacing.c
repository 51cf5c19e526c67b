#include "compositor/pacing.h"
#include "groups.h"
#include "support/test.h"

#define MS 1000000ull

static void frames_start_as_late_as_the_slowest_allows(void **state)
{
    struct pacing pacing = {.period = 16 * MS, .vblank = 1000 * MS};
    assert_int_equal(pacing_start(&pacing, 1001 * MS), 1001 * MS); /* nothing is known yet */
    pacing_record(&pacing, 5 * MS);
    pacing_record(&pacing, 1 * MS);
    assert_int_equal(pacing_start(&pacing, 1001 * MS), 1009 * MS);
    assert_int_equal(pacing_start(&pacing, 1012 * MS), 1012 * MS); /* it may still make it */
    assert_int_equal(pacing_start(&pacing, 1161 * MS), 1169 * MS); /* after ten idle refreshes */

    for (int i = 0; i < PACING_HISTORY; i++)
        pacing_record(&pacing, 1 * MS);
    assert_int_equal(pacing_start(&pacing, 1001 * MS), 1013 * MS);
    pacing_record(&pacing, 40 * MS);
    assert_int_equal(pacing_start(&pacing, 1001 * MS), 1001 * MS);
}

static void a_skipped_frame_waits_for_the_next_refresh(void **state)
{
    struct pacing pacing = {.period = 16 * MS};
    pacing_record(&pacing, 1 * MS);
    assert_int_equal(pacing_start(&pacing, 500 * MS), 500 * MS);
    pacing_skip(&pacing, 500 * MS);
    assert_int_equal(pacing_start(&pacing, 501 * MS), 516 * MS);

    pacing.vblank = 1000 * MS;
    pacing_skip(&pacing, 1013 * MS);
    assert_int_equal(pacing_start(&pacing, 1014 * MS), 1029 * MS);
}

int test_pacing(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(frames_start_as_late_as_the_slowest_allows),
        cmocka_unit_test(a_skipped_frame_waits_for_the_next_refresh),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

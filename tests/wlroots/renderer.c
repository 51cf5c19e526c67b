#include "wlroots/groups.h"

int main(void)
{
    const struct CMUnitTest tests[] = {
        renderer_test(every_format_is_sampled),
        renderer_test(every_format_in_order_is_drawn_and_read),
        renderer_test(random_scenes_match_pixman),
        renderer_test(a_crop_is_filtered_without_its_surroundings),
        renderer_test(a_second_buffer_updates_only_the_damage),
        renderer_test(part_of_a_buffer_is_read),
        renderer_test(bad_buffers_make_no_texture),
        renderer_test(each_buffer_takes_the_shortest_safe_route),
        renderer_test(ages_count_the_frames_of_one_owner),
        renderer_test(misuse_is_named),
        renderer_test(any_allocation_may_fail),
        renderer_test(a_lost_device_changes_nothing),
        cmocka_unit_test(one_that_keeps_failing_can_be_replaced),
    };
    return cmocka_run_group_tests(tests, open_renderer, close_renderer);
}

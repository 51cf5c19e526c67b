/* The tests that renderer.c runs on one renderer. */
#pragma once

#include "wlroots/rig.h"

/* formats.c */
void every_format_is_sampled(void **state);
void every_format_in_order_is_drawn_and_read(void **state);

/* drawing.c */
void random_scenes_match_pixman(void **state);
void a_crop_is_filtered_without_its_surroundings(void **state);
void a_second_buffer_updates_only_the_damage(void **state);
void part_of_a_buffer_is_read(void **state);
void bad_buffers_make_no_texture(void **state);

/* targets.c */
void each_buffer_takes_the_shortest_safe_route(void **state);
void ages_count_the_frames_of_one_owner(void **state);
void misuse_is_named(void **state);
void any_allocation_may_fail(void **state);

/* loss.c */
void a_lost_device_changes_nothing(void **state);
void one_that_keeps_failing_can_be_replaced(void **state);

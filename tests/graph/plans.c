/* Small plans, worked out by hand. These show that the planner does no more than it must; that it
 * does enough is for random.c. */
#include "support/test.h"

#include <string.h>

#include "graph/graph.h"

static sco_graph graph;
static sco_level_state states[4][4];

static int set_up(void **state)
{
    graph = (sco_graph){sco_host_create(NULL, NULL), .may_alias = true, .may_split = true};
    memset(states, 0, sizeof states);
    return 0;
}

static int tear_down(void **state)
{
    sco_graph_finish(&graph);
    sco_host_destroy(graph.host);
    return 0;
}

static uint32_t lasting(size_t index)
{
    return sco_graph_add_resource(
        &graph, (sco_graph_resource){"lasting", .states = states[index], .level_count = 4});
}

static uint32_t transient(uint64_t size)
{
    return sco_graph_add_resource(
        &graph, (sco_graph_resource){"transient", .level_count = 1, .size = size, .alignment = 64});
}

static void pass(sco_queue queue, bool keep)
{
    sco_graph_add_pass(&graph, (sco_graph_pass){"a \"pass\"\n", .queue = queue, .keep = keep});
}

static void draws_to(uint32_t resource)
{
    sco_graph_add_use(
        &graph, (sco_graph_use){resource, 1, SCO_ACCESS_COLOR_WRITE, SCO_LAYOUT_TARGET, true});
}

static void reads(uint32_t resource, sco_access access)
{
    sco_graph_add_use(&graph, (sco_graph_use){resource, 1, access, SCO_LAYOUT_READ});
}

static void plan(void)
{
    assert_true(sco_graph_cull(&graph) && sco_graph_plan(&graph));
}

static const sco_step *step_of(uint32_t pass_index)
{
    SCO_EACH (step, &graph.steps) {
        if (step->pass == pass_index)
            return step;
    }
    fail();
    return graph.steps.items;
}

static void one_barrier_serves_all_readers(void **state)
{
    uint32_t image = lasting(0);
    pass(SCO_QUEUE_GRAPHICS, false);
    draws_to(image);
    pass(SCO_QUEUE_GRAPHICS, true);
    reads(image, SCO_ACCESS_DRAW_READ);
    pass(SCO_QUEUE_GRAPHICS, true);
    reads(image, SCO_ACCESS_COMPUTE_READ);
    plan();
    assert_int_equal(graph.barriers.count, 2);
    assert_int_equal(graph.batches.count, 1);
    const sco_barrier *barrier = &graph.barriers.items[step_of(1)->barriers];
    assert_int_equal(barrier->before, SCO_ACCESS_COLOR_WRITE);
    assert_int_equal(barrier->after, SCO_ACCESS_DRAW_READ | SCO_ACCESS_COMPUTE_READ);
    sco_graph_commit(&graph);

    sco_graph_reset(&graph);
    image = lasting(0);
    pass(SCO_QUEUE_GRAPHICS, true);
    reads(image, SCO_ACCESS_COMPUTE_READ);
    plan();
    assert_int_equal(graph.barriers.count, 0);
}

static void levels_in_one_state_share_a_barrier(void **state)
{
    uint32_t image = lasting(0);
    pass(SCO_QUEUE_GRAPHICS, false);
    sco_graph_add_use(&graph,
                      (sco_graph_use){image, 15, SCO_ACCESS_COPY_WRITE, SCO_LAYOUT_COPY_TARGET});
    plan();
    assert_int_equal(graph.barriers.count, 1);
    assert_int_equal(graph.barriers.items[0].levels, 15);
}

static void passes_that_lead_nowhere_are_dropped(void **state)
{
    uint32_t first = transient(64);
    uint32_t second = transient(64);
    uint32_t depth = transient(64);
    uint32_t picture = lasting(0);
    pass(SCO_QUEUE_GRAPHICS, false);
    draws_to(first);
    pass(SCO_QUEUE_GRAPHICS, false);
    reads(first, SCO_ACCESS_DRAW_READ);
    draws_to(second);
    pass(SCO_QUEUE_GRAPHICS, false);
    draws_to(picture); /* the next pass covers it */
    pass(SCO_QUEUE_GRAPHICS, false);
    draws_to(picture);
    draws_to(depth);
    plan();
    for (size_t i = 0; i < 4; i++)
        assert_int_equal(graph.passes.items[i].is_live, i == 3);
    assert_true(graph.uses.items[graph.uses.count - 2].is_stored);
    assert_false(graph.uses.items[graph.uses.count - 1].is_stored);
    assert_int_equal(graph.heap_sizes.items[0], 64);
}

static void a_chain_of_effects_needs_two_images(void **state)
{
    for (int aliases = 0; aliases < 2; aliases++) {
        sco_graph_reset(&graph);
        graph.may_alias = aliases;
        for (uint32_t i = 0; i < 10; i++) {
            uint32_t target = i < 9 ? transient(1024) : lasting(0);
            pass(SCO_QUEUE_GRAPHICS, false);
            draws_to(target);
            if (i)
                reads(target - 1, SCO_ACCESS_DRAW_READ);
        }
        plan();
        assert_int_equal(graph.heap_sizes.items[0], aliases ? 2 * 1024 : 9 * 1024);
    }
}

static void only_a_distant_consumer_splits_its_barrier(void **state)
{
    for (uint32_t between = 0; between < 4; between++) {
        sco_graph_reset(&graph);
        uint32_t image = lasting(0);
        pass(SCO_QUEUE_GRAPHICS, false);
        draws_to(image);
        for (uint32_t i = 0; i < between; i++)
            pass(SCO_QUEUE_GRAPHICS, true);
        pass(SCO_QUEUE_GRAPHICS, true);
        reads(image, SCO_ACCESS_DRAW_READ);
        plan();
        bool splits = between >= 2;
        assert_int_equal(graph.splits.count, splits);
        assert_int_equal(step_of(0)->starting_splits, splits ? 0 : SCO_NONE);
        assert_int_equal(step_of(between + 1)->ending_splits, splits ? 0 : SCO_NONE);
    }
}

static void async_work_overlaps_what_it_does_not_need(void **state)
{
    uint32_t depth = lasting(0);
    uint32_t shadows = lasting(1);
    uint32_t occlusion = lasting(2);
    pass(SCO_QUEUE_GRAPHICS, false);
    draws_to(depth);
    pass(SCO_QUEUE_COMPUTE, false);
    reads(depth, SCO_ACCESS_COMPUTE_READ);
    sco_graph_add_use(&graph,
                      (sco_graph_use){occlusion, 1, SCO_ACCESS_COMPUTE_WRITE, SCO_LAYOUT_GENERAL});
    pass(SCO_QUEUE_GRAPHICS, false);
    draws_to(shadows);
    pass(SCO_QUEUE_GRAPHICS, true);
    reads(occlusion, SCO_ACCESS_DRAW_READ);
    plan();
    assert_int_equal(graph.batches.count, 4);
    const sco_batch *batches = graph.batches.items;
    assert_int_equal(batches[step_of(1)->batch].waits[SCO_QUEUE_GRAPHICS], step_of(0)->batch);
    assert_int_equal(batches[step_of(2)->batch].waits[SCO_QUEUE_COMPUTE], SCO_NONE);
    assert_int_equal(batches[step_of(3)->batch].waits[SCO_QUEUE_COMPUTE], step_of(1)->batch);
    assert_int_equal(graph.barriers.items[step_of(0)->releases].to, SCO_QUEUE_COMPUTE);
}

static uint32_t foreign(size_t index)
{
    return sco_graph_add_resource(&graph,
                                  (sco_graph_resource){"foreign", .states = states[index],
                                                       .level_count = 1, .is_foreign = true});
}

static void assert_moves(uint32_t list, sco_queue from, sco_layout old_layout, sco_queue to,
                         sco_layout new_layout)
{
    assert_int_not_equal(list, SCO_NONE);
    const sco_barrier *barrier = &graph.barriers.items[list];
    assert_true(barrier->from == from && barrier->to == to);
    assert_true(barrier->old_layout == old_layout && barrier->new_layout == new_layout);
}

static void each_frame_takes_a_foreign_image_once(void **state)
{
    states[0][0] = states[1][0] = SCO_FOREIGN_STATE;
    for (int frames = 0; frames < 2; frames++) {
        sco_graph_reset(&graph);
        uint32_t image = foreign(0);
        uint32_t unused = foreign(1);
        pass(SCO_QUEUE_GRAPHICS, true);
        reads(image, SCO_ACCESS_DRAW_READ);
        pass(SCO_QUEUE_GRAPHICS, false);
        reads(unused, SCO_ACCESS_DRAW_READ);
        pass(SCO_QUEUE_GRAPHICS, true);
        reads(image, SCO_ACCESS_COMPUTE_READ);
        plan();
        assert_int_equal(graph.barriers.count, 2);
        uint32_t acquire = step_of(0)->barriers;
        uint32_t release = graph.steps.items[graph.steps.count - 1].releases;
        assert_moves(acquire, SCO_QUEUE_FOREIGN, SCO_LAYOUT_GENERAL, SCO_QUEUE_GRAPHICS,
                     SCO_LAYOUT_READ);
        assert_moves(release, SCO_QUEUE_GRAPHICS, SCO_LAYOUT_READ, SCO_QUEUE_FOREIGN,
                     SCO_LAYOUT_GENERAL);
        const uint32_t both = SCO_ACCESS_DRAW_READ | SCO_ACCESS_COMPUTE_READ;
        assert_int_equal(graph.barriers.items[acquire].after, both);
        assert_int_equal(graph.barriers.items[release].before & both, both);
        sco_graph_commit(&graph);
    }
}

static void a_foreign_image_is_released_by_the_queue_that_has_it(void **state)
{
    states[0][0] = SCO_FOREIGN_STATE;
    uint32_t image = foreign(0);
    foreign(1); /* just made, and so ours */
    pass(SCO_QUEUE_GRAPHICS, false);
    draws_to(image);
    pass(SCO_QUEUE_COMPUTE, true);
    reads(image, SCO_ACCESS_COMPUTE_READ);
    plan();
    assert_moves(step_of(0)->barriers, SCO_QUEUE_FOREIGN, SCO_LAYOUT_UNDEFINED, SCO_QUEUE_GRAPHICS,
                 SCO_LAYOUT_TARGET);
    assert_moves(step_of(1)->releases, SCO_QUEUE_COMPUTE, SCO_LAYOUT_READ, SCO_QUEUE_FOREIGN,
                 SCO_LAYOUT_GENERAL);
    assert_moves(graph.steps.items[graph.steps.count - 1].releases, SCO_QUEUE_GRAPHICS,
                 SCO_LAYOUT_UNDEFINED, SCO_QUEUE_FOREIGN, SCO_LAYOUT_GENERAL);
}

static void graphviz_shows_passes_and_escapes_names(void **state)
{
    uint32_t image = lasting(0);
    uint32_t unused = transient(64);
    pass(SCO_QUEUE_GRAPHICS, false);
    draws_to(image);
    pass(SCO_QUEUE_GRAPHICS, false);
    reads(image, SCO_ACCESS_DRAW_READ);
    draws_to(unused);
    graph.resources.items[image].label = "\\N&#27;\033%n";
    plan();
    sco_text text = {graph.host};
    sco_graph_print_dot(&graph, &text);
    assert_non_null(strstr(text.bytes.items, "label=\"\\\\N&amp;#27;?%n\""));
    assert_non_null(strstr(text.bytes.items, "label=\"a \\\"pass\\\" \" + \"\\ngraphics"));
    assert_non_null(strstr(text.bytes.items, "p0 -> r0 [label=\"target\"]"));
    assert_non_null(strstr(text.bytes.items, "r0 -> p1 [label=\"read\", style=dashed]"));
    sco_text_finish(&text);
}

int main(void)
{
#define plan_test(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)
    const struct CMUnitTest tests[] = {
        plan_test(one_barrier_serves_all_readers),
        plan_test(levels_in_one_state_share_a_barrier),
        plan_test(passes_that_lead_nowhere_are_dropped),
        plan_test(a_chain_of_effects_needs_two_images),
        plan_test(only_a_distant_consumer_splits_its_barrier),
        plan_test(async_work_overlaps_what_it_does_not_need),
        plan_test(each_frame_takes_a_foreign_image_once),
        plan_test(a_foreign_image_is_released_by_the_queue_that_has_it),
        plan_test(graphviz_shows_passes_and_escapes_names),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

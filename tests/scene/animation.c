/* Keys and their interpolation, against values that were worked out by hand. */
#include "scene/stage.h"

#include <scoria/animation.h>

#define FLOATS(...) ((const float[]){__VA_ARGS__})
#define HALF_ROOT 0.70710678f

static sco_node empty(const double *transform)
{
    return place((sco_mesh){0}, (sco_material){0}, transform);
}

static bool try_add(sco_node owner, sco_animation_channel channel)
{
    return sco_animation_add(
        scene, owner, SCO_ANIMATION_DESC(.name = "walk", .channel_count = 1, .channels = &channel),
        &error);
}

/* The node owns the animation too. */
#define add(...) add_channel((sco_animation_channel){__VA_ARGS__})
static void add_channel(sco_animation_channel channel)
{
    assert_ok(try_add(channel.node, channel), &error);
}

static void apply(sco_node owner, uint32_t index, double seconds)
{
    assert_ok(sco_animation_apply(scene, owner, index, seconds, &error), &error);
}

static double world_at(sco_node node, size_t element)
{
    double world[16];
    assert_ok(sco_node_world(scene, node, world, &error), &error);
    return world[element];
}

static double x_at(sco_node node, uint32_t index, double seconds)
{
    apply(node, index, seconds);
    return world_at(node, 12);
}

static void keys_are_interpolated_and_clamped(void **state)
{
    sco_node node = empty(NULL);
    sco_animation_channel channel = {node, .key_count = 3, .times = FLOATS(0.1f, 1.1f, 3.1f),
                                     .values = FLOATS(2, 0, 0, 4, 0, 0, -4, 0, 0)};
    add_channel(channel);
    channel.interpolation = SCO_MODEL_INTERPOLATION_STEP;
    add_channel(channel);
    const double cases[][3] = {{-1e300, 2, 2}, {0.35, 2.5, 2}, {1.1, 4, 4},
                               {2.6, -2, 4},   {3.1, -4, -4},  {1e300, -4, -4}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_near(x_at(node, 0, cases[i][0]), cases[i][1], 1e-6);
        assert_near(x_at(node, 1, cases[i][0]), cases[i][2], 0);
    }
    assert_int_equal(sco_animation_count(scene, node), 2);
    assert_string_equal(sco_animation_name(scene, node, 1), "walk");
    assert_near(sco_animation_duration(scene, node, 1), 3.1, 1e-6);
    assert_null(sco_animation_name(scene, node, 2));
}

static void cubic_keys_follow_their_tangents(void **state)
{
    /* x = t^3, from t = 1 to 3. The tangents that face outwards must play no part. */
    sco_node node = empty(NULL);
    add(node, .interpolation = SCO_MODEL_INTERPOLATION_CUBIC, .key_count = 2, .times = FLOATS(1, 3),
        .values = FLOATS(99, 0, 0, 1, 0, 0, 3, 0, 0, 27, 0, 0, 27, 0, 0, 99, 0, 0));
    assert_near(x_at(node, 0, 0), 1, 0);
    assert_near(x_at(node, 0, 1.5), 3.375, 1e-12);
    assert_near(x_at(node, 0, 2.5), 15.625, 1e-12);
    assert_near(x_at(node, 0, 4), 27, 0);
}

static void rotations_go_the_short_way_at_a_steady_speed(void **state)
{
    sco_node node = empty(NULL);
    for (uint32_t i = 0; i < 2; i++) {
        float part = i ? -HALF_ROOT : HALF_ROOT; /* both are a quarter turn about Z */
        add(node, SCO_MODEL_PATH_ROTATION, .key_count = 2, .times = FLOATS(0, 3),
            .values = FLOATS(0, 0, 0, 1, 0, 0, part, part));
        apply(node, i, 1);
        assert_near(world_at(node, 0), sqrt(3) / 2, 1e-7);
        assert_near(world_at(node, 1), 0.5, 1e-7);
    }
    add(node, SCO_MODEL_PATH_ROTATION, .key_count = 3, .times = FLOATS(0, 1, 2),
        .values = FLOATS(0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 0, 0));
    for (int quarter = 0; quarter < 8; quarter++) {
        apply(node, 2, quarter / 4.0); /* between equal keys, and towards one of no length */
        assert_near(world_at(node, 0), -1, 1e-12);
    }
}

static void parts_without_a_channel_stay_at_rest(void **state)
{
    const double rests[][16] = {
        {0, 2, 0, 0, 0, 0, 3, 0, 4, 0, 0, 0, 0, 0, 0, 1},
        {-2, 0, 0, 0, 0, -1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1},
        {0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 5, 0, 0, 0, 0, 1},
        {0.6, 0, 0.8, 0, 0, 0, 0, 0, -0.8, 0, 0.6, 0, 0, 0, 0, 1},
    };
    sco_node node = empty(NULL);
    add(node, .key_count = 1, .times = FLOATS(0), .values = FLOATS(7, 0, 0));
    for (size_t i = 0; i < COUNT_OF(rests); i++) {
        assert_ok(sco_node_set_transform(scene, node, rests[i], &error), &error);
        assert_near(x_at(node, 0, 0), 7, 0);
        for (size_t k = 0; k < 12; k++)
            assert_near(world_at(node, k), rests[i][k], 1e-12);
    }
}

static void switching_leaves_nothing_behind(void **state)
{
    sco_node owner = empty(NULL);
    sco_node first = empty(MOVED(1, 0, 0));
    sco_node second =
        place(square(.target_count = 2, .targets = (sco_model_morph_target[2]){{NULL}}), glow(1),
              MOVED(2, 0, 0));
    assert_ok(sco_node_set_morph_weights(scene, second, FLOATS(0.25f), 1, &error), &error);
    const sco_animation_channel channels[] = {
        {second, SCO_MODEL_PATH_WEIGHTS, .key_count = 1, .times = FLOATS(0),
         .values = FLOATS(1, 2)},
        {first, .key_count = 1, .times = FLOATS(0), .values = FLOATS(5, 0, 0)},
        {second, SCO_MODEL_PATH_SCALE, .key_count = 1, .times = FLOATS(0),
         .values = FLOATS(3, 3, 3)},
        {second, .key_count = 1, .times = FLOATS(0), .values = FLOATS(6, 0, 0)},
    };
    assert_ok(sco_animation_add(scene, owner,
                                SCO_ANIMATION_DESC(.channel_count = 3, .channels = channels),
                                &error),
              &error);
    assert_ok(try_add(owner, channels[3]), &error);

    float weights[2];
    apply(owner, 0, 0);
    assert_true(world_at(first, 12) == 5 && world_at(second, 12) == 2 && world_at(second, 0) == 3);
    assert_ok(sco_node_morph_weights(scene, second, weights, 2, &error), &error);
    assert_true(weights[0] == 1 && weights[1] == 2);

    apply(owner, 1, 0);
    assert_true(world_at(first, 12) == 1 && world_at(second, 12) == 6 && world_at(second, 0) == 1);
    assert_ok(sco_node_morph_weights(scene, second, weights, 2, &error), &error);
    assert_true(weights[0] == 0.25f && weights[1] == 0);

    sco_node_destroy(scene, first);
    apply(owner, 0, 0);
    assert_ok(sco_animation_rest(scene, owner, &error), &error);
    assert_true(world_at(second, 12) == 2 && world_at(second, 0) == 1);
}

static void a_model_keeps_the_parts_that_its_matrix_lacks(void **state)
{
    /* It is scaled to nothing at rest, and turned by a quarter about Z. */
    sco_model_node from = {.local[15] = 1, .rotation = {0, 0, HALF_ROOT, HALF_ROOT}};
    float values[] = {2, 2, 2};
    sco_model_channel channel = {&from,      SCO_MODEL_PATH_SCALE, .key_count = 1,
                                 .width = 3, .times = FLOATS(0),   .values = values};
    sco_model_animation grow = {.name = "grow", .channels = &channel, .channel_count = 1};
    sco_model model = {.struct_size = sizeof(sco_model),
                       .nodes = &from,
                       .node_count = 1,
                       .animations = &grow,
                       .animation_count = 1};
    sco_node node;
    sco_node root = sco_scene_add_model(scene, &model, SCO_ADD_MODEL_DESC(.nodes = &node), &error);
    assert_ok(root.id, &error);
    values[0] = NAN;
    apply(root, 0, 0);
    assert_near(world_at(node, 1), 2, 1e-7);
    assert_false(sco_scene_add_model(scene, &model, NULL, &error).id);
    assert_error(&error, SCO_ERROR_USAGE, "grow: channel 0: a value is not finite");
}

static void bad_animations_are_refused(void **state)
{
    sco_node node = empty(NULL);
    const float *zeros = FLOATS(0, 0, 0, 0, 0, 0);
    const struct {
        sco_animation_channel channel;
        const char *words;
    } cases[] = {
        {{node}, "no keys"},
        {{node, 9, 0, 1, 0, zeros, zeros}, "unknown"},
        {{node, 0, 9, 1, 0, zeros, zeros}, "unknown"},
        {{node, 0, 0, 1, 4, zeros, zeros}, "its width is 4, not 3"},
        {{node, 0, 0, 2, 0, zeros, zeros}, "key 1's time"},
        {{node, 0, 0, 1, 0, FLOATS(-1), zeros}, "key 0's time"},
        {{node, 0, 0, 1, 0, FLOATS(NAN), zeros}, "a time is not finite"},
        {{node, SCO_MODEL_PATH_WEIGHTS, 0, 1, 0, zeros, zeros}, "no morph targets"},
        {{node, SCO_MODEL_PATH_WEIGHTS, 0, 1, 2, zeros, zeros}, "has 0 targets"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_false(try_add(node, cases[i].channel));
        assert_error(&error, SCO_ERROR_USAGE, cases[i].words);
    }
    const sco_animation_channel twice[] = {{node, 0, 0, 1, 0, zeros, zeros},
                                           {node, 0, 0, 1, 0, zeros, zeros}};
    assert_false(sco_animation_add(
        scene, node, SCO_ANIMATION_DESC(.channel_count = 2, .channels = twice), &error));
    assert_error(&error, SCO_ERROR_USAGE, "same node and path");
    assert_false(sco_animation_apply(scene, node, 0, 0, &error));
    assert_error(&error, SCO_ERROR_USAGE, "no animation 0");

    add_channel(twice[0]);
    assert_false(sco_animation_apply(scene, node, 0, NAN, &error));
    assert_error(&error, SCO_ERROR_USAGE, "time is not finite");
    sco_node_destroy(scene, node);
    assert_false(sco_animation_rest(scene, node, &error));
    assert_error(&error, SCO_ERROR_STALE_HANDLE, "owner");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scene_test(keys_are_interpolated_and_clamped),
        scene_test(cubic_keys_follow_their_tangents),
        scene_test(rotations_go_the_short_way_at_a_steady_speed),
        scene_test(parts_without_a_channel_stay_at_rest),
        scene_test(switching_leaves_nothing_behind),
        scene_test(a_model_keeps_the_parts_that_its_matrix_lacks),
        scene_test(bad_animations_are_refused),
    };
    return cmocka_run_group_tests(tests, open_device, close_device);
}

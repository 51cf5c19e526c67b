/* Particles, judged by where their light falls. The picture shows X and Y from -1 to 1. */
#include "scene/stage.h"

#include <scoria/particles.h>
#include <scoria/stats.h>
#include <string.h>

#define RED .sizes = {0.3f, 0.3f}, .colors = {{1, 0, 0, 1}, {1, 0, 0, 1}}
#define emit(...) make_emitter(SCO_EMITTER_DESC(__VA_ARGS__))

static sco_emitter make_emitter(const sco_emitter_desc *desc)
{
    sco_emitter emitter = sco_emitter_create(scene, desc, &error);
    assert_ok(emitter.id, &error);
    return emitter;
}

static sco_node anchor(const double *transform)
{
    return place((sco_mesh){0}, (sco_material){0}, transform);
}

static void advance(double seconds, int steps)
{
    sco_frame *frame = sco_frame_begin(gpu);
    for (int i = 0; i < steps; i++)
        sco_particles_advance(scene, frame, seconds / steps);
    assert_ok(sco_frame_submit(frame, &error), &error);
}

/* The red light in the last picture. */
typedef struct cloud {
    double count; /* in RED particles */
    double x;
    double y;
    double variance; /* along X */
} cloud;

static cloud measure(void)
{
    cloud sum = {0};
    for (int row = 0; row < SIZE; row++) {
        for (int column = 0; column < SIZE; column++) {
            double light = light_at(column, row)[0];
            double x = (column + 0.5) / MIDDLE - 1;
            sum.count += light;
            sum.x += light * x;
            sum.y += light * (1 - (row + 0.5) / MIDDLE);
            sum.variance += light * x * x;
        }
    }
    /* (1 - r^2)^2 has a mean of a third over the disc. */
    double each = M_PI * pow(0.15 * MIDDLE, 2) / 3;
    double x = sum.x / sum.count;
    return (cloud){sum.count / each, x, sum.y / sum.count, sum.variance / sum.count - x * x};
}

static cloud look(void)
{
    draw_light(.premultiplied = true);
    return measure();
}

static void assert_cloud(cloud seen, double count, double x, double y)
{
    assert_near(seen.count, count, 0.03 * count);
    assert_near(seen.x, x, 0.005);
    assert_near(seen.y, y, 0.005);
}

static void a_particle_follows_a_parabola_and_dies(void **state)
{
    emit(RED, .node = anchor(MOVED(-0.7, -0.5, 0)), .rate = 0.1f, .life = 1.5f,
         .velocity = {1, 3, 0}, .gravity = {0, -4, 0});
    assert_near(look().count, 0, 0);
    for (int i = 1; i < 5; i++) {
        advance(0.3, i * i);
        double t = 0.3 * i;
        assert_cloud(look(), 1, t - 0.7, 3 * t - 2 * t * t - 0.5);
        assert_cloud(look(), 1, t - 0.7, 3 * t - 2 * t * t - 0.5); /* drawing takes no time */
    }
    advance(0.31, 1);
    assert_near(look().count, 0, 0);
}

static void births_keep_their_rate_and_can_pause(void **state)
{
    sco_emitter emitter =
        emit(RED, .rate = 10, .life = 0.8f, .velocity = {1, 0, 0}, .additive = true);
    advance(0.35, 1);
    assert_cloud(look(), 4, 0.2, 0);
    advance(1000, 3);
    assert_cloud(look(), 8, 0.4, 0);
    assert_ok(sco_emitter_set_paused(scene, emitter, true, &error), &error);
    advance(0.5, 2);
    assert_cloud(look(), 3, 0.65, 0);
    assert_ok(sco_emitter_set_paused(scene, emitter, false, &error), &error);
    advance(0.4, 2);
    assert_cloud(look(), 4, 0.2, 0);
    sco_emitter_destroy(scene, emitter);
    assert_near(look().count, 0, 0);
}

static void a_node_turns_and_moves_the_emitter_but_not_its_particles(void **state)
{
    /* A quarter turn, which takes X to Y, and a scale that does not count. Far from the origin. */
    double transform[] = {0, 3, 0, 0, -3, 0, 0, 0, 0, 0, 3, 0, 1e9, 0, 0, 1};
    const sco_camera camera = {.eye = {1e9, 0, 5}, .target = {1e9, 0, 0}, .half_height = 1};
    sco_node node = anchor(transform);
    emit(RED, .node = node, .rate = 2, .life = 2, .velocity = {0.5f, 0, 0}, .additive = true);
    advance(0.25, 1);
    transform[12] += 0.8;
    assert_ok(sco_node_set_transform(scene, node, transform, &error), &error);
    advance(0.5, 1);
    draw_light(.camera = camera, .premultiplied = true);
    /* The second was born half way through the move. */
    assert_cloud(measure(), 2, (0 + 0.4) / 2, (0.375 + 0.125) / 2);

    assert_ok(sco_node_set_hidden(scene, node, true, &error), &error);
    draw_light(.camera = camera);
    assert_near(measure().count, 0, 0);
    sco_node_destroy(scene, node);
    advance(0.5, 1);
    draw_light(.camera = camera, .premultiplied = true);
    assert_cloud(measure(), 2, 0.2, 0.5);
}

static void size_and_colour_change_over_life(void **state)
{
    emit(.node = anchor(MOVED(1.0 / SIZE, -1.0 / SIZE, 0)), .rate = 0.1f, .life = 4,
         .sizes = {0, 4}, .colors = {{8, 0, 0, 1}, {0, 4, 0, 0}});
    advance(1, 1);
    draw_light(.exposure = 1);
    assert_light(light_at(MIDDLE, MIDDLE), 12, 2, 0, 0.75, 0.03);
    assert_near(light_at(MIDDLE + 4, MIDDLE)[3], 0.75 * pow(1 - 0.25, 2), 0.005);
    assert_near(light_at(MIDDLE + 9, MIDDLE)[3], 0, 0);
}

/* A steady stream of 2000 faint ones, whose ages run evenly up to 0.032 seconds. */
static cloud stream(sco_emitter_desc *desc, int steps)
{
    desc->rate = 1e6f / 16;
    desc->life = 0.032f;
    desc->sizes[0] = desc->sizes[1] = 0.3f;
    desc->colors[0][0] = desc->colors[1][0] = desc->colors[0][3] = desc->colors[1][3] = 0.125f;
    desc->additive = true;
    sco_emitter emitter = make_emitter(desc);
    advance(0.1, steps);
    cloud seen = look();
    sco_emitter_destroy(scene, emitter);
    return seen;
}

static void spreads_are_even(void **state)
{
    /* A disc adds its own variance, an eighth of its radius squared. */
    const double own = 0.15 * 0.15 / 8;
    assert_near(stream(SCO_EMITTER_DESC(.radius = 0.8f), 1).variance, 0.64 / 5 + own, 0.012);
    /* They fly up to 0.64. Over a hemisphere, the mean height is a half and x^2 is a third. */
    cloud dome = stream(SCO_EMITTER_DESC(.velocity = {0, 20, 0}, .spread = (float)M_PI / 2), 1);
    assert_near(dome.y, 0.32 / 2, 0.015);
    assert_near(dome.x, 0, 0.015);
    assert_near(dome.variance, 0.64 * 0.64 / 3 / 3 + own, 0.006);
    cloud jet = stream(SCO_EMITTER_DESC(.velocity = {12.5f, 0, 0}, .speed_spread = 1), 1);
    assert_near(jet.variance, 0.16 / 3 * 4 / 3 - 0.04 + own, 0.004);
}

static double distance_from(const float *picture)
{
    double most = 0;
    for (int i = 0; i < SIZE * SIZE * 4; i++)
        most = fmax(most, fabsf(light_at(0, 0)[i] - picture[i]));
    return most;
}

static void a_seed_repeats_whatever_the_steps(void **state)
{
    static float first[SIZE * SIZE * 4];
    sco_emitter_desc *desc = SCO_EMITTER_DESC(.velocity = {0, 20, 0}, .spread = 2, .seed = 7);
    stream(desc, 1);
    memcpy(first, light_at(0, 0), sizeof first);
    stream(desc, 1);
    assert_near(distance_from(first), 0, 0);
    stream(desc, 10);
    assert_near(distance_from(first), 0, 0.03);
    desc->seed = 8;
    stream(desc, 1);
    assert_true(distance_from(first) > 0.1);
}

static void surfaces_hide_particles_and_clip_planes_do_not(void **state)
{
    place(square(), glow(0, 1, 0), MOVED(-1, 0, 0));
    emit(RED, .rate = 0.1f, .life = 2, .velocity = {0, 0.5f, 8});
    emit(RED, .rate = 0.1f, .life = 2, .velocity = {0, -0.5f, 0}, .gravity = {0, 0, -90});
    advance(1, 2);
    cloud seen = look();
    assert_near(seen.count, 1.5, 0.04);
    assert_near(seen.y, (0.5 - 0.25) / 1.5, 0.01);
    draw_light(.premultiplied = true, .no_depth_test = true);
    assert_cloud(measure(), 2, 0, 0);
    /* In perspective, the near one is 2 from the eye. */
    draw_light(.premultiplied = true,
               .camera = {.eye = {0, 0.5, 10}, .target = {0, 0.5, 0}, .fov_y = 2 * atan(0.5)});
    assert_near(measure().count, 1, 0.04);
}

static void no_emitters_means_no_pass(void **state)
{
    advance(1, 1);
    sco_stats stats = {sizeof stats};
    assert_ok(sco_gpu_stats(gpu, &stats, &error), &error);
    assert_int_equal(stats.passes + stats.dropped_passes, 0);
}

static void bad_values_are_refused(void **state)
{
    const struct {
        const sco_emitter_desc *desc;
        const char *words;
    } cases[] = {
        {SCO_EMITTER_DESC(.label = "smoke", .rate = -1), "smoke: its rate is -1"},
        {SCO_EMITTER_DESC(.life = NAN), "its life"},
        {SCO_EMITTER_DESC(.radius = -1), "its radius"},
        {SCO_EMITTER_DESC(.velocity = {0, 0, INFINITY}), "its velocity"},
        {SCO_EMITTER_DESC(.spread = 4), "its spread"},
        {SCO_EMITTER_DESC(.speed_spread = 2), "its speed spread"},
        {SCO_EMITTER_DESC(.gravity = {NAN}), "its gravity"},
        {SCO_EMITTER_DESC(.sizes = {1, -1}), "its size"},
        {SCO_EMITTER_DESC(.colors = {{1, 1, 1, 1}, {-1}}), "its colour"},
        {SCO_EMITTER_DESC(.colors = {{1, 1, 1, 2}}), "its alpha"},
        {SCO_EMITTER_DESC(.rate = 1e6f, .life = 5), "5e+06 particles"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_false(sco_emitter_create(scene, cases[i].desc, &error).id);
        assert_error(&error, SCO_ERROR_USAGE, cases[i].words);
    }
    assert_false(sco_emitter_create(scene, SCO_EMITTER_DESC(.node = {99}), &error).id);
    assert_error(&error, SCO_ERROR_STALE_HANDLE, "node");
    assert_false(sco_emitter_set_paused(scene, (sco_emitter){99}, true, &error));
    assert_error(&error, SCO_ERROR_STALE_HANDLE, "emitter");
    sco_emitter_destroy(scene, (sco_emitter){99});
    assert_true(take_logged("cannot destroy"));

    emit(RED, .rate = 0.1f);
    const double steps[] = {-1, NAN, INFINITY};
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        sco_frame *frame = sco_frame_begin(gpu);
        sco_particles_advance(scene, frame, steps[i]);
        assert_false(sco_frame_submit(frame, &error));
        assert_error(&error, SCO_ERROR_USAGE, "particles: the step is");
    }
    advance(0.5, 1);
    assert_cloud(look(), 1, 0, 0);
}

static bool emit_and_draw(sco_image target)
{
    sco_emitter emitter = sco_emitter_create(scene, SCO_EMITTER_DESC(RED), &error);
    if (!emitter.id)
        return false;
    sco_frame *frame = sco_frame_begin(gpu);
    sco_particles_advance(scene, frame, 0.5);
    sco_scene_draw(scene, frame,
                   SCO_DRAW_DESC(.target = target, .camera.eye = {0, 0, 1}, .samples = 1,
                                 .bloom = 0.01f, .fxaa = true, .tone_mapper = SCO_TONE_LINEAR));
    bool ok = sco_frame_submit(frame, &error);
    sco_emitter_destroy(scene, emitter);
    return ok;
}

static void every_failed_allocation_is_survived(void **state)
{
    sco_image target = sco_image_create(gpu, SCO_IMAGE_DESC(.width = SIZE, .height = SIZE), &error);
    for (long call = 1;; call++) {
        long fail_at = device_heap.calls + call;
        device_heap.fail_at = fail_at;
        bool ok = emit_and_draw(target);
        sco_pipeline_wait_all(gpu);
        device_heap.fail_at = 0;
        if (!ok)
            assert_error(&error, SCO_ERROR_HOST_MEMORY, "out of memory");
        if (device_heap.calls < fail_at)
            break;
    }
    take_logged("out of memory");
    assert_ok(emit_and_draw(target), &error);
    const uint8_t *pixels = read_image(target);
    assert_pixel(pixels + (size_t)4 * (MIDDLE * SIZE + MIDDLE), 255, 0, 0, 255, 1);
    sco_image_destroy(gpu, target);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scene_test(a_particle_follows_a_parabola_and_dies),
        scene_test(births_keep_their_rate_and_can_pause),
        scene_test(a_node_turns_and_moves_the_emitter_but_not_its_particles),
        scene_test(size_and_colour_change_over_life),
        scene_test(spreads_are_even),
        scene_test(a_seed_repeats_whatever_the_steps),
        scene_test(surfaces_hide_particles_and_clip_planes_do_not),
        scene_test(no_emitters_means_no_pass),
        scene_test(bad_values_are_refused),
        scene_test(every_failed_allocation_is_survived),
    };
    return cmocka_run_group_tests(tests, open_device, close_device);
}

/* scoria bench, --stats, and the GPU's part of --trace. */
#include "program.h"

#include <string.h>

#include "squares.h"

/* The one square is two triangles, and covers a quarter of the picture. */
#define SCENE SQUARES "--size 32x32 --msaa 1 --fov 90 --camera-orbit 0,90,2 --validate "

static double number_at(const json_t *object, const char *key, const char *inner)
{
    const json_t *value = json_object_get(object, key);
    value = inner ? json_object_get(value, inner) : value;
    assert_true(json_is_number(value));
    return json_number_value(value);
}

static bool device_has(const char *feature)
{
    assert_int_equal(run("scoria devices --json"), 0);
    return strstr(last.out, feature);
}

static const json_t *find_named(const json_t *list, const char *key, const char *name)
{
    for (size_t i = 0; i < json_array_size(list); i++) {
        const char *text = json_string_value(json_object_get(json_array_get(list, i), key));
        if (text && strcmp(text, name) == 0)
            return json_array_get(list, i);
    }
    return NULL;
}

static void stats_count_what_was_drawn(void **state)
{
    bool counts = device_has("pipeline-statistics");
    bool times = device_has("timestamps");
    json_t *stats = expect_json("scoria render " SCENE "-o out.png --stats s.json && cat s.json");
    assert_int_equal(number_at(stats, "frames", NULL), 1);
    assert_in_range(number_at(stats, "memory", "used"), 32 * 32 * 4,
                    number_at(stats, "memory", "budget"));
    const json_t *pass = find_named(json_object_get(stats, "passes"), "label", "scene forward");
    assert_int_equal(number_at(pass, "draws", NULL), 1);
    assert_int_equal(number_at(pass, "primitives", NULL), counts ? 2 : 0);
    assert_in_range(number_at(pass, "fragments", NULL), counts ? 256 : 0, counts ? 400 : 0);
    assert_int_equal(number_at(pass, "gpu_ms", NULL) > 0, times);
    expect_failure(1, "no/s.json: cannot be written", "scoria render -o out.png --stats no/s.json");
}

static void ways_of_drawing_reach_the_frame(void **state)
{
    json_t *stats =
        expect_json("scoria render " SCENE "--shading deferred --culling gpu -o out.png "
                    "--stats s.json && cat s.json");
    assert_non_null(find_named(json_object_get(stats, "passes"), "label", "scene G-buffer"));
    assert_non_null(find_named(json_object_get(stats, "passes"), "label", "scene cull"));
    expect_pixel(load_picture("out.png"), 16, 16, srgb_byte(0.5) << 24 | 0xff, 1);
    expect_failure(2, "cannot be used together",
                   "scoria render -o out.png --shading deferred --no-depth-test");
}

static void quality_chooses_the_passes(void **state)
{
    json_t *best = expect_json("scoria render " SCENE
                               "--quality best --steps 3 -o out.png --stats s.json && cat s.json");
    assert_non_null(find_named(json_object_get(best, "passes"), "label", "scene trace"));
    assert_int_equal(number_at(best, "frames", NULL), 1 + 3);
    expect_pixel(load_picture("out.png"), 16, 16, srgb_byte(0.5) << 24 | 0xff, 1);
    json_t *fast = expect_json("scoria render " SCENE
                               "--quality fast -o out.png --stats s.json && cat s.json");
    assert_non_null(find_named(json_object_get(fast, "passes"), "label", "scene fxaa"));
}

static void bench_reports_its_frames(void **state)
{
    json_t *figures = expect_json("scoria bench " SCENE "--frames 5 --json --stats s.json");
    assert_int_equal(number_at(figures, "frames", NULL), 5);
    const char *const rising[] = {"min", "median", "p99", "max"};
    double previous = 1e-9;
    for (size_t i = 0; i < COUNT_OF(rising); i++) {
        assert_true(number_at(figures, "frame_ms", rising[i]) >= previous);
        previous = number_at(figures, "frame_ms", rising[i]);
    }
    assert_near(number_at(figures, "median_frame_ms", NULL),
                number_at(figures, "frame_ms", "median"), 0);
    assert_near(number_at(figures, "median_cpu_ms", NULL), number_at(figures, "cpu_ms", "median"),
                0);
    assert_int_equal(number_at(expect_json("cat s.json"), "frames", NULL), 5);

    assert_int_equal(run("scoria bench " SCENE "--frames 1"), 0);
    expect_words(last.out, "1 frames of 32x32 on ");
    expect_words(last.out, "scene forward");
}

/* With either way of matching the clocks, a pass runs after its callback and before the end. */
static void the_trace_has_the_gpu_on_the_cpus_timeline(void **state)
{
    if (!device_has("timestamps"))
        skip();
    const char *const commands[] = {
        "scoria render " SCENE "-o out.png --trace t.json && cat t.json",
        "export SCORIA_DISABLE=calibrated-clock; scoria render " SCENE
        "-o out.png --trace t.json && cat t.json",
    };
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        json_t *events = json_object_get(expect_json(commands[i]), "traceEvents");
        expect_words(last.out, "GPU graphics");
        const json_t *recording = find_named(events, "name", "scene forward");
        double recorded = number_at(recording, "ts", NULL);
        double thread = number_at(recording, "tid", NULL);
        json_object_clear((json_t *)recording);
        const json_t *running = find_named(events, "name", "scene forward");
        const json_t *whole = find_named(events, "name", "render");
        assert_true(number_at(running, "tid", NULL) != thread);
        assert_true(number_at(running, "ts", NULL) > recorded);
        assert_true(number_at(running, "ts", NULL) + number_at(running, "dur", NULL) <
                    number_at(whole, "ts", NULL) + number_at(whole, "dur", NULL));
    }
}

static int set_up(void **state)
{
    int failure = enter_folder(state);
    write_squares();
    return failure;
}

static void refining_shows_progress_only_on_a_terminal(void **state)
{
#define REFINE "render " SCENE "--quality best --steps 2 -o out.png"
    assert_int_equal(run("script -qec \"'$0' " REFINE "\" /dev/null"), 0);
    assert_string_equal(last.out, "\r\033[KRefining: 0%\r\033[KRefining: 50%\r\033[K");
    assert_int_equal(run("{ scoria " REFINE " 2>&1 && echo done; } | cat"), 0);
    assert_string_equal(last.out, "done\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stats_count_what_was_drawn),
        cmocka_unit_test(ways_of_drawing_reach_the_frame),
        cmocka_unit_test(quality_chooses_the_passes),
        cmocka_unit_test(refining_shows_progress_only_on_a_terminal),
        cmocka_unit_test(bench_reports_its_frames),
        cmocka_unit_test(the_trace_has_the_gpu_on_the_cpus_timeline),
    };
    return cmocka_run_group_tests(tests, set_up, leave_folder);
}

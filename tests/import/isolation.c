/* Whatever Assimp or a helper does is an error about one file. That sound files come out the same
 * is checked by `load`, in the tests of each format. */
#include <fcntl.h>
#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "import/mischief.h"
#include "import/support.h"
#include "support/damaged.h"

static sco_isolator *isolator;
static sco_error error;
static char sample[4096];

static int begin(void **state)
{
    snprintf(
        sample, sizeof sample, "%s",
        write_collada("<bind_shape_matrix>1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1</bind_shape_matrix>"));
    isolator = sco_isolator_create(NULL, &error);
    return !isolator;
}

static int end(void **state)
{
    sco_isolator_destroy(isolator);
    return waitpid(-1, NULL, WNOHANG) != -1;
}

static sco_model *try_load(sco_isolator *with, const char *path)
{
    error = (sco_error){0};
    return sco_model_load(path, SCO_MODEL_LOAD_DESC(.isolator = with), &error);
}

static void expect_sound(sco_isolator *with)
{
    orders->kind = BEHAVE;
    sco_model *model = try_load(with, sample);
    assert_ok(model, &error);
    assert_bounds(model, XYZ(2, 0, 0), XYZ(3, 2, 0));
    sco_model_destroy(model);
}

static void expect_failure(sco_isolator *with, mischief_kind kind, sco_error_code code,
                           const char *words)
{
    orders->kind = kind;
    assert_null(try_load(with, sample));
    orders->kind = BEHAVE;
    assert_error(&error, code, words);
    assert_memory_equal(error.message, sample, strlen(sample));
}

/* One that nobody has collected counts as ended. */
static bool is_running(int id)
{
    char text[256];
    snprintf(text, sizeof text, "/proc/%d/stat", id);
    FILE *file = fopen(text, "r");
    bool has_status = file && fgets(text, sizeof text, file);
    if (file)
        fclose(file);
    return has_status && !strstr(text, ") Z ");
}

static void expect_end_of(int id)
{
    for (int i = 0; i < 3000 && is_running(id); i++)
        usleep(10000);
    assert_false(is_running(id));
}

static void other_formats_start_no_process(void **state)
{
    sco_isolator *absent = sco_isolator_create(SCO_ISOLATOR_DESC(.program = "/none"), NULL);
    sco_model *model = try_load(absent, write_quoted("a.gltf", "{'asset':{'version':'2.0'}}"));
    assert_ok(model, &error);
    sco_model_destroy(model);
    expect_failure(absent, BEHAVE, SCO_ERROR_IO, "/none that reads COLLADA cannot run: No such");
    sco_isolator_destroy(absent);
    assert_null(sco_isolator_create(SCO_ISOLATOR_DESC(.seconds = NAN), &error));
    assert_error(&error, SCO_ERROR_USAGE, "not a time limit");
}

static void each_file_has_a_new_worker_with_nothing_to_spare(void **state)
{
    int stray = dup(STDERR_FILENO);
    expect_sound(isolator);
    close(stray);
    assert_int_equal(orders->open_files, 3); /* its channel, and two outputs that go nowhere */
    assert_false(orders->can_open_files);
    assert_false(orders->can_dump_core);
    assert_false(orders->can_take_a_gibibyte);
    assert_false(is_running(orders->worker));

    int helper = orders->helper;
    int worker = orders->worker;
    expect_sound(isolator);
    assert_int_equal(orders->helper, helper);
    assert_int_not_equal(orders->worker, worker);

    assert_int_equal(kill(helper, SIGKILL), 0);
    expect_end_of(helper);
    expect_sound(isolator);
}

static void a_crash_is_an_error_and_the_helper_goes_on(void **state)
{
    expect_failure(isolator, CRASH, SCO_ERROR_FORMAT, "the reader crashed (segmentation fault)");
    int helper = orders->helper;
    expect_failure(isolator, EXIT, SCO_ERROR_FORMAT, "the reader crashed (exit status 7)");
    expect_failure(isolator, BE_KILLED, SCO_ERROR_FORMAT, "the reader was killed");
    expect_sound(isolator);
    assert_int_equal(orders->helper, helper);
}

static void a_hang_meets_the_time_limit(void **state)
{
    sco_isolator *hasty = sco_isolator_create(SCO_ISOLATOR_DESC(.seconds = 0.3), NULL);
    orders->helper = 0;
    expect_failure(hasty, NEVER_ANSWER, SCO_ERROR_TIMEOUT, "did not answer within the time limit");
    assert_false(is_running(orders->helper));
    /* On a busy machine the time may be up before the worker has begun. */
    expect_failure(hasty, HANG, SCO_ERROR_TIMEOUT, "the time limit");
    assert_false(is_running(orders->worker));
    sco_isolator_destroy(hasty);
}

static bool go_on_until_it_hangs(void *user, float done)
{
    return !orders->worker;
}

static void a_hang_can_be_cancelled(void **state)
{
    orders->worker = 0;
    orders->kind = HANG;
    assert_null(sco_model_load(
        sample, SCO_MODEL_LOAD_DESC(.isolator = isolator, .progress = go_on_until_it_hangs),
        &error));
    assert_error(&error, SCO_ERROR_CANCELLED, "cancelled");
    assert_false(is_running(orders->worker));
    expect_sound(isolator);
}

static void the_helper_and_its_worker_die_with_the_program(void **state)
{
    orders->worker = 0;
    orders->kind = HANG;
    pid_t program = fork();
    assert_true(program >= 0);
    if (!program)
        _exit(!try_load(sco_isolator_create(NULL, NULL), sample));
    while (!orders->worker && is_running(program))
        usleep(5000);
    assert_true(is_running(orders->worker) && is_running(orders->helper));
    assert_true(kill(program, SIGKILL) == 0 && waitpid(program, NULL, 0) == program);
    expect_end_of(orders->worker);
    expect_end_of(orders->helper);
    orders->kind = BEHAVE;
}

static void a_program_that_cannot_serve_is_named(void **state)
{
    sco_isolator *fresh = sco_isolator_create(NULL, NULL);
    setenv("MISCHIEF_MODEL", sample, true);
    expect_failure(fresh, FORGET_TO_SERVE, SCO_ERROR_UNSUPPORTED, "serving: exit status 42");
    expect_failure(fresh, BE_ANOTHER_VERSION, SCO_ERROR_UNSUPPORTED, "another version");
    sco_isolator_destroy(fresh);
}

static const char *write_scene(const char *libraries, const char *nodes)
{
    return write_quoted("inner/b.dae", COLLADA_FILE("%s", "%s"), libraries, nodes);
}

/* Another version of Assimp may refuse them by itself. */
static void real_damage_is_survived(void **state)
{
    assert_null(try_load(isolator, write_text("crash.dae", CRASHING_COLLADA)));
    assert_error(&error, SCO_ERROR_FORMAT, "cannot be read as COLLADA");
    sco_isolator *hasty = sco_isolator_create(SCO_ISOLATOR_DESC(.seconds = 0.2), NULL);
    assert_null(try_load(hasty, write_text("hang.dae", HANGING_COLLADA)));
    assert_true(error.code == SCO_ERROR_TIMEOUT || error.code == SCO_ERROR_FORMAT);
    sco_isolator_destroy(hasty);
    expect_sound(isolator);
}

static void limits_and_errors_cross_over(void **state)
{
    assert_null(sco_model_load(
        sample, SCO_MODEL_LOAD_DESC(.isolator = isolator, .limits = {.nodes = 2}), &error));
    assert_error(&error, SCO_ERROR_LIMIT, "nodes");
    assert_non_null(memmem(orders->reply, orders->reply_size, "nodes", 5));

    const char *path = write_scene("", "<node><instance_geometry url='none'/></node>");
    assert_null(try_load(isolator, path));
    assert_error(&error, SCO_ERROR_FORMAT, "cannot be read as COLLADA: Unknown reference");

    sco_isolator *frugal = sco_isolator_create(SCO_ISOLATOR_DESC(.memory = 1000), NULL);
    assert_null(try_load(frugal, sample));
    assert_error(&error, SCO_ERROR_LIMIT, "more than the memory limit of 1 MiB");
    sco_isolator_destroy(frugal);
}

static void note_file(void *last_path, const char *path)
{
    snprintf(last_path, 4096, "%s", path);
}

static void textures_are_read_here_under_the_usual_rules(void **state)
{
    static const char libraries[] =
        "<library_images><image id='i'><init_from>../red.png</init_from></image></library_images>"
        "<library_effects><effect id='e'><profile_COMMON><technique sid='t'><phong><diffuse>"
        "<texture texture='i' texcoord='u'/></diffuse></phong></technique></profile_COMMON>"
        "</effect></library_effects><library_materials><material id='m'>"
        "<instance_effect url='#e'/></material></library_materials><library_geometries>"
        "<geometry id='g'><mesh><source id='p'><float_array id='a' count='3'>0 0 0</float_array>"
        "<technique_common><accessor source='#a' count='1' stride='3'><param name='X'/>"
        "<param name='Y'/><param name='Z'/></accessor></technique_common></source>"
        "<vertices id='v'><input semantic='POSITION' source='#p'/></vertices>"
        "<triangles count='1' material='m'><input semantic='VERTEX' source='#v' offset='0'/>"
        "<p>0 0 0</p></triangles></mesh></geometry></library_geometries>";
    write_pixel("red.png", 255, 0, 0, 255);
    const char *path = write_scene(libraries, "<node><instance_geometry url='#g'/></node>");
    char last_path[4096];
    sco_model_load_desc *desc =
        SCO_MODEL_LOAD_DESC(.isolator = isolator, .on_file = note_file, .user = last_path);
    sco_model *model = load_with(path, desc);
    assert_texel(first_primitive(model)->material->textures, 255, 0, 0, 255);
    assert_non_null(strstr(last_path, "red.png"));
    sco_model_destroy(model);

    desc->confine = test_path("inner");
    model = load_with(path, desc);
    assert_null(first_primitive(model)->material->textures->image);
    assert_warned(model, "a texture is left out");
    sco_model_destroy(model);
}

static void check_promises(const sco_model *model)
{
    assert_same_model(model, model); /* which reads all of it */
    for (const sco_model_node *node = model->nodes; node < model->nodes + model->node_count;
         node++) {
        assert_true(!node->parent || node->parent < node);
        for (uint32_t p = 0; node->mesh && p < node->mesh->primitive_count; p++) {
            const sco_model_primitive *primitive = &node->mesh->primitives[p];
            for (uint32_t i = 0; i < primitive->index_count; i++)
                assert_true(primitive->indices[i] < primitive->vertex_count);
            for (uint32_t i = 0; node->skin && primitive->joints && i < 4 * 3; i++)
                assert_true(primitive->joints[i] < node->skin->joint_count);
        }
    }
    for (uint32_t i = 0; model->animation_count && i < model->animations->channel_count; i++) {
        const sco_model_channel *channel = &model->animations->channels[i];
        assert_true(channel->key_count == 1 || channel->times[0] < channel->times[1]);
        assert_true(isfinite(channel->values[0]));
    }
    assert_true(!model->light_count || model->lights->intensity >= 0);
}

/* Set SCORIA_TEST_THOROUGH to try every word at every place. */
static void garbage_is_refused_or_harmless(void **state)
{
    static const uint32_t words[] = {0, 1, 3, 100000, 0x7fc00000, 0xffffffff};
    expect_sound(isolator);
    size_t size = orders->reply_size;
    size_t stride = getenv("SCORIA_TEST_THOROUGH") ? 1 : 101;
    int refused = 0;
    for (size_t i = 0; i < (size - 3) * COUNT_OF(words); i += stride) {
        orders->kind = GARBLE;
        orders->offset = i / COUNT_OF(words);
        orders->word = words[i % COUNT_OF(words)];
        sco_model *model = try_load(isolator, sample);
        if (model)
            check_promises(model);
        else
            assert_true(error.code == SCO_ERROR_FORMAT || error.code == SCO_ERROR_LIMIT);
        refused += !model;
        sco_model_destroy(model);
    }
    assert_true(refused > 20);
    for (orders->offset = 0; orders->offset < size; orders->offset += 3 * stride)
        expect_failure(isolator, CUT_OFF, SCO_ERROR_FORMAT, "the reader was killed");

    const void *indices = memmem(orders->reply, size, (uint32_t[]){0, 1, 2}, 12);
    orders->offset = (size_t)((const uint8_t *)indices - orders->reply);
    orders->word = 3;
    expect_failure(isolator, GARBLE, SCO_ERROR_FORMAT, "unsound");
}

static bool attempt(sco_host *host, const void *user, sco_error *failure)
{
    sco_isolator *unused =
        sco_isolator_create(SCO_ISOLATOR_DESC(.host = host, .program = "x"), failure);
    sco_model *model =
        unused ? sco_model_load(sample, SCO_MODEL_LOAD_DESC(.host = host, .isolator = isolator),
                                failure)
               : NULL;
    sco_isolator_destroy(unused);
    sco_model_destroy(model);
    return model != NULL;
}

static void every_allocation_may_fail(void **state)
{
    int lowest_free = dup(STDERR_FILENO);
    close(lowest_free);
    sweep_allocations(attempt, NULL);
    assert_int_equal(fcntl(lowest_free, F_GETFD), -1);
}

static void *load_in_thread(void *user)
{
    return sco_model_load(sample, SCO_MODEL_LOAD_DESC(.isolator = isolator), NULL);
}

static void threads_share_an_isolator(void **state)
{
    pthread_t threads[3];
    for (size_t i = 0; i < COUNT_OF(threads); i++)
        assert_int_equal(pthread_create(&threads[i], NULL, load_in_thread, NULL), 0);
    for (size_t i = 0; i < COUNT_OF(threads); i++) {
        void *model;
        assert_int_equal(pthread_join(threads[i], &model), 0);
        assert_non_null(model);
        assert_bounds(model, XYZ(2, 0, 0), XYZ(3, 2, 0));
        sco_model_destroy(model);
    }
    /* The helper that is kept outlives the thread that started it. */
    expect_sound(isolator);
}

int main(int argc, char **argv)
{
    mischief_begin(argv);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(other_formats_start_no_process),
        cmocka_unit_test(each_file_has_a_new_worker_with_nothing_to_spare),
        cmocka_unit_test(a_crash_is_an_error_and_the_helper_goes_on),
        cmocka_unit_test(a_hang_meets_the_time_limit),
        cmocka_unit_test(a_hang_can_be_cancelled),
        cmocka_unit_test(the_helper_and_its_worker_die_with_the_program),
        cmocka_unit_test(a_program_that_cannot_serve_is_named),
        cmocka_unit_test(real_damage_is_survived),
        cmocka_unit_test(limits_and_errors_cross_over),
        cmocka_unit_test(textures_are_read_here_under_the_usual_rules),
        cmocka_unit_test(garbage_is_refused_or_harmless),
        cmocka_unit_test(every_allocation_may_fail),
        cmocka_unit_test(threads_share_an_isolator),
    };
    return cmocka_run_group_tests(tests, begin, end);
}

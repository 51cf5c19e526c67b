/* What a load tells its caller while it runs. */
#include <stdio.h>
#include <string.h>

#include "support.h"

typedef struct listener {
    int calls;
    int stop_at; /* counted from 1 */
    float done;
    char files[256];
} listener;

static bool on_progress(void *user, float done)
{
    listener *heard = user;
    assert_true(done >= heard->done && done <= 1);
    heard->done = done;
    return ++heard->calls != heard->stop_at;
}

static void on_file(void *user, const char *path)
{
    listener *heard = user;
    size_t used = strlen(heard->files);
    snprintf(heard->files + used, sizeof heard->files - used, "%s ", strrchr(path, '/') + 1);
}

/* On one thread, so that the calls come in order. */
static bool load_heard(listener *heard, sco_error *error)
{
    write_pixel("red.png", 255, 0, 0, 255);
    write_text("a.mtl", "newmtl m\nmap_Kd red.png\nmap_Ke lost.png\n");
    const char *path =
        write_text("a.obj", "mtllib a.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\n"
                            "f 1/1 2/1 3/1\n");
    sco_host *host = sco_host_create(SCO_HOST_DESC(.threads = 1), NULL);
    sco_model *model = sco_model_load(path,
                                      SCO_MODEL_LOAD_DESC(.host = host, .progress = on_progress,
                                                          .on_file = on_file, .user = heard),
                                      error);
    bool loaded = model;
    sco_model_destroy(model);
    sco_host_destroy(host);
    return loaded;
}

static void tells_its_steps_and_its_files(void **state)
{
    listener heard = {0};
    sco_error error;
    assert_ok(load_heard(&heard, &error), &error);
    /* Read, parsed, two textures, and done. */
    assert_int_equal(heard.calls, 5);
    assert_near(heard.done, 1, 0);
    assert_non_null(strstr(heard.files, "a.obj a.mtl "));
    assert_non_null(strstr(heard.files, "red.png"));
    assert_non_null(strstr(heard.files, "lost.png"));
}

static void stops_at_any_step(void **state)
{
    for (int step = 1; step <= 5; step++) {
        listener heard = {.stop_at = step};
        sco_error error;
        assert_false(load_heard(&heard, &error));
        assert_error(&error, SCO_ERROR_CANCELLED, "a.obj: the load was cancelled");
        assert_int_equal(heard.calls, step);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tells_its_steps_and_its_files),
        cmocka_unit_test(stops_at_any_step),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Runs with a broken file first on the library path, under Assimp's name. */
#include "import/support.h"

static void our_readers_do_without_assimp(void **state)
{
    sco_model *model = load(write_quoted("a.gltf", "{'asset':{'version':'2.0'},'nodes':[{}]}"));
    assert_int_equal(model->node_count, 1);
    sco_model_destroy(model);
    sco_model_destroy(load(write_text("a.obj", "v 0 0 0\n")));
}

static void other_formats_say_what_they_need(void **state)
{
    assert_refused(write_text("a.dae", "<COLLADA/>"), SCO_ERROR_UNSUPPORTED,
                   "reading COLLADA needs the Assimp library");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(our_readers_do_without_assimp),
        cmocka_unit_test(other_formats_say_what_they_need),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

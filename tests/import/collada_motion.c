/* Skins, keys and lights from COLLADA, in centimetres with Z up. */
#include "import/support.h"

static void a_bone_carries_a_skin_and_a_light(void **state)
{
    const char *path =
        write_collada("<bind_shape_matrix>1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1</bind_shape_matrix>");
    sweep_load_allocations(path);
    sco_model *model = load(path);
    assert_bounds(model, XYZ(2, 0, 0), XYZ(3, 2, 0));
    assert_near(model->animations->duration, 1.5, 1e-6);
    assert_ptr_equal(model->animations->channels->node, model->skins->joints->node);
    assert_floats(model->animations->channels->values, FLOATS(300, 0, 0, 500, 0, 0));
    assert_int_equal(model->lights->type, SCO_LIGHT_DIRECTIONAL);
    assert_near(model->lights->intensity, 2, 0);
    assert_near(model->lights->node->world[9], 0.01, 1e-8);
    sco_model_destroy(model);
}

static void a_skin_that_cannot_be_read_does_not_hide_its_mesh(void **state)
{
    sco_model *model = load(write_collada(""));
    assert_near(model->bounds_max[0] - model->bounds_min[0], 1, 1e-6);
    assert_near(model->bounds_max[1], 2, 1e-6);
    sco_model_destroy(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_skin_that_cannot_be_read_does_not_hide_its_mesh),
        cmocka_unit_test(a_bone_carries_a_skin_and_a_light),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

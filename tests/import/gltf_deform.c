/* Skins and morph targets from glTF, and the bounds that they give. */
#include <math.h>

#include "import/gltf_builder.h"

#define SKINNED_MESH \
    "'meshes':[{'primitives':[{'attributes':{'POSITION':0,'JOINTS_0':1,'WEIGHTS_0':2}}]}]"
#define MOVED(x, y, z) 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, y, z, 1

static void add_joints(gltf_builder *gltf, const uint8_t joints[12])
{
    add_accessor(gltf, "'componentType':5121,'type':'VEC4','count':3", joints, 12);
}

/* The first corner follows joint 0, the second both joints 1 : 3, and the third joint 1. */
static gltf_builder skinned_triangle(void)
{
    gltf_builder gltf = gltf_with_triangle();
    add_joints(&gltf, (uint8_t[]){0, 99, 0, 0, 0, 1, 0, 0, 0, 0, 0, 1});
    add_accessor(&gltf, "'componentType':5121,'normalized':true,'type':'VEC4','count':3",
                 (uint8_t[]){255, 0, 0, 0, 20, 60, 0, 0, 0, 0, 0, 128}, 12);
    add_floats(&gltf, "MAT4", FLOATS(MOVED(0, 0, 0), MOVED(0, -1, 0)));
    return gltf;
}

static void joints_place_a_skinned_mesh_and_its_node_does_not(void **state)
{
    gltf_builder gltf = skinned_triangle();
    const char *path = write_built(&gltf, SKINNED_MESH
                                   ",'skins':[{'joints':[0]},{'name':'arm','joints':[1,2],"
                                   "'inverseBindMatrices':3}],"
                                   "'nodes':[{'mesh':0,'skin':1,'translation':[50,0,0]},"
                                   "{'translation':[0,0,5],'children':[2]},"
                                   "{'name':'elbow','translation':[0,1,0],'rotation':[0,0,1,1]}]");
    sco_model *model = load(path);
    const sco_model_primitive *primitive = first_primitive(model);
    assert_memory_equal(primitive->joints, ((uint16_t[]){0, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0}), 24);
    assert_floats(primitive->weights, FLOATS(1, 0, 0, 0, 0.75f, 0.25f, 0, 0, 1, 0, 0, 0));
    assert_int_equal(model->skin_count, 1);
    assert_ptr_equal(model->nodes[0].skin, model->skins);
    assert_string_equal(model->skins->name, "arm");
    assert_string_equal(model->skins->joints[1].node->name, "elbow");
    /* A quarter turn about (0,1) takes (1,0) to (1,2), and (0,2) to (-1,1). */
    assert_bounds(model, XYZ(-1, 0, 5), XYZ(1, 1.5, 5));
    assert_int_equal(model->warning_count, 0);
    sco_model_destroy(model);

    model = load_with(path, SCO_MODEL_LOAD_DESC(.up = SCO_UP_Z));
    assert_bounds(model, XYZ(-1, 5, -1.5), XYZ(1, 5, 0));
    sco_model_destroy(model);
    sweep_load_allocations(path);
}

static void joints_outside_the_scene_come_without_their_meshes(void **state)
{
    gltf_builder gltf = skinned_triangle();
    sco_model *model = load(write_built(
        &gltf, SKINNED_MESH ",'skins':[{'joints':[1,2]}],'scenes':[{'nodes':[0]}],"
                            "'nodes':[{'mesh':0,'skin':0},{'mesh':0},{'translation':[4,0,0]},"
                            "{'translation':[0,0,7],'children':[1,2,4]},{'mesh':0}]"));
    assert_int_equal(model->node_count, 4);
    assert_int_equal(model->triangle_count, 1);
    assert_bounds(model, XYZ(0, 0, 7), XYZ(4, 2, 7));
    sco_model_destroy(model);
}

static void a_mesh_needs_both_joints_and_a_skin_to_be_skinned(void **state)
{
    gltf_builder gltf = skinned_triangle();
    sco_model *model = load(write_built(
        &gltf, "'meshes':[{'primitives':[{'attributes':{'POSITION':0}}]},{'primitives':["
               "{'attributes':{'POSITION':0,'JOINTS_0':1,'WEIGHTS_0':2}},"
               "{'attributes':{'POSITION':0,'JOINTS_0':1,'WEIGHTS_0':2}}]}],"
               "'skins':[{'joints':[2]}],'nodes':[{'mesh':0,'skin':0,'translation':[0,0,1]},"
               "{'mesh':1,'translation':[0,0,2]},{'translation':[9,9,9]}]"));
    assert_int_equal(model->skin_count, 0);
    assert_bounds(model, XYZ(0, 0, 1), XYZ(1, 2, 2));
    const sco_model_primitive *primitives = model->meshes[1].primitives;
    assert_ptr_equal(primitives[0].weights, primitives[1].weights);
    sco_model_destroy(model);
}

static void the_four_heaviest_influences_are_kept(void **state)
{
    gltf_builder gltf = gltf_with_triangle();
    add_joints(&gltf, (uint8_t[12]){0, 1, 2, 3, 2, 2, 2, 2, 3});
    add_floats(&gltf, "VEC4", FLOATS(0.05f, 0.3f, 0.1f, 0.07f, 0, -1, 0, 0, 2, 0, 0, 0));
    add_joints(&gltf, (uint8_t[12]){4, 5, 6});
    add_floats(&gltf, "VEC4", FLOATS(0.24f, 0.16f, 0.08f, 0, 0, 0, 0, 0, 0, 0, 0, 0));
    sco_model *model = load(write_built(
        &gltf, "'nodes':[{'mesh':0}],'meshes':[{'primitives':[{'attributes':{'POSITION':0,"
               "'JOINTS_0':1,'WEIGHTS_0':2,'JOINTS_1':3,'WEIGHTS_1':4}}]}]"));
    const sco_model_primitive *primitive = first_primitive(model);
    assert_memory_equal(primitive->joints, ((uint16_t[12]){1, 4, 5, 2, 0, 0, 0, 0, 3}), 24);
    assert_floats(primitive->weights, FLOATS(0.375f, 0.3f, 0.2f, 0.125f, 1, 0, 0, 0, 1, 0, 0, 0));
    assert_warned(model, "drops weights of up to 0.08");
    assert_warned(model, "no weight follow the first joint (1 of 3)");
    sco_model_destroy(model);
}

#define SKIN(properties) \
    SKINNED_MESH ",'nodes':[{'mesh':0,'skin':0},{},{}],'skins':[" properties "]"
#define MESH(primitives) "'nodes':[{'mesh':0}],'meshes':[{'primitives':[" primitives "]}]"

static void bad_skins_and_targets_are_refused(void **state)
{
    static const char *const cases[][2] = {
        {SKIN(""), "nodes[0].skin: is 0, but the number of skins is 0"},
        {SKIN("{}"), "skins[0].joints: must name at least one node"},
        {SKIN("{'joints':[1,3]}"), "skins[0].joints[1]: is 3, but the number of nodes is 3"},
        {SKIN("{'joints':[1]}"), "has 1 joints, but the node's mesh names joint 1"},
        {SKIN("{'joints':[0,1,2],'inverseBindMatrices':3}"), "has 2 elements for 3 joints"},
        {SKIN("{'joints':[1,2],'inverseBindMatrices':0}"), "inverseBindMatrices needs MAT4"},
        {MESH("{'attributes':{'POSITION':0,'JOINTS_0':1}}"), "WEIGHTS_0: is missing"},
        {MESH("{'attributes':{'POSITION':0,'JOINTS_0':2,'WEIGHTS_0':2}}"), "not a joint's index"},
        {MESH("{'attributes':{'POSITION':0,'JOINTS_0':1,'WEIGHTS_0':4}}"),
         "WEIGHTS_0: has a value that is not finite"},
        {MESH("{'attributes':{'POSITION':0,'JOINTS_0':1,'WEIGHTS_0':5}}"),
         "WEIGHTS_0: has 1 elements, but POSITION has 3"},
        {MESH("{'attributes':{'POSITION':0},'targets':[{'POSITION':6}]}"),
         "targets[0].POSITION: has a value that is not finite"},
        {MESH("{'attributes':{'POSITION':0},'targets':[{'POSITION':7}]}"),
         "targets[0].POSITION: has 1 elements, but POSITION has 3"},
        {MESH("{'attributes':{'POSITION':0},'targets':[{}]},"
              "{'attributes':{'POSITION':0},'targets':[{},{}]}"),
         "has 1, but another primitive of the mesh has 2"},
        {"'nodes':[{'mesh':0,'weights':[1,1]}],"
         "'meshes':[{'primitives':[{'attributes':{'POSITION':0},'targets':[{}]}]}]",
         "nodes[0].weights: must be an array of 1 numbers"},
    };
    gltf_builder gltf = skinned_triangle();
    add_floats(&gltf, "VEC4", FLOATS([11] = NAN));
    add_floats(&gltf, "VEC4", FLOATS(1, 0, 0, 0));
    add_floats(&gltf, "VEC3", FLOATS([8] = INFINITY));
    add_floats(&gltf, "VEC3", FLOATS(0, 0, 0));
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_refused(write_built(&gltf, cases[i][0]), SCO_ERROR_FORMAT, cases[i][1]);
}

static void morph_weights_come_from_the_node_or_the_mesh(void **state)
{
    gltf_builder gltf = gltf_with_triangle();
    add_floats(&gltf, "VEC3", FLOATS(0, 0, 0, 4, 0, 0, 0, 0, 0));
    /* Sparse: vertex 2 gets the triangle's first corner, and so stays, whatever the dense data. */
    add_accessor(&gltf,
                 "'componentType':5126,'type':'VEC3','count':3,'sparse':{'count':1,"
                 "'indices':{'bufferView':0,'byteOffset':108,'componentType':5121},"
                 "'values':{'bufferView':0}}",
                 (float[]){0, 0, 2, 0, 0, 0, 99, 99, 99}, 36);
    put_u32(&gltf.buffer, 2);
    const char *path = write_built(
        &gltf, "'meshes':[{'weights':[0.5,0],'primitives':[{'attributes':{'POSITION':0,'NORMAL':0},"
               "'targets':[{'POSITION':1,'NORMAL':2,'TANGENT':1},{'POSITION':2}]},"
               "{'attributes':{'POSITION':0}}]}],"
               "'nodes':[{'mesh':0,'weights':[0,-3]},{'mesh':0}]");
    sco_model *model = load(path);
    const sco_model_mesh *mesh = model->meshes;
    assert_int_equal(mesh->target_count, 2);
    assert_floats(model->nodes[0].morph_weights, FLOATS(0, -3));
    assert_floats(model->nodes[1].morph_weights, FLOATS(0.5f, 0));
    assert_floats(mesh->primitives[0].targets[0].normals, FLOATS(0, 0, 2, 0, 0, 0, 0, 0, 0));
    assert_null(mesh->primitives[0].targets[0].tangents);
    assert_null(mesh->primitives[1].targets[1].positions);
    assert_bounds(model, XYZ(0, 0, -6), XYZ(3, 2, 0));
    sco_model_destroy(model);
    sweep_load_allocations(path);
}

static void morphing_comes_before_skinning(void **state)
{
    gltf_builder gltf = skinned_triangle();
    sco_model *model = load(
        write_built(&gltf, "'meshes':[{'weights':[1],'primitives':[{'targets':[{'POSITION':0}],"
                           "'attributes':{'POSITION':0,'JOINTS_0':1,'WEIGHTS_0':2}}]}],"
                           "'skins':[{'joints':[1,2]}],"
                           "'nodes':[{'mesh':0,'skin':0},{'scale':[3,3,3],'children':[2]},{}]"));
    assert_bounds(model, XYZ(0, 0, 0), XYZ(6, 12, 0));
    sco_model_destroy(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(joints_place_a_skinned_mesh_and_its_node_does_not),
        cmocka_unit_test(joints_outside_the_scene_come_without_their_meshes),
        cmocka_unit_test(a_mesh_needs_both_joints_and_a_skin_to_be_skinned),
        cmocka_unit_test(the_four_heaviest_influences_are_kept),
        cmocka_unit_test(bad_skins_and_targets_are_refused),
        cmocka_unit_test(morph_weights_come_from_the_node_or_the_mesh),
        cmocka_unit_test(morphing_comes_before_skinning),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* What glTF puts on nodes: poses, keys, lights and instances. */
#include <math.h>
#include <stdio.h>

#include "import/gltf_builder.h"

#define ROOT_HALF 0.70710678f
#define MORPHED_MESH \
    "'meshes':[{'primitives':[{'attributes':{'POSITION':0},'targets':[{'POSITION':0},{}]}]}]"
#define CHANNEL(sampler, node, path) \
    "{'sampler':" #sampler ",'target':{'node':" #node ",'path':'" path "'}}"

static void every_node_has_its_pose_in_parts(void **state)
{
    gltf_builder gltf = gltf_with_triangle();
    const char *path = write_built(
        &gltf, "'nodes':[{},{'translation':[1,2,3],'rotation':[0,2,0,2],'scale':[4,5,6]},"
               "{'matrix':[0,2,0,0, -3,0,0,0, 0,0,4,0, 5,6,7,1]},"
               "{'matrix':[1,0,0,0, 0,1,0,0, 0,0,-1,0, 0,0,0,1]},"
               "{'matrix':[0,1,0,0, -1,0,0,0, 0,0,0,0, 0,0,0,1]}]");
    static const float parts[][10] = {
        {0, 0, 0, -ROOT_HALF, 0, 0, ROOT_HALF, 1, 1, 1}, /* from Z up to Y up */
        {0, 0, 0, 0, 0, 0, 1, 1, 1, 1},
        {1, 2, 3, 0, ROOT_HALF, 0, ROOT_HALF, 4, 5, 6},
        {5, 6, 7, 0, 0, ROOT_HALF, ROOT_HALF, 2, 3, 4},
        {0, 0, 0, 0, 1, 0, 0, -1, 1, 1},
        {0, 0, 0, 0, 0, ROOT_HALF, ROOT_HALF, 1, 1, 0},
    };
    sco_model *model = load_with(path, SCO_MODEL_LOAD_DESC(.up = SCO_UP_Z));
    assert_int_equal(model->node_count, COUNT_OF(parts));
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        for (int axis = 0; axis < 3; axis++)
            assert_near(model->nodes[i].translation[axis], parts[i][axis], 0);
        assert_floats(model->nodes[i].rotation, parts[i] + 3, 4);
        assert_floats(model->nodes[i].scale, parts[i] + 7, 3);
    }
    sco_model_destroy(model);
}

static void channels_keep_their_keys(void **state)
{
    gltf_builder gltf = gltf_with_triangle();
    add_floats(&gltf, "SCALAR", FLOATS(0.5f, 2, 2));
    add_floats(&gltf, "SCALAR", FLOATS(3));
    add_floats(&gltf, "VEC4", FLOATS(5, 0, 0, 0, 0, 3, 0, 4, 0, 0, 0, 0));
    add_accessor(&gltf, "'componentType':5120,'normalized':true,'type':'VEC4','count':1",
                 (int8_t[]){-128, 0, 0, 127}, 4);
    add_accessor(&gltf, "'componentType':5121,'normalized':true,'type':'SCALAR','count':2",
                 (uint8_t[]){51, 255}, 2);
    const char *path = write_built(
        &gltf, MORPHED_MESH
        ",'nodes':[{'mesh':0},{},{}],'scenes':[{'nodes':[0,1]}],'animations':[{'name':'all',"
        "'samplers':[{'input':1,'output':0},{'input':2,'output':3,'interpolation':'CUBICSPLINE'},"
        "{'input':2,'output':4,'interpolation':'STEP'},{'input':2,'output':5}],'channels':["
        "{'sampler':0,'target':{'node':0,'path':'scale'}},"
        "{'sampler':0,'target':{'node':2,'path':'scale'}},{'sampler':0,'target':{'path':'pointer'}}"
        ","
        "{'sampler':1,'target':{'node':0,'path':'rotation'}},"
        "{'sampler':2,'target':{'node':1,'path':'rotation'}},"
        "{'sampler':3,'target':{'node':0,'path':'weights'}}]},"
        "{'samplers':[{'input':1,'output':0}],'channels':[" CHANNEL(0, 0, "scale") "]}]");
    sco_model *model = load(path);
    assert_int_equal(model->warning_count, 0);
    assert_int_equal(model->animations[0].channel_count, 4);
    assert_near(model->animations[0].duration, 3, 0);
    assert_near(model->animations[1].duration, 2, 1e-5);

    const sco_model_channel *channels = model->animations[0].channels;
    assert_int_equal(channels[0].path, SCO_MODEL_PATH_SCALE);
    assert_int_equal(channels[0].interpolation, SCO_MODEL_INTERPOLATION_LINEAR);
    assert_floats(channels[0].times, FLOATS(0.5f, 2, 2));
    assert_true(channels[0].times[2] > channels[0].times[1]);
    assert_floats(channels[0].values, FLOATS(0, 0, 0, 1, 0, 0, 0, 2, 0));
    assert_int_equal(channels[1].interpolation, SCO_MODEL_INTERPOLATION_CUBIC);
    assert_floats(channels[1].values, FLOATS(5, 0, 0, 0, 0, 0.6f, 0, 0.8f, 0, 0, 0, 0));
    assert_ptr_equal(channels[2].node, &model->nodes[1]);
    assert_int_equal(channels[2].interpolation, SCO_MODEL_INTERPOLATION_STEP);
    assert_floats(channels[2].values, FLOATS(-ROOT_HALF, 0, 0, ROOT_HALF));
    assert_int_equal(channels[3].width, 2);
    assert_floats(channels[3].values, FLOATS(0.2f, 1));
    sco_model_destroy(model);
    sweep_load_allocations(path);
}

static const char *write_animation(const char *sampler, const char *channels)
{
    gltf_builder gltf = gltf_with_triangle();
    add_floats(&gltf, "SCALAR", FLOATS(0, 1, 2));
    add_floats(&gltf, "SCALAR", FLOATS(0, 2, 1));
    add_floats(&gltf, "SCALAR", FLOATS(0, 1, INFINITY));
    add_floats(&gltf, "SCALAR", FLOATS(-1, 0, 1));
    add_floats(&gltf, "VEC3", FLOATS([8] = NAN));
    add_floats(&gltf, "VEC4", FLOATS([11] = 0));
    char rest[512];
    snprintf(rest, sizeof rest,
             MORPHED_MESH ",'nodes':[{'mesh':0},{}],'animations':[{'samplers':[{'input':1,"
                          "'output':0},{%s}],'channels':[" CHANNEL(0, 1, "scale") ",%s]}]",
             sampler, channels);
    return write_built(&gltf, rest);
}

static void a_channel_with_bad_keys_is_left_out(void **state)
{
    static const char *const cases[][3] = {
        {"'input':2,'output':0", CHANNEL(1, 0, "scale"), "key 2, at 1 s, follows one at 2 s"},
        {"'input':3,'output':0", CHANNEL(1, 0, "scale"), "key 2 has the impossible time inf"},
        {"'input':4,'output':0", CHANNEL(1, 0, "scale"), "key 0 has the impossible time -1"},
        {"'input':1,'output':5", CHANNEL(1, 0, "scale"), "a key's value is not finite"},
        {"'input':1,'output':6", CHANNEL(1, 0, "rotation"), "the rotation of key 0 is zero"},
        {"'input':1,'output':1", CHANNEL(1, 0, "weights"), "3 elements, but its 3 keys need 6"},
        {"'input':1,'output':0,'interpolation':'CUBICSPLINE'", CHANNEL(1, 0, "scale"), "need 9"},
        {"", CHANNEL(0, 1, "weights"), "its node has no morph targets"},
        {"", CHANNEL(0, 1, "scale"), "an earlier channel has the same target"},
        {"", CHANNEL(0, 1, "colour"), "its path is not translation"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        sco_model *model = load(write_animation(cases[i][0], cases[i][1]));
        assert_warned(model, "animations[0].channels[1] is left out");
        assert_warned(model, cases[i][2]);
        assert_int_equal(model->animations->channel_count, 1);
        sco_model_destroy(model);
    }
}

static void a_malformed_animation_is_refused(void **state)
{
    static const char *const cases[][3] = {
        {"", CHANNEL(2, 0, "scale"), "channels[1].sampler: is 2, but the number of"},
        {"", CHANNEL(0, 2, "scale"), "target.node: is 2, but the number of nodes is 2"},
        {"'input':1", CHANNEL(1, 0, "scale"), "samplers[1].output: is missing"},
        {"'input':1,'output':0", CHANNEL(1, 0, "rotation"), "its use as output needs VEC4"},
        {"'interpolation':'SOFT'", CHANNEL(1, 0, "scale"), "is \"SOFT\", not LINEAR"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_refused(write_animation(cases[i][0], cases[i][1]), SCO_ERROR_FORMAT, cases[i][2]);
}

#define LIGHTS(list)                                \
    "'extensionsRequired':['KHR_lights_punctual']," \
    "'extensions':{'KHR_lights_punctual':{'lights':[" list "]}}"
#define LIT(index) "{'name':'lamp','extensions':{'KHR_lights_punctual':{'light':" #index "}}}"

static void lights_have_defaults_and_sound_cones(void **state)
{
    gltf_builder gltf = gltf_with_triangle();
    const char *path = write_built(
        &gltf,
        LIGHTS("{'type':'directional','name':'sun','range':4},"
               "{'type':'point','color':[1,0.5,0],'intensity':20,'range':3},"
               "{'type':'spot','spot':{}},"
               "{'type':'spot','spot':{'innerConeAngle':2,'outerConeAngle':3}},"
               "{'type':'point','intensity':-1}") ",'scenes':[{'nodes':[0,1,2,3,4]}],'nodes':"
                                                  "[" LIT(0) "," LIT(1) "," LIT(2) "," LIT(
                                                      3) "," LIT(4) "," LIT(0) "]");
    sco_model *model = load(path);
    const sco_model_light *lights = model->lights;
    assert_int_equal(model->light_count, 4);
    assert_string_equal(lights[0].name, "sun");
    assert_int_equal(lights[0].type, SCO_LIGHT_DIRECTIONAL);
    assert_floats(lights[0].color, FLOATS(1, 1, 1));
    assert_true(lights[0].intensity == 1 && lights[0].range == 0);
    assert_string_equal(lights[1].name, "lamp");
    assert_ptr_equal(lights[1].node, &model->nodes[1]);
    assert_int_equal(lights[1].type, SCO_LIGHT_POINT);
    assert_floats(lights[1].color, FLOATS(1, 0.5f, 0));
    assert_true(lights[1].intensity == 20 && lights[1].range == 3);
    assert_int_equal(lights[2].type, SCO_LIGHT_SPOT);
    assert_near(lights[2].inner_cone, 0, 0);
    assert_near(lights[2].outer_cone, M_PI_4, 1e-6);
    assert_true(lights[3].inner_cone < lights[3].outer_cone && lights[3].outer_cone <= M_PI_2);
    assert_warned(model, "cones of 2 and 3 radians become");
    assert_warned(model, "left out: its intensity is negative");
    sco_model_destroy(model);
    sweep_load_allocations(path);

    assert_refused(write_built(&gltf, LIGHTS("{'type':'neon'}") ",'nodes':[" LIT(0) "]"),
                   SCO_ERROR_FORMAT, "lights[0].type: is \"neon\"");
    assert_refused(write_built(&gltf, LIGHTS("") ",'nodes':[" LIT(0) "]"), SCO_ERROR_FORMAT,
                   "light: is 0, but the number of");
}

#define INSTANCES(attributes) \
    "'extensions':{'EXT_mesh_gpu_instancing':{'attributes':{" attributes "}}}"

static void instances_become_children(void **state)
{
    gltf_builder gltf = gltf_with_triangle();
    add_floats(&gltf, "VEC3", FLOATS(0, 0, 0, 10, 0, 0));
    add_accessor(&gltf, "'componentType':5122,'normalized':true,'type':'VEC4','count':2",
                 (int16_t[]){0, 0, 0, 32767, 0, 0, 23170, 23170}, 16);
    add_floats(&gltf, "VEC3", FLOATS(1, 1, 1, 3, 1, 1));
    add_floats(&gltf, "SCALAR", FLOATS(0));
    add_floats(&gltf, "SCALAR", FLOATS(0, 1));
    const char *path = write_built(
        &gltf,
        MORPHED_MESH ",'animations':[{'samplers':[{'input':4,'output':5}],'channels':[" CHANNEL(
            0, 0, "weights") "]}],'nodes':[{'mesh':0,'weights':[1,0],'translation':[0,0,4]"
                             "," INSTANCES("'TRANSLATION':1,'ROTATION':2,'SCALE':3") "}]");
    sco_model *model = load(path);
    assert_int_equal(model->node_count, 3);
    assert_null(model->nodes[0].mesh);
    assert_int_equal(model->triangle_count, 2);
    /* The target doubles the triangle. The second has its X side, now 6 long, along Y. */
    assert_bounds(model, XYZ(0, 0, 4), XYZ(10, 6, 4));
    assert_int_equal(model->animations->channel_count, 2);
    assert_ptr_equal(model->animations->channels[1].node, &model->nodes[2]);
    sco_model_destroy(model);
    sweep_load_allocations(path);

    path = write_built(&gltf, MORPHED_MESH
                       ",'nodes':[{'mesh':0," INSTANCES("'TRANSLATION':1,'SCALE':0") "}]");
    assert_refused(path, SCO_ERROR_FORMAT, "SCALE: has 3 elements, but another attribute has 2");
    model = load(write_built(
        &gltf, MORPHED_MESH
        ",'skins':[{'joints':[0]}],'nodes':[{'mesh':0,'skin':0," INSTANCES("'SCALE':0") "}]"));
    assert_warned(model, "a skinned mesh is drawn once");
    assert_int_equal(model->triangle_count, 1);
    sco_model_destroy(model);
}

static const char *write_crowd(unsigned count)
{
    gltf_builder gltf = gltf_with_triangle();
    char accessor[96];
    snprintf(accessor, sizeof accessor, ",{'componentType':5126,'type':'VEC3','count':%u}", count);
    put_text(&gltf.accessors, accessor);
    return write_built(&gltf,
                       MORPHED_MESH ",'nodes':[{'mesh':0," INSTANCES("'TRANSLATION':1") "}]");
}

static void instances_may_be_many_but_not_endless(void **state)
{
    sco_model *model = load(write_crowd(100000));
    assert_int_equal(model->triangle_count, 100000);
    sco_model_destroy(model);
    assert_refused(write_crowd(1 << 22), SCO_ERROR_LIMIT, "4194305 nodes and instances");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_node_has_its_pose_in_parts),
        cmocka_unit_test(channels_keep_their_keys),
        cmocka_unit_test(a_channel_with_bad_keys_is_left_out),
        cmocka_unit_test(a_malformed_animation_is_refused),
        cmocka_unit_test(lights_have_defaults_and_sound_cones),
        cmocka_unit_test(instances_become_children),
        cmocka_unit_test(instances_may_be_many_but_not_endless),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

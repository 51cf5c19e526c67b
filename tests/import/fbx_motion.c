/* Skins, blend shapes, takes and lights from text FBX. */
#include <math.h>

#include "import/support.h"

/* Geometry 1, on model 2, has two triangles. They differ only in their vertices' numbers, which
 * welding knows nothing of. */
static const char *write_fbx(const char *creator, const char *objects, const char *connections)
{
    return write_quoted("a.fbx",
                        "; FBX\nFBXHeaderExtension: {\nFBXVersion: 7400\nCreator: '%s'\n}\n"
                        "GlobalSettings: {\nProperties70: {\n"
                        "P: 'UnitScaleFactor', 'double', 'Number', '',100\n"
                        "P: 'TimeMode', 'enum', '', '',11\n}\n}\n"
                        "Objects: {\nGeometry: 1, 'Geometry::shape', 'Mesh' {\n"
                        "Vertices: *18 {\na: 0,0,0,1,0,0,0,2,0,0,0,0,1,0,0,0,2,0\n}\n"
                        "PolygonVertexIndex: *6 {\na: 0,1,-3,3,4,-6\n}\n}\n"
                        "Model: 2, 'Model::thing', 'Mesh' {\nVersion: 232\n}\n%s}\n"
                        "Connections: {\nC: 'OO',2,0\nC: 'OO',1,2\n%s}\n",
                        creator, objects, connections);
}

#define ARRAY(name, count, items) name ": *" #count " {\na: " items "\n}\n"
#define NUMBER(name, value) "P: '" name "', 'Number', '', 'A'," #value "\n"
#define ENUM(name, value) "P: '" name "', 'enum', '', ''," #value "\n"
#define VECTOR(name, items) "P: '" name "', 'Vector3D', 'Vector', ''," items "\n"
#define MODEL(id, name, properties)                                                           \
    "Model: " #id ", 'Model::" name "', 'Null' {\nVersion: 232\nProperties70: {\n" properties \
    "}\n}\n"
#define LINK(from, to) "C: 'OO'," #from "," #to "\n"
#define DRIVE(from, to, property) "C: 'OP'," #from "," #to ", '" property "'\n"

/* Take 10, with layer 11, runs from second 1 to second 3. */
#define FRAME_1 "1924423250"
#define SECOND_1 "46186158000"
#define SECOND_2 "92372316000"
#define SECOND_3 "138558474000"
#define TAKE                                                         \
    "AnimationStack: 10, 'AnimStack::walk', '' {\nProperties70: {\n" \
    "P: 'LocalStart', 'KTime', 'Time', ''," SECOND_1 "\n"            \
    "P: 'LocalStop', 'KTime', 'Time', ''," SECOND_3 "\n}\n}\n"       \
    "AnimationLayer: 11, 'AnimLayer::base', '' {\n}\n"
#define CURVE(node, curve, count, times, values)                                       \
    "AnimationCurveNode: " #node ", 'AnimCurveNode::c', '' {\n}\n"                     \
    "AnimationCurve: " #curve ", 'AnimCurve::', '' {\n" ARRAY("KeyTime", count, times) \
        ARRAY("KeyValueFloat", count, values) "}\n"

static const sco_model_channel *find_channel(const sco_model *model, const sco_model_node *node,
                                             sco_model_path path)
{
    for (uint32_t i = 0; i < model->animations->channel_count; i++) {
        const sco_model_channel *channel = &model->animations->channels[i];
        if (channel->node == node && channel->path == path)
            return channel;
    }
    return NULL;
}

static void equal_vertices_are_welded(void **state)
{
    sco_model *model = load(write_fbx("", "", ""));
    assert_int_equal(first_primitive(model)->vertex_count, 3);
    assert_memory_equal(first_primitive(model)->indices, ((uint32_t[]){0, 1, 2, 0, 1, 2}), 24);
    sco_model_destroy(model);
}

/* The bone was bound at z = 1 and now stands at z = 5. It holds vertex 5 alone. */
#define SKIN                                                                                     \
    MODEL(3, "bone", VECTOR("Lcl Translation", "0,0,5"))                                         \
    "Deformer: 4, 'Deformer::', 'Skin' {\n}\nDeformer: 5, 'SubDeformer::', 'Cluster' {\n" ARRAY( \
        "Indexes", 1, "5") ARRAY("Weights", 1, "0.5")                                            \
        ARRAY("Transform", 16, "1,0,0,0,0,1,0,0,0,0,1,0,0,0,-1,1")                               \
            ARRAY("TransformLink", 16, "1,0,0,0,0,1,0,0,0,0,1,0,0,0,1,1") "}\n"
#define SKIN_LINKS LINK(3, 0) LINK(4, 1) LINK(5, 4) LINK(3, 5)

static void a_skin_moves_its_own_vertices_only(void **state)
{
    const char *path = write_fbx("", SKIN, SKIN_LINKS);
    sco_model *model = load(path);
    assert_int_equal(model->skin_count, 1);
    assert_int_equal(model->skins->joint_count, 2);
    assert_string_equal(model->skins->joints[0].node->name, "bone");
    assert_string_equal(model->skins->joints[1].node->name, "thing");
    const sco_model_primitive *primitive = first_primitive(model);
    assert_int_equal(primitive->vertex_count, 4);
    assert_memory_equal(primitive->joints, ((uint16_t[16]){[0] = 1, [4] = 1, [8] = 1}), 32);
    assert_floats(primitive->weights + 12, FLOATS(1, 0, 0, 0));
    assert_bounds(model, XYZ(0, 0, 0), XYZ(1, 2, 4));
    sco_model_destroy(model);
    sweep_load_allocations(path);

    model = load(write_fbx("", SKIN MODEL(6, "bone", ""), SKIN_LINKS LINK(6, 0)));
    assert_warned(model, "several nodes are named \"bone\"");
    sco_model_destroy(model);
}

/* Where the node's origin is at the end of the take, given that nothing above it turns. */
static double final_x(const sco_model *model, const sco_model_node *node)
{
    double x = 0;
    for (; node; node = node->parent) {
        const sco_model_channel *keys = find_channel(model, node, SCO_MODEL_PATH_TRANSLATION);
        x += keys ? keys->values[3 * (size_t)(keys->key_count - 1)] : node->translation[0];
    }
    return x;
}

static void a_take_from_frame_1_keeps_its_times(void **state)
{
    sco_model *model = load(
        write_fbx("",
                  "AnimationStack: 10, 'AnimStack::walk', '' {\nProperties70: {\n"
                  "P: 'LocalStart', 'KTime', 'Time', ''," FRAME_1 "\n"
                  "P: 'LocalStop', 'KTime', 'Time', ''," SECOND_1 "\n}\n}\n"
                  "AnimationLayer: 11, 'AnimLayer::base', '' {\n}\n" CURVE(
                      12, 13, 2, FRAME_1 "," SECOND_1, "0,4"),
                  LINK(11, 10) LINK(12, 11) DRIVE(12, 2, "Lcl Translation") DRIVE(13, 12, "d|X")));
    assert_floats(model->animations->channels->times, FLOATS(1 / 24.0f, 1));
    sco_model_destroy(model);
}

static void a_take_starts_at_zero_and_counts_pivots_once(void **state)
{
    const char *path = write_fbx(
        "",
        MODEL(3, "arm", VECTOR("Lcl Translation", "7,0,0") VECTOR("PreRotation", "90,0,0"))
            TAKE CURVE(12, 13, 2, SECOND_1 "," SECOND_3, "7,9"),
        LINK(3, 0) LINK(11, 10) LINK(12, 11) DRIVE(12, 3, "Lcl Translation") DRIVE(13, 12, "d|X"));
    sco_model *model = load(path);
    assert_int_equal(model->animation_count, 1);
    assert_string_equal(model->animations->name, "walk");
    assert_near(model->animations->duration, 2, 1e-5);
    const sco_model_node *arm = &model->nodes[model->node_count - 1];
    assert_string_equal(arm->name, "arm");
    assert_near(final_x(model, arm), 9, 1e-5);

    double angle = 0;
    for (const sco_model_node *node = arm; node; node = node->parent) {
        const sco_model_channel *keys = find_channel(model, node, SCO_MODEL_PATH_ROTATION);
        const float *rotation = keys ? keys->values : node->rotation;
        angle += 2 * atan2f(rotation[0], rotation[3]);
    }
    assert_near(angle, M_PI_2, 1e-5);
    sco_model_destroy(model);
    sweep_load_allocations(path);
}

#define SHAPE(geometry, channel, vertex, delta)                                            \
    "Geometry: " #geometry ", 'Geometry::s" #geometry                                      \
    "', 'Shape' {\n" ARRAY("Indexes", 1, #vertex) ARRAY("Vertices", 3, delta)              \
        ARRAY("Normals", 3, "0,0,0") "}\nDeformer: " #channel ", 'SubDeformer::c" #channel \
                                     "', 'BlendShapeChannel' {\n}\n"
#define SHAPE_LINKS(geometry, channel, node, curve) \
    LINK(channel, 3)                                \
    LINK(geometry, channel)                         \
    LINK(node, 11) DRIVE(node, channel, "DeformPercent") DRIVE(curve, node, "d|DeformPercent")

/* Assimp 5.2 leaks its working copy of blend shape keys. Our own memory is counted by the sweep. */
static void blend_shapes_with_their_own_key_times_share_a_channel(void **state)
{
    const char *path =
        write_fbx("",
                  "Deformer: 3, 'Deformer::face', 'BlendShape' {\n}\n" SHAPE(4, 5, 5, "0,0,3")
                      SHAPE(6, 7, 5, "4,0,0") TAKE CURVE(12, 13, 2, "0," SECOND_3, "0,90")
                          CURVE(14, 15, 2, SECOND_1 "," SECOND_2, "100,20"),
                  LINK(3, 1) LINK(11, 10) SHAPE_LINKS(4, 5, 12, 13) SHAPE_LINKS(6, 7, 14, 15));
    test_watch_for_leaks(false);
    sco_model *model = load(path);
    const sco_model_primitive *primitive = first_primitive(model);
    assert_int_equal(primitive->vertex_count, 4);
    /* Newer versions of Assimp give the shapes in any order. */
    size_t first = primitive->targets[0].positions[11] == 0;
    assert_floats(primitive->targets[first].positions, FLOATS([11] = 3));
    assert_floats(primitive->targets[1 - first].positions, FLOATS([9] = 4, 0, 0));
    assert_bounds(model, XYZ(0, 0, 0), XYZ(1, 2, 0));

    const sco_model_channel *channel = model->animations->channels;
    assert_int_equal(channel->path, SCO_MODEL_PATH_WEIGHTS);
    assert_int_equal(channel->key_count, 3);
    assert_floats(channel->times, FLOATS(0, 1, 2));
    const float weights[3][2] = {{0.3f, 1}, {0.6f, 0.2f}, {0.9f, 0.2f}};
    for (size_t i = 0; i < 6; i++)
        assert_near(channel->values[i ^ first], weights[i / 2][i % 2], 1e-4);
    sco_model_destroy(model);
    sweep_load_allocations(path);
    test_watch_for_leaks(true);
}

#define LIGHT(type)                                                                             \
    MODEL(3, "lamp", VECTOR("Lcl Translation", "1,2,3"))                                        \
    "NodeAttribute: 4, 'NodeAttribute::', 'Light' {\nProperties70: {\n" ENUM("LightType", type) \
        VECTOR("Color", "1,0.5,0") NUMBER("Intensity", 300) NUMBER("InnerAngle", 60)            \
            NUMBER("OuterAngle", 90) "}\n}\n"

static void lights_shine_down_their_nodes(void **state)
{
    const char *path = write_fbx("", LIGHT(2), LINK(3, 0) LINK(4, 3));
    sco_model *model = load(path);
    assert_int_equal(model->light_count, 1);
    const sco_model_light *light = model->lights;
    assert_int_equal(light->type, SCO_LIGHT_SPOT);
    assert_floats(light->color, FLOATS(1, 0.5f, 0));
    assert_near(light->intensity, 3, 1e-6);
    assert_near(light->inner_cone, M_PI / 6, 1e-6);
    assert_near(light->outer_cone, M_PI / 4, 1e-6);
    assert_near(light->node->world[9], 1, 1e-6);
    assert_near(light->node->world[14], 3, 1e-6);
    sco_model_destroy(model);
    sweep_load_allocations(path);

    model = load(write_fbx("Blender (stable FBX IO)", LIGHT(0), LINK(3, 0) LINK(4, 3)));
    assert_near(model->lights->intensity, 3 / (4 * M_PI), 1e-6);
    sco_model_destroy(model);

    model = load(write_fbx("", LIGHT(3), LINK(3, 0) LINK(4, 3)));
    assert_int_equal(model->light_count, 0);
    assert_warned(model, "light \"lamp\" is left out");
    sco_model_destroy(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(equal_vertices_are_welded),
        cmocka_unit_test(a_skin_moves_its_own_vertices_only),
        cmocka_unit_test(a_take_from_frame_1_keeps_its_times),
        cmocka_unit_test(a_take_starts_at_zero_and_counts_pivots_once),
        cmocka_unit_test(blend_shapes_with_their_own_key_times_share_a_channel),
        cmocka_unit_test(lights_shine_down_their_nodes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

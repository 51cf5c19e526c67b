#include <stdio.h>
#include <string.h>

#include "import/support.h"

/* A triangle with the corners (0,0,0), (100,0,0) and (0,200,300), under a node at x = 100. */
static const char *write_placed_fbx(const char *settings, const char *placement)
{
    return write_quoted(
        "a.fbx",
        "; FBX 7.4.0 project file\nFBXHeaderExtension: {\nFBXVersion: 7400\n}\n"
        "GlobalSettings: {\nProperties70: {\n%s}\n}\n"
        "Objects: {\n"
        "Geometry: 1, 'Geometry::shape', 'Mesh' {\n"
        "Vertices: *9 {\na: 0,0,0,100,0,0,0,200,300\n}\nPolygonVertexIndex: *3 {\na: 0,1,-3\n}\n}\n"
        "Model: 2, 'Model::thing', 'Mesh' {\nVersion: 232\nProperties70: {\n"
        "P: 'Lcl Translation', 'Lcl Translation', '', 'A',100,0,0\n%s}\n}\n"
        "}\nConnections: {\nC: 'OO',2,0\nC: 'OO',1,2\n}\n",
        settings, placement);
}

static const char *write_text_fbx(const char *settings)
{
    return write_placed_fbx(settings, "");
}

#define SETTING(name, value) "P: '" name "', 'int', 'Integer', ''," #value "\n"
#define Z_UP SETTING("UpAxis", 2) SETTING("FrontAxis", 1) SETTING("FrontAxisSign", -1)

static void units_and_axes_become_ours(void **state)
{
    sco_model *model = load(write_text_fbx(SETTING("UpAxis", 1)));
    assert_string_equal(model->format, "FBX");
    assert_bounds(model, XYZ(1, 0, 0), XYZ(2, 2, 3));
    sco_model_destroy(model);

    const char *inches = write_text_fbx(Z_UP "P: 'UnitScaleFactor', 'double', 'Number', '',2.54\n");
    model = load(inches);
    assert_bounds(model, XYZ(2.54, 0, -5.08), XYZ(5.08, 7.62, 0));
    sco_model_destroy(model);

    model = load_with(inches, SCO_MODEL_LOAD_DESC(.up = SCO_UP_Y));
    assert_bounds(model, XYZ(2.54, 0, 0), XYZ(5.08, 5.08, 7.62));
    sco_model_destroy(model);

    /* Two axes that are the same make no space. */
    model = load(write_text_fbx(SETTING("UpAxis", 0)));
    assert_bounds(model, XYZ(1, 0, 0), XYZ(2, 2, 3));
    sco_model_destroy(model);
}

/* Half a turn about Z through x = 50 leaves the triangle between x = 0 and 100. */
static void a_node_turns_about_its_pivot(void **state)
{
    sco_model *model =
        load(write_placed_fbx("", "P: 'RotationPivot', 'Vector3D', 'Vector', '',50,0,0\n"
                                  "P: 'Lcl Rotation', 'Lcl Rotation', '', 'A',0,0,180\n"));
    assert_bounds(model, XYZ(1, -2, 0), XYZ(2, 0, 3));
    sco_model_destroy(model);
}

static void a_skeleton_needs_no_mesh(void **state)
{
    sco_model *model =
        load(write_quoted("bones.fbx", "FBXHeaderExtension: {\nFBXVersion: 7400\n}\nObjects: {\n"
                                       "Model: 2, 'Model::hip', 'LimbNode' {\nVersion: "
                                       "232\n}\n}\nConnections: {\nC: 'OO',2,0\n}\n"));
    assert_int_equal(model->mesh_count, 0);
    assert_string_equal(model->nodes[model->node_count - 1].name, "hip");
    sco_model_destroy(model);
}

/* A binary record is: its end, the count and size of its properties, its name, the properties, and
 * then the records inside it. */
typedef struct fbx_writer {
    file_bytes file;
    size_t open[8];
    size_t depth;
} fbx_writer;

static void add_u32(file_bytes *file, size_t offset, size_t more)
{
    uint32_t value;
    memcpy(&value, file->data + offset, sizeof value);
    set_u32(file, offset, value + more);
}

static void begin(fbx_writer *fbx, const char *name)
{
    fbx->open[fbx->depth++] = fbx->file.size;
    put_bytes(&fbx->file, (uint8_t[13]){[12] = (uint8_t)strlen(name)}, 13);
    put_text(&fbx->file, name);
}

static void end_leaf(fbx_writer *fbx)
{
    set_u32(&fbx->file, fbx->open[--fbx->depth], fbx->file.size);
}

static void end(fbx_writer *fbx)
{
    put_bytes(&fbx->file, (uint8_t[13]){0}, 13);
    end_leaf(fbx);
}

/* Types in lower case are arrays of 4- or 8-byte items; S and R have a length. */
static void property(fbx_writer *fbx, char type, const void *data, size_t size)
{
    size_t start = fbx->file.size;
    put_bytes(&fbx->file, &type, 1);
    if (type == 'd' || type == 'i') {
        put_u32(&fbx->file, (uint32_t)size / (type == 'd' ? 8 : 4));
        put_u32(&fbx->file, 0);
    }
    if (type != 'L' && type != 'I' && type != 'D')
        put_u32(&fbx->file, (uint32_t)size);
    put_bytes(&fbx->file, data, size);
    add_u32(&fbx->file, fbx->open[fbx->depth - 1] + 4, 1);
    add_u32(&fbx->file, fbx->open[fbx->depth - 1] + 8, fbx->file.size - start);
}

static void leaf(fbx_writer *fbx, const char *name, char type, const void *data, size_t size)
{
    begin(fbx, name);
    property(fbx, type, data, size);
    end_leaf(fbx);
}

static void text_leaf(fbx_writer *fbx, const char *name, const char *text)
{
    leaf(fbx, name, 'S', text, strlen(text));
}

static void begin_object(fbx_writer *fbx, const char *kind, int64_t id, const char *name,
                         const char *subclass)
{
    begin(fbx, kind);
    property(fbx, 'L', &id, sizeof id);
    /* The kind comes after the name, and two marks. */
    char full_name[64];
    int size = snprintf(full_name, sizeof full_name, "%s%c\1%s", name, 0, kind);
    property(fbx, 'S', full_name, (size_t)size);
    property(fbx, 'S', subclass, strlen(subclass));
}

static void connection(fbx_writer *fbx, int64_t from, int64_t to, const char *slot)
{
    begin(fbx, "C");
    property(fbx, 'S', slot ? "OP" : "OO", 2);
    property(fbx, 'L', &from, sizeof from);
    property(fbx, 'L', &to, sizeof to);
    if (slot)
        property(fbx, 'S', slot, strlen(slot));
    end_leaf(fbx);
}

enum {
    ROOT,
    GEOMETRY,
    MODEL,
    MATERIAL,
    TEXTURE,
    VIDEO,
    MORPH,
    CHANNEL,
    SHAPE,
};

/* It moves the last corner by 400 along Z, is a quarter on, and has no normals. */
static void put_blend_shape(fbx_writer *fbx)
{
    begin_object(fbx, "Geometry", SHAPE, "lift", "Shape");
    leaf(fbx, "Indexes", 'i', &(int32_t){2}, 4);
    leaf(fbx, "Vertices", 'd', (double[]){0, 0, 400}, 24);
    end(fbx);
    begin_object(fbx, "Deformer", MORPH, "face", "BlendShape");
    leaf(fbx, "Version", 'I', &(int32_t){100}, 4);
    end(fbx);
    begin_object(fbx, "Deformer", CHANNEL, "face.lift", "BlendShapeChannel");
    leaf(fbx, "DeformPercent", 'D', &(double){25}, 8);
    end(fbx);
}

static void put_objects(fbx_writer *fbx, bool has_shape)
{
    begin(fbx, "Objects");
    if (has_shape)
        put_blend_shape(fbx);
    begin_object(fbx, "Geometry", GEOMETRY, "thing", "Mesh");
    leaf(fbx, "Vertices", 'd', (double[]){0, 0, 0, 100, 0, 0, 0, 200, 0}, 72);
    leaf(fbx, "PolygonVertexIndex", 'i', (int32_t[]){0, 1, ~2}, 12);
    begin(fbx, "LayerElementMaterial");
    property(fbx, 'I', &(int32_t){0}, 4);
    text_leaf(fbx, "MappingInformationType", "AllSame");
    text_leaf(fbx, "ReferenceInformationType", "IndexToDirect");
    leaf(fbx, "Materials", 'i', &(int32_t){0}, 4);
    end(fbx);
    begin(fbx, "Layer");
    property(fbx, 'I', &(int32_t){0}, 4);
    begin(fbx, "LayerElement");
    text_leaf(fbx, "Type", "LayerElementMaterial");
    leaf(fbx, "TypedIndex", 'I', &(int32_t){0}, 4);
    end(fbx);
    end(fbx);
    end(fbx);

    begin_object(fbx, "Model", MODEL, "thing", "Mesh");
    leaf(fbx, "Version", 'I', &(int32_t){232}, 4);
    end(fbx);
    begin_object(fbx, "Material", MATERIAL, "thing", "");
    text_leaf(fbx, "ShadingModel", "phong");
    end(fbx);
    begin_object(fbx, "Texture", TEXTURE, "thing", "");
    text_leaf(fbx, "RelativeFilename", "..\\art\\skin.png");
    end(fbx);

    file_bytes png = {0};
    put_pixel_png(&png, 11, 22, 33, 255);
    begin_object(fbx, "Video", VIDEO, "thing", "Clip");
    text_leaf(fbx, "RelativeFilename", "..\\art\\skin.png");
    leaf(fbx, "Content", 'R', png.data, png.size);
    end(fbx);
    end(fbx);
}

static file_bytes binary_fbx(uint32_t version, bool has_shape)
{
    fbx_writer fbx = {0};
    put_bytes(&fbx.file, "Kaydara FBX Binary  \0\x1a", 23);
    put_u32(&fbx.file, version);
    begin(&fbx, "FBXHeaderExtension");
    leaf(&fbx, "FBXVersion", 'I', &version, 4);
    end(&fbx);
    put_objects(&fbx, has_shape);
    begin(&fbx, "Connections");
    connection(&fbx, MODEL, ROOT, NULL);
    connection(&fbx, GEOMETRY, MODEL, NULL);
    connection(&fbx, MATERIAL, MODEL, NULL);
    connection(&fbx, TEXTURE, MATERIAL, "DiffuseColor");
    connection(&fbx, VIDEO, TEXTURE, NULL);
    if (has_shape) {
        connection(&fbx, MORPH, GEOMETRY, NULL);
        connection(&fbx, CHANNEL, MORPH, NULL);
        connection(&fbx, SHAPE, CHANNEL, NULL);
    }
    end(&fbx);
    put_bytes(&fbx.file, (uint8_t[13]){0}, 13);
    return fbx.file;
}

static void embedded_textures_are_decoded(void **state)
{
    file_bytes file = binary_fbx(7400, false);
    const char *path = test_write("no extension", file.data, file.size);
    sco_model *model = load(path);
    assert_bounds(model, XYZ(0, 0, 0), XYZ(1, 2, 0));
    assert_texel(&first_primitive(model)->material->textures[SCO_TEXTURE_BASE_COLOR], 11, 22, 33,
                 255);
    assert_string_equal(model->images[0].name, "skin.png");
    sco_model_destroy(model);
    sweep_load_allocations(path);
}

static void a_blend_shape_needs_no_normals_and_has_its_weight(void **state)
{
    file_bytes file = binary_fbx(7400, true);
    const char *path = test_write("shape.fbx", file.data, file.size);
    sco_model *model = load(path);
    assert_int_equal(model->meshes->target_count, 1);
    assert_floats(first_primitive(model)->targets->positions, FLOATS(0, 0, 0, 0, 0, 0, 0, 0, 400));
    assert_bounds(model, XYZ(0, 0, 0), XYZ(1, 2, 1));
    sco_model_destroy(model);
    sweep_load_allocations(path);
}

static void fbx_6_says_what_to_export(void **state)
{
    static const char words[] = "is FBX 6.1, which cannot be read: export it as FBX 7.1";
    file_bytes file = binary_fbx(6100, false);
    assert_refused(test_write("old.fbx", file.data, file.size), SCO_ERROR_UNSUPPORTED, words);
    assert_refused(write_text("old.fbx", "; FBX\nFBXHeaderExtension: {\nFBXVersion: 6100\n}\n"),
                   SCO_ERROR_UNSUPPORTED, words);
}

static void every_cut_off_binary_file_is_refused(void **state)
{
    file_bytes file = binary_fbx(7400, false);
    sweep_truncation("cut.fbx", &file, file.size);
    assert_refused(test_write("cut.fbx", file.data, 200), SCO_ERROR_FORMAT, "FBX file is cut off");
}

static void cut_off_text_is_refused(void **state)
{
    assert_refused(
        write_text("cut.fbx",
                   "; FBX\nFBXHeaderExtension: {\nFBXVersion: 7400\n}\nObjects: {\n; }\nA: \"}"),
        SCO_ERROR_FORMAT, "FBX file is cut off");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(units_and_axes_become_ours),
        cmocka_unit_test(a_node_turns_about_its_pivot),
        cmocka_unit_test(a_skeleton_needs_no_mesh),
        cmocka_unit_test(embedded_textures_are_decoded),
        cmocka_unit_test(a_blend_shape_needs_no_normals_and_has_its_weight),
        cmocka_unit_test(fbx_6_says_what_to_export),
        cmocka_unit_test(every_cut_off_binary_file_is_refused),
        cmocka_unit_test(cut_off_text_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

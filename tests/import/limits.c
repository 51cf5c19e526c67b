/* Files that ask for too much. Each must be refused by name, before the memory is spent. */
#include <libdeflate.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "import/gltf_builder.h"

#define KIB (UINT64_C(1) << 10)
#define MIB (UINT64_C(1) << 20)
#define NO_LIMITS ((sco_limits){0})

/* Bytes, whether or not they were freed again. */
static atomic_size_t asked;

static void *count_bytes(void *user, void *memory, size_t size)
{
    asked += size;
    if (size)
        return size > 256 * MIB ? NULL : realloc(memory, size);
    free(memory);
    return NULL;
}

static sco_host *host;

static int make_host(void **state)
{
    host = sco_host_create(SCO_HOST_DESC(.reallocate = count_bytes), NULL);
    return !host;
}

static int destroy_host(void **state)
{
    sco_host_destroy(host);
    return 0;
}

/* May ask for `allowance`, and a little for bookkeeping. */
static void expect(const char *path, sco_limits limits, sco_error_code code, const char *words,
                   size_t allowance)
{
    sco_error error = {0};
    asked = 0;
    sco_model_destroy(
        sco_model_load(path, SCO_MODEL_LOAD_DESC(.host = host, .limits = limits), &error));
    assert_error(&error, code, words);
    assert_in_range(asked, 0, allowance + 512 * KIB);
}

static void expect_limit(const char *path, const char *words, size_t allowance)
{
    expect(path, NO_LIMITS, SCO_ERROR_LIMIT, words, allowance);
}

/* It loads with the limit at `needed`, and not with one less. */
#define expect_edge(path, field, needed)                                                        \
    do {                                                                                        \
        const char *edge = path;                                                                \
        sco_model_destroy(load_with(edge, SCO_MODEL_LOAD_DESC(.limits = {.field = (needed)}))); \
        expect(edge, (sco_limits){.field = (needed)-1}, SCO_ERROR_LIMIT, "sco_limits." #field,  \
               MIB);                                                                            \
    } while (0)

/* Text of any length. Single quotes become double ones. */
static struct {
    char data[2 * MIB];
    size_t size;
} text;

__attribute__((format(printf, 1, 2))) static void add(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *at = text.data + text.size;
    text.size += (size_t)vsnprintf(at, sizeof text.data - text.size, format, arguments);
    va_end(arguments);
    assert_true(text.size < sizeof text.data);
    while ((at = strchr(at, '\'')))
        *at = '"';
}

static void repeat(const char *piece, size_t count)
{
    size_t start = text.size;
    add("%s", piece);
    size_t end = start + count * strlen(piece);
    assert_true(end < sizeof text.data);
    for (; text.size < end; text.size++)
        text.data[text.size] = text.data[text.size - strlen(piece)];
}

static const char *finish(const char *name)
{
    const char *path = test_write(name, text.data, text.size);
    text.size = 0;
    return path;
}

#define GLTF "{'asset':{'version':'2.0'},"
#define ZEROS(type, count) "{'componentType':5126,'type':'" type "','count':" #count "}"
#define MESH "'meshes':[{'primitives':[{'attributes':{'POSITION':0}}]}]"
#define INSTANCED \
    "{'mesh':0,'extensions':{'EXT_mesh_gpu_instancing':{'attributes':{'TRANSLATION':1}}}}"

static void gltf_counts_are_refused_unread(void **state)
{
    static const char *const sources[] = {
        "", "'bufferView':0,",
        "'sparse':{'count':1,'indices':{'bufferView':0,'componentType':5121},"
        "'values':{'bufferView':0}},"};
    for (size_t i = 0; i < COUNT_OF(sources); i++) {
        add(GLTF MESH ",'nodes':[{'mesh':0}],'accessors':[{%s'componentType':5126,'type':'VEC3',"
                      "'count':4000000000}]}",
            sources[i]);
        expect_limit(finish("vertices.gltf"),
                     "4000000000 vertices are over the limit of 134217728; raise it with "
                     "--limit vertices=N or sco_limits.vertices",
                     0);
    }
    add(GLTF MESH ",'nodes':[{'mesh':0}],'accessors':[" ZEROS("VEC3", 1e8) "]}");
    expect_limit(finish("zeros.gltf"), "without a buffer view", 0);
    add(GLTF "'accessors':[" ZEROS("VEC3", 2e6) "," ZEROS("VEC3", 2e6) "],'nodes':[{'mesh':0}],");
    add("'meshes':[{'primitives':[{'attributes':{'POSITION':0,'NORMAL':1}}]}]}");
    expect_limit(finish("sum.gltf"), "--limit expansion=", 24000000);

    add(GLTF MESH ",'accessors':[" ZEROS("VEC3", 3) "," ZEROS("VEC3", 1e6) "],'nodes':[");
    repeat(INSTANCED ",", 100);
    add("{}]}");
    expect_limit(finish("instances.gltf"), "--limit nodes=", 0);
    add(GLTF MESH ",'accessors':[" ZEROS("VEC3", 3e6) "," ZEROS("VEC3", 1e6) "],'nodes':[" INSTANCED
                                                                             "]}");
    expect_limit(finish("drawn.gltf"), "1000000000000 triangles as drawn", 0);
}

static void each_use_of_a_gltf_accessor_counts(void **state)
{
    add(GLTF "'accessors':[" ZEROS("VEC3", 1e7) "],'nodes':[{'mesh':0}],'meshes':[{'primitives':[");
    repeat("{'attributes':{'POSITION':0}},", 100);
    add("{}]}]}");
    expect_limit(finish("primitives.gltf"), "1000000000 vertices", 0);

    add(GLTF "'accessors':[" ZEROS("VEC3", 1e7) "],'nodes':[{'mesh':0}],'meshes':[{'primitives':[");
    add("{'attributes':{'POSITION':0},'targets':[");
    repeat("{'POSITION':0},", 100);
    add("{}]}]}]}");
    expect_limit(finish("targets.gltf"), "--limit decoded-size=", 0);

    add(GLTF "'accessors':[" ZEROS("SCALAR", 1e7) "," ZEROS("VEC3", 1e7) "],'nodes':[{}],");
    add("'animations':[");
    repeat("{'samplers':[{'input':0,'output':1}],"
           "'channels':[{'sampler':0,'target':{'node':0,'path':'scale'}}]},",
           100);
    add("{}]}");
    expect_limit(finish("keys.gltf"), "--limit decoded-size=", 0);

    add(GLTF "'bufferViews':[");
    repeat("{'extensions':{'EXT_meshopt_compression':{'count':1e7,'byteStride':256}}},", 4);
    add("{}]}");
    expect_limit(finish("meshopt.gltf"), "--limit decoded-size=", 0);
}

static const char *write_draco(const void *data, size_t size)
{
    test_write("draco.bin", data, size);
    add(GLTF "'buffers':[{'uri':'draco.bin','byteLength':%zu}],'nodes':[{'mesh':0}],"
             "'bufferViews':[{'buffer':0,'byteLength':%zu}],'accessors':[" ZEROS("VEC3", 3) "],",
        size, size);
    add("'meshes':[{'primitives':[{'attributes':{'POSITION':0},'extensions':"
        "{'KHR_draco_mesh_compression':{'bufferView':0,'attributes':{'POSITION':0}}}}]}]}");
    return finish("draco.gltf");
}

/* The header is: the version, points or a mesh, the method, flags, and then the counts. */
static void draco_counts_are_refused_unread(void **state)
{
    expect_limit(write_draco("DRACO\2\3\0\0\0\0\0\0\0\x40", 15), "1073741824 vertices", 0);
    expect_limit(write_draco("DRACO\2\3\0\0\0\x80\0\0\0\0\0\0\x40", 18), "1073741824 vertices", 0);
    expect_limit(write_draco("DRACO\2\2\1\0\0\0\x80\x80\x80\x80\4\3", 17), "decoded-size", 0);
    expect_limit(write_draco("DRACO\2\2\1\1\0\0\0\3\x80\x80\x80\x10", 17), "expansion", 0);
}

#define COLLADA "<COLLADA version='1.4.1'>"
#define COLLADA_SCENE                                                                         \
    "<library_visual_scenes><visual_scene id='s'><node><instance_node url='#n0'/></node>"     \
    "</visual_scene></library_visual_scenes><scene><instance_visual_scene url='#s'/></scene>" \
    "</COLLADA>"
#define FBX "; FBX 7.4.0 project file\nFBXHeaderExtension: {\nFBXVersion: 7400\n}\n"

static void add_u32(size_t value)
{
    memcpy(text.data + text.size, &(uint32_t){(uint32_t)value}, 4);
    text.size += 4;
}

static void add_bytes(const void *data, size_t size)
{
    memcpy(text.data + text.size, data, size);
    text.size += size;
}

/* `size` is of the properties, and `inside` of the records, that are to follow. */
static void add_fbx_record(const char *name, size_t size, size_t inside)
{
    if (!text.size)
        add_bytes("Kaydara FBX Binary  \0\x1a\0\xe8\x1c\0\0", 27);
    add_u32(text.size + 13 + strlen(name) + size + inside);
    add_u32(size > 0);
    add_u32(size);
    add_bytes(&(uint8_t){(uint8_t)strlen(name)}, 1);
    add_bytes(name, strlen(name));
}

static const char *finish_binary_fbx(void)
{
    add_bytes((char[13]){0}, 13);
    return finish("binary.fbx");
}

static void nesting_is_refused_in_every_syntax(void **state)
{
    static const char words[] = "levels of nesting are over the limit of 1024";
    add(GLTF "'extras':");
    repeat("[", 1000000);
    expect_limit(finish("brackets.gltf"), words, MIB);
    add(COLLADA);
    repeat("<a>", 2000);
    expect_limit(finish("elements.dae"), words, 0);
    add(FBX);
    repeat("b: {\n", 2000);
    repeat("}\n", 2000);
    expect_limit(finish("braces.fbx"), words, 0);
    for (size_t left = 2000; left--;)
        add_fbx_record("", 0, 13 * left);
    expect_limit(finish_binary_fbx(), words, 0);

    add(GLTF "'extras':['\\'[[[[[[[[[[[[\\\\',[[[[[[[[]]]]]]]]]}");
    expect_edge(finish("strings.gltf"), nesting, 10);
    add(GLTF "'nodes':[");
    for (int i = 1; i < 2000; i++)
        add("{'children':[%d]},", i);
    add("{}]}");
    expect_edge(finish("chain.gltf"), nesting, 2000);
}

/* Each level has `width` instances of the next, and the last has one of `last`. */
static const char *write_collada_levels(int levels, size_t width, const char *last)
{
    add(COLLADA "<library_nodes>");
    for (int i = 0; i < levels; i++) {
        add("<node name='a>b' id='n%d'><!-- </node> -->", i);
        for (size_t k = 0; k < width; k++)
            add("<instance_node url = '#n%d'/>", i + 1);
        add("</node>");
    }
    add("<node id='n%d' name='last'>%s</node></library_nodes>" COLLADA_SCENE, levels, last);
    return finish("levels.dae");
}

static void collada_is_counted_after_instancing(void **state)
{
    expect_limit(write_collada_levels(9, 10, ""), "1111111113 nodes and instances", 0);
    expect_limit(write_collada_levels(200, 2, ""), "--limit nodes=", 0);
    expect_limit(write_collada_levels(2000, 1, ""), "2003 levels of nesting", MIB);
    expect(write_collada_levels(2, 1, "<instance_node url='#n0'/>"), NO_LIMITS, SCO_ERROR_FORMAT,
           "form a cycle", 0);
    expect(write_collada_levels(2, 1, "<instance_node url='#last'/>"), NO_LIMITS, SCO_ERROR_FORMAT,
           "form a cycle", 0);
    expect(write_collada_levels(0, 1, "<float_array count='4000000000'/>"), NO_LIMITS,
           SCO_ERROR_FORMAT, "a count of 4000000000 is more than", 0);
    expect_edge(write_collada_levels(2, 3, ""), nodes, 15);
}

static void fbx_is_counted_after_instancing(void **state)
{
    add(FBX "Objects: {\n");
    for (int i = 2; i < 62; i++)
        add("Model: %d, 'Model::m', 'Null' {\n}\n", i);
    add("}\nConnections: {\nC: 'OO',2,0\n");
    for (int i = 4; i < 62; i++)
        add("C: 'OO',%d,%d\nC: 'OO', %d, %d\n", i, i / 2 * 2 - 2, i, i / 2 * 2 - 1);
    add("}\n");
    expect_limit(finish("lattice.fbx"), "1073741823 nodes and instances", 0);

    add_fbx_record("Model", 9, 0);
    add_bytes("L\7\0\0\0\0\0\0\0", 9);
    for (size_t parent = 0; parent <= 7; parent += 7) {
        add_fbx_record("C", 25, 0);
        add_bytes("S\2\0\0\0OOL\7\0\0\0\0\0\0\0L", 17);
        add_u32(parent);
        add_u32(0);
    }
    expect(finish_binary_fbx(), NO_LIMITS, SCO_ERROR_FORMAT, "form a cycle", 0);

    add(FBX "Vertices: *4000000000 {\na: 1\n}\n");
    expect(finish("array.fbx"), NO_LIMITS, SCO_ERROR_FORMAT, "claims 4000000000 numbers", 0);
    for (size_t packed = 1; packed <= 100000; packed *= 100000) {
        add_fbx_record("Vertices", 13 + packed, 0);
        add("d");
        add_u32(10000000);
        add_u32(1);
        add_u32(packed);
        repeat("x", packed);
        expect(finish_binary_fbx(), NO_LIMITS, packed > 1 ? SCO_ERROR_LIMIT : SCO_ERROR_FORMAT,
               packed > 1 ? "--limit expansion=" : "claims 10000000 numbers", 0);
    }
}

/* Packs the text so far as the one part of a ZIP64 archive, which says that it has `size` bytes. */
static const char *finish_3mf(size_t size, size_t padding)
{
    static uint8_t packed[MIB];
    struct libdeflate_compressor *packer = libdeflate_alloc_compressor(1);
    size_t packed_size =
        libdeflate_deflate_compress(packer, text.data, text.size, packed, sizeof packed) + padding;
    libdeflate_free_compressor(packer);
    text.size = 0;
    add_bytes((char[30]){'P', 'K', 3, 4}, 30);
    add_bytes(packed, packed_size);

    size_t directory = text.size;
    add_bytes((char[20]){'P', 'K', 1, 2, [10] = 8}, 20);
    add_u32(packed_size);
    add_u32(UINT32_MAX);
    add_bytes((char[18]){7, 0, 12}, 18);
    add_bytes("a.model\1\0\10\0", 11);
    add_bytes(&(uint64_t){size}, 8);

    size_t record = text.size;
    add_bytes((char[48]){'P', 'K', 6, 6}, 48);
    add_bytes(&(uint64_t){directory}, 8);
    add_bytes("PK\6\7\0\0\0\0", 8);
    add_bytes((uint32_t[]){(uint32_t)record, 0, 1}, 12);
    add_bytes((char[22]){'P', 'K', 5, 6, [16] = -1, -1, -1, -1}, 22);
    return finish("a.3mf");
}

static void archives_are_refused_unpacked(void **state)
{
    add("<model/>");
    expect(finish_3mf(5000 * MIB, 0), NO_LIMITS, SCO_ERROR_FORMAT, "more than the archive", 0);
    add("<model/>");
    const char *bomb = finish_3mf(500 * MIB, 500 * KIB);
    expect_limit(bomb, "--limit expansion=", 500 * KIB);
    expect(bomb, (sco_limits){.expansion = 2000, .decoded_size = 400 * MIB}, SCO_ERROR_LIMIT,
           "--limit decoded-size=", 500 * KIB);

    repeat("<a>", 100000);
    expect_limit(finish_3mf(text.size, 0), "levels of nesting", 300 * KIB);
    for (int last = 0; last <= 99; last += 99) {
        add("<model><resources>");
        for (int i = 0; i < 40; i++) {
            int next = i < 39 ? i + 1 : last;
            add("<object id='%d'><components><component objectid='%d'/><component objectid='%d'/>"
                "</components></object>",
                i, next, next);
        }
        add("</resources><build><item objectid='0'/></build></model>");
        expect(finish_3mf(text.size, 0), NO_LIMITS, last ? SCO_ERROR_LIMIT : SCO_ERROR_FORMAT,
               last ? "1099511627775 nodes" : "form a cycle", 0);
    }
}

static void put_big(file_bytes *file, size_t at, uint32_t value, size_t size)
{
    for (size_t i = 0; i < size; i++)
        file->data[at + i] = (uint8_t)(value >> 8 * (size - 1 - i));
}

static size_t find(const file_bytes *file, const char *mark, size_t size)
{
    const uint8_t *at = memmem(file->data, file->size, mark, size);
    assert_non_null(at);
    return (size_t)(at - file->data) + size;
}

typedef enum picture_kind {
    PNG = SCO_PICTURE_PNG,
    JPEG = SCO_PICTURE_JPEG,
    WEBP = SCO_PICTURE_WEBP,
    EXR = SCO_PICTURE_EXR,
    HDR,
    TGA,
    BMP,
    DDS,
    KTX2,
} picture_kind;

/* A few bytes whose header says `side` squared, or as much of that as it has room for. */
static file_bytes claim_picture(picture_kind kind, uint32_t side)
{
    file_bytes file = {.size = kind > EXR ? 200 : 0};
    uint32_t narrow = side > 65500 ? 65500 : side;
    if (kind <= EXR)
        put_picture(&file, &(sco_picture){1, 1, SCO_PIXEL_RGBA8, (uint8_t[]){1, 2, 3, 4}},
                    SCO_PICTURE_SAVE_DESC(.type = (sco_picture_type)kind));
    size_t at;
    switch (kind) {
    case PNG:
        put_big(&file, 16, side, 4);
        put_big(&file, 20, side, 4);
        put_big(&file, 29, libdeflate_crc32(0, file.data + 12, 17), 4);
        break;
    case JPEG:
        put_big(&file, find(&file, "\xff\xc0", 2) + 3, narrow << 16 | narrow, 4);
        break;
    case WEBP:
        /* The canvas of an animation. A still has room for only 16384 a side. */
        file.data[20] |= 2;
        set_u32(&file, 24, narrow - 1);
        memcpy(file.data + 27, file.data + 24, 3);
        break;
    case EXR:
        at = find(&file, "dataWindow\0box2i", 17) + 12;
        set_u32(&file, at, side - 1);
        set_u32(&file, at + 4, side - 1);
        break;
    case HDR:
        snprintf((char *)file.data, file.size, "#?RGBE\n\n-Y %u +X %u\n", side, side);
        break;
    case TGA:
        file.data[2] = 10;
        set_u32(&file, 12, narrow << 16 | narrow);
        file.data[16] = 32;
        break;
    case BMP:
        memcpy(file.data, "BM", 2);
        memcpy(file.data + 10, (uint32_t[]){54, 40, side, side, 24 << 16 | 1}, 20);
        break;
    case DDS:
        memcpy(file.data, "DDS ", 4);
        memcpy(file.data + 12, (uint32_t[]){side, side}, 8);
        memcpy(file.data + 80, "\4\0\0\0DXT1", 8);
        break;
    case KTX2:
        memcpy(file.data, "\xabKTX 20", 7);
        memcpy(file.data + 12, (uint32_t[]){37, 1, side, side, [8] = 2}, 36);
        memcpy(file.data + 80, (uint64_t[]){104, 96}, 16);
        break;
    }
    return file;
}

static void expect_picture(picture_kind kind, uint32_t side, sco_limits limits, sco_error_code code,
                           const char *words)
{
    file_bytes file = claim_picture(kind, side);
    char name[16];
    snprintf(name, sizeof name, "picture%d", kind);
    sco_error error = {0};
    asked = 0;
    sco_picture_destroy(sco_picture_load(test_write(name, file.data, file.size),
                                         SCO_PICTURE_LOAD_DESC(.host = host, .limits = limits),
                                         &error));
    assert_error(&error, code, words);
    assert_in_range(asked, 0, 256 * KIB);
}

static void pictures_are_refused_by_their_headers(void **state)
{
    for (picture_kind kind = PNG; kind <= KTX2; kind++) {
        /* Any WebP can be this large: a plain one takes some thirty bytes. */
        if (kind != WEBP)
            expect_picture(kind, 16000, NO_LIMITS, SCO_ERROR_FORMAT, "cut off");
        expect_picture(kind, 100000, NO_LIMITS, SCO_ERROR_LIMIT, "--limit picture-pixels=");
    }
    expect_picture(PNG, 2, (sco_limits){.picture_pixels = 3}, SCO_ERROR_LIMIT, "2x2 pixels");
    expect_picture(PNG, 2, (sco_limits){.decoded_size = 15}, SCO_ERROR_LIMIT, "16 decoded bytes");
    expect_picture(PNG, 2, (sco_limits){.file_size = 9}, SCO_ERROR_LIMIT, "--limit file-size=");
    expect_picture(PNG, 40000, (sco_limits){.picture_pixels = UINT64_MAX}, SCO_ERROR_LIMIT,
                   "fixed limit of 32768 a side");

    sco_error error;
    sco_picture picture = {2, 1, SCO_PIXEL_RGBA8, (uint8_t[8]){0}};
    assert_null(sco_picture_encode(&picture, SCO_PICTURE_SAVE_DESC(.limits = {.output_pixels = 1}),
                                   &error));
    assert_error(&error, SCO_ERROR_LIMIT, "--limit output-pixels=");
}

/* Each of `count` textures names the one file by another path. */
static const char *write_textured(const file_bytes *picture, size_t padded_size, int count)
{
    assert_int_equal(truncate(test_write("t", picture->data, picture->size), (off_t)padded_size),
                     0);
    add(GLTF "'accessors':[" ZEROS("VEC3", 3) "],'nodes':[{'mesh':0}],'images':[");
    for (int i = 0; i < count; i++) {
        add("%s{'uri':'", i ? "," : "");
        repeat("./", (size_t)i + 1);
        add("t'}");
    }
    add("],'textures':[");
    for (int i = 0; i < count; i++)
        add("%s{'source':%d}", i ? "," : "", i);
    add("],'materials':[");
    for (int i = 0; i < count; i++)
        add("%s{'emissiveTexture':{'index':%d}}", i ? "," : "", i);
    add("],'meshes':[{'primitives':[");
    for (int i = 0; i < count; i++)
        add("%s{'attributes':{'POSITION':0},'material':%d}", i ? "," : "", i);
    add("]}]}");
    return finish("textured.gltf");
}

static void textures_count_together(void **state)
{
    file_bytes picture = claim_picture(PNG, 100000);
    expect_limit(write_textured(&picture, picture.size, 1), "texture ./t: the picture has 100000x",
                 0);
    picture = claim_picture(PNG, 16384);
    const char *path = write_textured(&picture, MIB, 9);
    expect_limit(path, "--limit decoded-size=", MIB);
    expect(path, (sco_limits){.file_size = MIB - 1}, SCO_ERROR_LIMIT, "t: 1048576 bytes", 0);

    sco_model *model = load_with(path, SCO_MODEL_LOAD_DESC(.skip_pixels = true));
    assert_int_equal(model->images[8].picture.width, 16384);
    sco_model_destroy(model);
}

static void limits_are_exact_in_every_reader(void **state)
{
    static const char obj[] = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 0\nf 1 2 3\nf 2 4 3\n";
    expect_edge(write_text("a.obj", obj), file_size, strlen(obj));
    expect_edge(write_text("a.obj", obj), vertices, 4);
    expect_edge(write_text("a.obj", obj), triangles, 2);
    assert_int_equal(truncate(write_text("a.mtl", ""), 5000 * MIB), 0);
    expect_limit(write_text("b.obj", "mtllib a.mtl\nv 0 0 0\n"), "a.mtl: 5242880000 bytes", 0);
    add("solid\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\n"
        "endloop\nendfacet\nendsolid\n");
    expect_edge(finish("a.stl"), vertices, 3);
    add("ply\nformat ascii 1.0\nelement vertex 2\nproperty float x\nproperty float y\n"
        "property float z\nend_header\n0 0 0\n1 1 1\n");
    expect_edge(finish("a.ply"), vertices, 2);
    add(FBX "Objects: {\nGeometry: 1, 'Geometry::g', 'Mesh' {\nVertices: *9 {\n"
            "a: 0,0,0,1,0,0,0,1,0\n}\nPolygonVertexIndex: *3 {\na: 0,1,-3\n}\n}\n"
            "Model: 2, 'Model::m', 'Mesh' {\nVersion: 232\n}\n}\n"
            "Connections: {\nC: 'OO',2,0\nC: 'OO',1,2\n}\n");
    expect_edge(finish("a.fbx"), vertices, 3);

    gltf_builder gltf = gltf_with_triangle();
    const char *path = write_built(&gltf, MESH ",'nodes':[{'mesh':0},{'mesh':0}]");
    expect_edge(path, vertices, 3);
    expect_edge(path, triangles, 2);
    expect_edge(path, nodes, 2);

    add(GLTF MESH ",'nodes':[{'mesh':0}],'bufferViews':[{'buffer':0,'byteLength':36}],"
                  "'accessors':[{'bufferView':0,'componentType':5126,'type':'VEC3','count':3}],"
                  "'buffers':[{'byteLength':36,'uri':'data:;base64,");
    repeat("AAAA", 256 * KIB);
    add("'}]}");
    /* The file and its tree fit, but not the buffer as well. */
    expect(finish("base64.gltf"), (sco_limits){.decoded_size = 2500 * KIB}, SCO_ERROR_LIMIT,
           "--limit decoded-size=", MIB);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gltf_counts_are_refused_unread),
        cmocka_unit_test(each_use_of_a_gltf_accessor_counts),
        cmocka_unit_test(draco_counts_are_refused_unread),
        cmocka_unit_test(nesting_is_refused_in_every_syntax),
        cmocka_unit_test(collada_is_counted_after_instancing),
        cmocka_unit_test(fbx_is_counted_after_instancing),
        cmocka_unit_test(archives_are_refused_unpacked),
        cmocka_unit_test(pictures_are_refused_by_their_headers),
        cmocka_unit_test(textures_count_together),
        cmocka_unit_test(limits_are_exact_in_every_reader),
    };
    return cmocka_run_group_tests(tests, make_host, destroy_host);
}

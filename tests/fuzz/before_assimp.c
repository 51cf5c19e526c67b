/* The targets for our own code that reads FBX, COLLADA, 3MF and 3DS files. Assimp is not run. */
#include <libdeflate.h>
#include <string.h>

#include "fuzz/bare_load.h"
#include "fuzz/targets.h"
#include "import/assimp/assimp.h"

static bool run_as(sco_model_format format, const uint8_t *data, size_t size)
{
    bare_load load;
    sco_bytes bytes = bare_load_begin(&load, data, size);
    sco_assimp assimp = {.loader = &load.loader, .format = format};
    bool ok = sco_assimp_prepare(&assimp, &bytes);
    if (ok && format == SCO_MODEL_FBX) {
        assert_true(isfinite(sco_assimp_find_fbx_start(bytes, "take")));
        sco_assimp_find_fbx_weight(&assimp, "smile");
    }
    if (ok && format == SCO_MODEL_3MF)
        assert_true(assimp.metres_per_3mf_unit >= 1e-6 && assimp.metres_per_3mf_unit <= 1);
    return bare_load_end(&load, ok);
}

/* A record of binary FBX, whose three leading numbers have `width` bytes. Returns its start. */
static size_t open_record(file_bytes *file, size_t width, const char *name, const void *properties,
                          size_t size)
{
    size_t start = file->size;
    file->size += 3 * width;
    set_u32(file, start + width, 1);
    set_u32(file, start + 2 * width, size);
    put_bytes(file, &(uint8_t){(uint8_t)strlen(name)}, 1);
    put_text(file, name);
    put_bytes(file, properties, size);
    set_u32(file, start, file->size);
    return start;
}

static void close_record(file_bytes *file, size_t width, size_t start)
{
    file->size += 3 * width + 1;
    set_u32(file, start, file->size);
}

#define LITERAL(text) text, sizeof(text) - 1

static void add_binary_fbx(uint32_t version, size_t width)
{
    file_bytes file = {"Kaydara FBX Binary  \0\x1a", 23};
    put_u32(&file, version);
    size_t objects = open_record(&file, width, "Objects", LITERAL(""));

    size_t shape = open_record(&file, width, "Geometry", LITERAL("L12345678"));
    open_record(&file, width, "Indexes", LITERAL("i\1\0\0\0\0\0\0\0\4\0\0\0\0\0\0\0"));
    open_record(&file, width, "Vertices",
                LITERAL("d\3\0\0\0\0\0\0\0\x18\0\0\0twenty-four bytes of xyz"));
    close_record(&file, width, shape);

    size_t channel = open_record(&file, width, "Deformer", LITERAL("L12345678S\7\0\0\0a.smile"));
    open_record(&file, width, "DeformPercent", LITERAL("D\0\0\0\0\0\0\x49\x40"));
    close_record(&file, width, channel);

    size_t take =
        open_record(&file, width, "AnimationStack", LITERAL("S\17\0\0\0take\0\1AnimStack"));
    open_record(
        &file, width, "P",
        LITERAL("S\12\0\0\0LocalStartS\5\0\0\0KTimeS\4\0\0\0TimeS\0\0\0\0L\0\0\0\1\0\0\0\0"));
    close_record(&file, width, take);
    open_record(&file, width, "Model", LITERAL("L\1\0\0\0\0\0\0\0"));
    open_record(&file, width, "C", LITERAL("S\2\0\0\0OOL\1\0\0\0\0\0\0\0L\0\0\0\0\0\0\0\0"));
    close_record(&file, width, objects);
    file.size += 3 * width + 1;
    fuzz_add_seed(&file);
}

static void seed_fbx(void)
{
    add_binary_fbx(7400, 4);
    add_binary_fbx(7500, 8);
    fuzz_add_bytes(
        LITERAL("; FBX 7.4.0 project file\r\nFBXHeaderExtension: {\n\tFBXVersion: 7400\n}\n"
                "Vertices: *6 {\n a: 1,-2.5e3,1.#INF,\n4,-nan(ind),6}\n"
                "AnimationStack: 1, \"AnimStack::take\", \"{\" {\n"
                " P: \"LocalStart\", \"KTime\", \"Time\", \"\",46186158000\n}\n"
                "Model: 1 {}\nModel: 2 {}\nC: \"OO\",1,0\nC: \"OO\",2,1\n"));
}

static bool run_fbx(const uint8_t *data, size_t size)
{
    return run_as(SCO_MODEL_FBX, data, size);
}

const fuzz_target fuzz_fbx = {"fbx", seed_fbx, run_fbx,
                              .words = "\7Normals|\7Indexes|LocalStop|FBXVersion:|a:|1.#|{|}"};

/* A ZIP archive of one part. */
static void add_3mf(bool is_packed)
{
    static const char name[] = "3D/a.model";
    static const char text[] = "<?xml?><model unit = 'inch'><object id='1'/><object id='2'>"
                               "<component objectid='1'/></object><item objectid='2'/></model>";
    file_bytes file = {"PK\3\4", 30};
    file.data[26] = sizeof name - 1;
    put_text(&file, name);
    size_t start = file.size;
    struct libdeflate_compressor *packer = libdeflate_alloc_compressor(6);
    if (is_packed)
        file.size += libdeflate_deflate_compress(packer, LITERAL(text), file.data + start, 256);
    else
        put_text(&file, text);
    libdeflate_free_compressor(packer);

    size_t directory = file.size;
    put_bytes(&file, (uint8_t[46]){'P', 'K', 1, 2, [10] = 8 * is_packed, [28] = sizeof name - 1},
              46);
    set_u32(&file, directory + 20, directory - start);
    set_u32(&file, directory + 24, strlen(text));
    put_text(&file, name);
    put_bytes(&file,
              (uint8_t[22]){
                  'P',
                  'K',
                  5,
                  6,
              },
              22);
    set_u32(&file, file.size - 6, directory);
    fuzz_add_seed(&file);
}

static void seed_others(void)
{
    add_3mf(false);
    add_3mf(true);
    fuzz_add_bytes(LITERAL("MM\14\0\0\0==\6\0\0\0"));
    fuzz_add_bytes(
        LITERAL("<COLLADA><!-- <p>x</p> --><![CDATA[<v>]]><p/>caf\xe9\n"
                "<float_array count='3'>1 -2,5\n1e3 inf</float_array><p>0 1</p>"
                "<node id='a' name='b'/><visual_scene id='s'><node><instance_node url='#a'/>"
                "<instance_node url='#b'/></node></visual_scene><instance_visual_scene url='#s'/>"
                "</COLLADA>\n"));
}

static bool run_others(const uint8_t *data, size_t size)
{
    uint8_t first = size ? data[0] : 0;
    return run_as(first == 'P'   ? SCO_MODEL_3MF
                  : first == 'M' ? SCO_MODEL_3DS
                                 : SCO_MODEL_COLLADA,
                  data, size);
}

const fuzz_target fuzz_collada_3mf_3ds = {
    "collada-3mf-3ds", seed_others, run_others,
    .words = "<vcount>|<matrix>|<!--|-->|<![CDATA[|]]>|/>|PK\5\6|PK\6\7|<node>|</"
             "node>|\xff\xff\xff\xff|.model|<model|unit|micron"};

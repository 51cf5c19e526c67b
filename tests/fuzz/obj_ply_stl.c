/* The targets for OBJ, MTL, PLY and STL. */
#include <stdio.h>
#include <string.h>

#include "fuzz/targets.h"

#define NUMBERS                                                                                  \
    "0|-1|-0|1,5|255|65536|2147483648|4294967295|9223372036854775807|-9223372036854775808|3e38|" \
    "-3e38|1e39|1e308|1e-45|1e999|nan|-inf|1.#IND|1e-99999999999999999999|"

/* The stretch around a random byte that has none of `ends`. Returns its start. */
static size_t pick_stretch(const file_bytes *file, const char *ends, uint64_t *random, size_t *size)
{
    size_t start = test_random(random, (uint32_t)file->size);
    size_t end = start;
    while (start && !strchr(ends, file->data[start - 1]))
        start--;
    while (end < file->size && !strchr(ends, file->data[end]))
        end++;
    *size = end - start;
    return start;
}

/* Replaces, adds or drops a whole word or line. */
static bool mutate_text(file_bytes *file, const char *words, uint64_t *random)
{
    if (!file->size)
        return false;
    bool is_line = !test_random(random, 3);
    const char *ends = is_line ? "\n" : " /\r\n";
    size_t size;
    size_t start = pick_stretch(file, ends, random, &size);
    uint32_t action = test_random(random, 6);
    if (action == 0)
        return fuzz_splice(file, start, size + (start + size < file->size), "", 0);

    char text[256];
    size_t length;
    const char *source = (const char *)file->data + pick_stretch(file, ends, random, &length);
    uint32_t choice = is_line ? 0 : test_random(random, 3);
    if (choice == 1)
        source = fuzz_pick_word(words, random, &length);
    if (choice == 2)
        length = (size_t)snprintf(text, sizeof text, "%d", (int)test_random(random, 12) - 3);
    else
        length =
            (size_t)snprintf(text, sizeof text, "%.*s", length < 200 ? (int)length : 200, source);
    if (action > (is_line ? 3 : 1))
        return fuzz_splice(file, start, size, text, length);
    text[length] = ends[0];
    return fuzz_splice(file, start, 0, text, length + 1);
}

static void add_text(const char *text)
{
    fuzz_add_bytes(text, strlen(text));
}

static void write_textures(void)
{
    write_pixel("a.png", 128, 128, 255, 255);
    write_pixel("textures/b c.png", 10, 20, 30, 40);
}

static void seed_obj(void)
{
    write_textures();
    write_text("a.mtl", "newmtl red\nKd 1 0 0\nnewmtl b\nmap_Kd a.png\n");
    add_text(
        "mtllib a.mtl \"b c.mtl\"\nv 0 0 0\nv 2 0 0\nv 1 1 0\nv 2 2 0\nv 0 2 0\nvt 0 1\n"
        "vt 1 0 0\nvn 0 0 1\no one\nusemtl red\ns 1\nf 1/1/1 2/2/1 3/1/1 4/2/1 5/1/1\n"
        "g two\nusemtl b\nf -1//1 -2//1 \\\n -3//1 # why\nusemtl lost\nl 1/1 2/2 3/1\np 4 5\n");
    add_text("v 1000000 0 0 1 0 0\r\nv 1000001 0 0 0 255 0 1\r\nv 1000000 1 0 2\r\nf 1 2 3\r\n");
    add_text("v 0 0 0\nvn 0 1 0\nv 1,5 0 -1e2\nvn 1 0 0\ncurv 0 1 1 2\n");
}

static bool run_obj(const uint8_t *data, size_t size)
{
    return fuzz_load("model.obj", data, size, NULL);
}

static bool mutate_obj(file_bytes *file, uint64_t *random)
{
    return mutate_text(file, fuzz_obj.words, random);
}

const fuzz_target fuzz_obj = {"obj", seed_obj, run_obj, mutate_obj,
                              .words = NUMBERS "v|vt|vn|f|l|p|o|g|usemtl|mtllib|None|model.obj|"
                                               "\\\n|\\\r\n|\r|\t|#|/|\x1a|\xe9|\xff\xfe"};

static void seed_mtl(void)
{
    write_textures();
    add_text("newmtl a\nKd 1 0.5 0\nKe xyz 1\nNs 10\nd -halo 0.5\nTr 0.2\nPr 0.3\nPm 1\nillum 2\n"
             "newmtl b\nmap_Kd -s 2 2 -o 1 0 0 -clamp on a.png\nmap_d \"b c.png\"\n");
    add_text("newmtl a\r\nmap_Pr A.PNG\r\nmap_Pm C:\\x\\b c.png\r\nbump -bm 1 a.png\r\n"
             "newmtl b\r\nnorm lost.png\r\nmap_Ke -mm 0 1 a.png\r\n");
}

static bool run_mtl(const uint8_t *data, size_t size)
{
    static const char model[] = "mtllib fuzzed.mtl\nv 0 0 0\nusemtl a\np 1\nusemtl b\np 1\n";
    fuzz_write("fuzzed.mtl", data, size);
    return fuzz_load("model.obj", (const uint8_t *)model, sizeof model - 1, NULL);
}

static bool mutate_mtl(file_bytes *file, uint64_t *random)
{
    return mutate_text(file, fuzz_mtl.words, random);
}

const fuzz_target fuzz_mtl = {"mtl", seed_mtl, run_mtl, mutate_mtl,
                              .words =
                                  NUMBERS "newmtl|Kd|Ke|Ns|d|Tr|Pr|map_Kd|map_d|map_Pm|bump|-s|"
                                          "-o|\"|\\\n|#|..|fuzzed.mtl|\x1b|\xff\xfe\1"};

static void put_ordered(file_bytes *file, const void *number, size_t size, bool is_big_endian)
{
    for (size_t i = 0; i < size; i++)
        put_bytes(file, (const uint8_t *)number + (is_big_endian ? size - 1 - i : i), 1);
}

static void add_binary_ply(bool is_big_endian, const char *faces)
{
    file_bytes file = {0};
    put_text(&file, is_big_endian ? "ply\nformat binary_big_endian 1.0\n"
                                  : "ply\nformat binary_little_endian 1.0\n");
    put_text(&file, "element vertex 4\nproperty float x\nproperty double y\nproperty short z\n"
                    "property uchar r\nproperty uchar g\nproperty uchar b\n");
    put_text(&file, faces);
    put_text(&file, "property list uchar int vertex_indices\nend_header\n");
    for (int i = 0; i < 4; i++) {
        put_ordered(&file, &(float){i == 1 || i == 2}, 4, is_big_endian);
        put_ordered(&file, &(double){i >= 2}, 8, is_big_endian);
        put_bytes(&file, "\0\0rgb", 5);
    }
    for (int face = 0; face < 3; face++) {
        put_bytes(&file, "\4", 1);
        for (int32_t i = 0; i < 4; i++)
            put_ordered(&file, &i, 4, is_big_endian);
    }
    fuzz_add_seed(&file);
}

static void seed_ply(void)
{
    write_textures();
    add_binary_ply(false, "element face 3\n");
    add_binary_ply(true, "element tristrips 3\n");
    add_text(
        "ply\nformat ascii 1.0\ncomment TextureFile a.png\nelement vertex 3\nproperty float x\n"
        "property float y\nproperty float nx\nproperty float ny\nproperty float nz\n"
        "element face 3\nproperty list uchar int vertex_indices\n"
        "property list uchar float texcoord\nend_header\n0 0 0 0 1\n1 0 0 0 1\n0 1 0 0 1\n"
        "3 0 1 2 6 0 0 1 0 0 1\n2 0 1 0\n1 2 2 1 1\n");
    add_text("ply\r\nformat ascii 1.0\r\nelement face 1\r\nproperty list int int vertex_index\r\n"
             "property float red\r\nproperty float green\r\nproperty float blue\r\n"
             "element edge 1\r\nproperty int a\r\nelement vertex 3\r\nproperty int x\r\n"
             "property int y\r\nproperty int s\r\nproperty int t\r\nend_header\r\n"
             "5 0 1 2 1 0 1 0 0.5\r\n7\r\n0 0 0 0\r\n1 0 1 0\r\n0 1 0 1\r\n");
    add_text("ply\nformat ascii 1.0\nelement vertex 2\nproperty double x\nproperty double y\n"
             "end_header\n1e7 0\n10000001 1\n");
}

static bool run_ply(const uint8_t *data, size_t size)
{
    return fuzz_load("model.ply", data, size, NULL);
}

static bool mutate_ply(file_bytes *file, uint64_t *random)
{
    return mutate_text(file, fuzz_ply.words, random);
}

const fuzz_target fuzz_ply = {
    "ply", seed_ply, run_ply, mutate_ply,
    .words = NUMBERS "ascii|binary_little_endian|vertex|face|tristrips|list char float|char|ushort|"
                     "uint|int64|uint64|float|double|z|alpha|texcoord|vertex_indices|\r|\x1a"};

static void add_binary_stl(const char *comment)
{
    file_bytes file = {.size = 80};
    memcpy(file.data, comment, strlen(comment));
    put_u32(&file, 3);
    for (int i = 0; i < 3; i++) {
        put_bytes(&file, (float[]){0, 0, (float)i, 0, 0, 0, 1, 0, 0, 0, 1, (float)i}, 48);
        put_u16(&file, (uint16_t)(0x7fff * i));
    }
    fuzz_add_seed(&file);
}

static void seed_stl(void)
{
    add_binary_stl("solid in name only");
    add_binary_stl("COLOR=\xff\x80\1\xff");
    add_text("solid a\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\n"
             "endloop\nendfacet\nendsolid a\nSOLID b\r\n facet normal 0 0 0\r\n outer loop\r\n"
             "vertex 0 0 1\r\nvertex 1 0 1\r\nvertex 1 1 1\r\nendloop\r\nendfacet\r\nendsolid\r\n");
}

static bool run_stl(const uint8_t *data, size_t size)
{
    return fuzz_load("model.stl", data, size, NULL);
}

static bool mutate_stl(file_bytes *file, uint64_t *random)
{
    if (file->size < 88 || !memchr(file->data, 0, 84))
        return mutate_text(file, fuzz_stl.words, random);
    size_t facets = (file->size - 84) / 50;
    set_u32(file, 80, facets);
    if (facets)
        set_u32(file, 84 + 50 * test_random(random, (uint32_t)facets) + 4 * test_random(random, 12),
                fuzz_pick_edge(random));
    return true;
}

const fuzz_target fuzz_stl = {"stl", seed_stl, run_stl, mutate_stl,
                              .words = NUMBERS
                              "solid|endsolid|facet|endfacet|vertex|endloop|color|COLOR=|\r|\x1a"};

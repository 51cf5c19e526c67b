/* Files that are long enough to be read in pieces, on several threads. Each holds a ribbon, whose
 * nth triangle has the vertices n, n + 1 and n + 2. */
#include <stdio.h>

#include "import/support.h"

enum {
    TRIANGLES = 34000
};

static FILE *create(const char *name)
{
    FILE *file = fopen(test_path(name), "wb");
    assert_non_null(file);
    return file;
}

static void put_position(FILE *file, int vertex)
{
    int column = vertex / 2;
    fwrite((float[]){(float)column, (float)(vertex % 2), 0}, 4, 3, file);
}

/* With several primitives, runs of 1000 triangles go to each in turn. */
static void assert_ribbon(const char *name, uint32_t primitive_count)
{
    sco_host *host = sco_host_create(SCO_HOST_DESC(.threads = 3), NULL);
    sco_model *model = load_with(test_path(name), SCO_MODEL_LOAD_DESC(.host = host));
    assert_int_equal(model->warning_count, 0);
    assert_int_equal(model->triangle_count, TRIANGLES);
    assert_int_equal(model->meshes->primitive_count, primitive_count);
    size_t next[2] = {0};
    for (int i = 0; i < 3 * TRIANGLES; i++) {
        size_t which = (size_t)(i / 3000) % primitive_count;
        const sco_model_primitive *primitive = &model->meshes->primitives[which];
        const float *at = primitive->positions + 3 * (size_t)primitive->indices[next[which]++];
        int vertex = i / 3 + i % 3;
        if (2 * at[0] + at[1] != (float)vertex)
            fail_msg("corner %d is at %g, %g", i, at[0], at[1]);
    }
    assert_true(first_primitive(model)->vertex_count < TRIANGLES + 100);
    sco_model_destroy(model);
    sco_host_destroy(host);
}

static void stl(void **state)
{
    FILE *file = create("a.stl");
    fwrite((uint32_t[21]){[20] = TRIANGLES}, 4, 21, file);
    for (int i = 0; i < TRIANGLES; i++) {
        for (int corner = -1; corner < 3; corner++)
            put_position(file, i + corner);
        fwrite("\0", 1, 2, file);
    }
    fclose(file);
    assert_ribbon("a.stl", 1);
}

static void ply(void **state)
{
    for (int is_text = 0; is_text < 2; is_text++) {
        FILE *file = create("a.ply");
        fprintf(file,
                "ply\nformat %s 1.0\nelement vertex %d\nproperty float x\nproperty float y\n"
                "property float z\nelement face %d\nproperty list int int vertex_index\n"
                "end_header\n",
                is_text ? "ascii" : "binary_little_endian", TRIANGLES + 2, TRIANGLES);
        for (int i = 0; i < TRIANGLES + 2; i++) {
            if (is_text)
                fprintf(file, "%d %d 0\n", i / 2, i % 2);
            else
                put_position(file, i);
        }
        for (int i = 0; i < TRIANGLES; i++) {
            if (is_text)
                fprintf(file, "3 %d %d %d\n", i, i + 1, i + 2);
            else
                fwrite((int32_t[]){3, i, i + 1, i + 2}, 4, 4, file);
        }
        fclose(file);
        assert_ribbon("a.ply", 1);
    }
}

/* Most line ends are joined, so that a piece would start at one if it could. */
static void obj(void **state)
{
    FILE *file = create("a.obj");
    for (int i = -2; i < TRIANGLES; i++) {
        fprintf(file, "v %d \\\r\n%d \\ \r\n\r\n0\r\n", (i + 2) / 2, (i + 2) % 2);
        if (i >= 0 && i % 1000 == 0)
            fprintf(file, "usemtl m%d\r\n", i / 1000 % 2);
        if (i >= 0)
            fprintf(file, "f %d -2 \\\r\n-1\r\n", i + 1);
    }
    fflush(file);
    assert_ribbon("a.obj", 2);

    fputs("f 1 2 x\n", file);
    fclose(file);
    char words[64];
    snprintf(words, sizeof words, "line %d: \"x\"", 8 + 6 * TRIANGLES + TRIANGLES / 1000 + 1);
    assert_refused(test_path("a.obj"), SCO_ERROR_FORMAT, words);
}

/* The text of the pieces before is gone by the time that a fault is put into words. */
static void obj_scan(void **state)
{
    FILE *file = create("scan.obj");
    for (int i = 0; i < TRIANGLES + 2; i++)
        fprintf(file, "v %d.000000 %d.000000 0.000000%s", i / 2, i % 2, i % 3 ? "\r" : "\r\n");
    for (int i = 1; i <= TRIANGLES; i++)
        fprintf(file, "%sf %d %d %d\n", i == TRIANGLES / 2 ? "odd\n" : "", i, i + 1, i + 2);
    fflush(file);
    char words[64];
    sco_model *model = load(test_path("scan.obj"));
    snprintf(words, sizeof words, "line %d: \"odd\"", TRIANGLES + 2 + TRIANGLES / 2);
    assert_warned(model, words);
    assert_int_equal(model->triangle_count, TRIANGLES);
    assert_near(model->bounds_max[0], TRIANGLES / 2.0, 0);
    sco_model_destroy(model);

    fputs("f 1 2 x\n", file);
    fclose(file);
    snprintf(words, sizeof words, "line %d: \"x\"", 2 * TRIANGLES + 4);
    assert_refused(test_path("scan.obj"), SCO_ERROR_FORMAT, words);
}

/* Rows of a byte and three indices are copied as they are. */
static void ply_scan(void **state)
{
    FILE *file = create("scan.ply");
    fprintf(file,
            "ply\nformat binary_little_endian 1.0\nelement vertex %d\nproperty float x\n"
            "property float y\nproperty float z\nelement face %d\n"
            "property list uchar int vertex_indices\nend_header\n",
            TRIANGLES + 2, TRIANGLES);
    for (int i = 0; i < TRIANGLES + 2; i++)
        put_position(file, i);
    for (int i = 0; i < TRIANGLES; i++) {
        fputc(3, file);
        fwrite((int32_t[]){i, i + 1, i + 2}, 4, 3, file);
    }
    fflush(file);
    assert_ribbon("scan.ply", 1);

    fseek(file, -4, SEEK_END);
    fwrite(&(int32_t){-1}, 4, 1, file);
    fclose(file);
    assert_refused(test_path("scan.ply"), SCO_ERROR_FORMAT, "face 33999 names vertex -1");
}

/* Every other corner is an ear's tip, and proving each takes a look at all the rest. */
static void cutting_up_a_face_has_an_end(void **state)
{
#ifndef __OPTIMIZE__
    skip(); /* reaching the bound would take many seconds */
#endif
    FILE *file = create("saw.obj");
    for (int i = 0; i < 50000; i++)
        fprintf(file, "v %d %d 0\n", -i, 1 + i % 2);
    fputs("v -25000 -1e9 0\nf", file);
    for (int i = 1; i <= 50001; i++)
        fprintf(file, " %d", i);
    fclose(file);
    sco_model *model = load(test_path("saw.obj"));
    assert_int_equal(model->triangle_count, 49999);
    assert_warned(model, "too many corners");
    sco_model_destroy(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stl),      cmocka_unit_test(ply),
        cmocka_unit_test(obj),      cmocka_unit_test(obj_scan),
        cmocka_unit_test(ply_scan), cmocka_unit_test(cutting_up_a_face_has_an_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The program with files that crash Assimp, names that are not plain, and caches gone bad. */
#include "program.h"

#include <stdio.h>
#include <string.h>

#include "support/damaged.h"

#define RENDER "scoria render --size 16x16 "

/* Quotes, a backslash, a format, an escape sequence, a C1 control and a direction override. */
#define JSON_NAME "a\\\"\\\\%n%s\\u001b[2J\\u009b\\u202eb"
#define SHELL_NAME "$'a\"\\\\%n%s\\e[2J\\xc2\\x9b\\xe2\\x80\\xaeb\\xff'"
#define SHOWN_NAME "a\"\\%n%s?[2J?????b"

static void expect_only_text(const char *text)
{
    for (; *text; text++)
        assert_true(*text == '\n' || (*text >= ' ' && *text <= '~'));
}

static void write_collada_node(const char *name, const char *node)
{
    char text[4096];
    assert_in_range(snprintf(text, sizeof text, COLLADA_FILE("", "%s"), node), 0, sizeof text - 1);
    write_text(name, text);
}

static void write_named_model(void)
{
    write_text("named.gltf",
               "{\"asset\":{\"version\":\"2.0\"},\"extensionsUsed\":[\"" JSON_NAME "\"],"
               "\"scenes\":[{\"name\":\"" JSON_NAME "\\u0000c\",\"nodes\":[0]}],"
               "\"nodes\":[{\"mesh\":0,\"camera\":0}],\"cameras\":[{\"name\":\"" JSON_NAME "\","
               "\"type\":\"perspective\",\"perspective\":{\"yfov\":1,\"znear\":1}}],"
               "\"materials\":[{\"name\":\"" JSON_NAME "\",\"emissiveTexture\":{\"index\":0}}],"
               "\"textures\":[{\"source\":0}],\"images\":[{\"uri\":\"" JSON_NAME "\"}],"
               "\"meshes\":[{\"name\":\"" JSON_NAME "\",\"primitives\":"
               "[{\"material\":0,\"attributes\":{\"POSITION\":0}}]}],\"accessors\":"
               "[{\"bufferView\":0,\"componentType\":5126,\"count\":3,\"type\":\"VEC3\"}],"
               "\"bufferViews\":[{\"buffer\":0,\"byteLength\":36}],"
               "\"buffers\":[{\"uri\":\"squares.bin\",\"byteLength\":36}]}");
    assert_int_equal(run("mv named.gltf %s.gltf", SHELL_NAME), 0);
}

static const char *first_name(const json_t *document, const char *list)
{
    return json_string_value(
        json_object_get(json_array_get(json_object_get(document, list), 0), "name"));
}

static void names_stay_text_in_info(void **state)
{
    write_named_model();
    json_t *info = expect_json("scoria info --json " SHELL_NAME ".gltf");
    expect_only_text(last.out);
    expect_only_text(last.err);
    expect_words(last.err, "warning: " SHOWN_NAME "?.gltf: a texture is left out");
    assert_string_equal(json_string_value(json_object_get(info, "file")), SHOWN_NAME "?.gltf");
    assert_string_equal(first_name(info, "materials"), SHOWN_NAME);
    assert_string_equal(json_string_value(json_array_get(json_object_get(info, "scenes"), 0)),
                        SHOWN_NAME);

    assert_int_equal(run("scoria info %s.gltf", SHELL_NAME), 0);
    expect_only_text(last.out);
    expect_words(last.out, SHOWN_NAME ", perspective");
    expect_failure(2, "no scene \"" SHOWN_NAME "?\"",
                   "scoria info squares.gltf --scene " SHELL_NAME);

    write_collada_node("named.dae", "<node id='n' name='\xff\033[2J'><instance_node url='#\xff'/>"
                                    "<instance_geometry url='\xff\033[2J%n'/></node>");
    assert_int_equal(run("scoria info named.dae"), 1);
    expect_only_text(last.err);
}

static void a_crash_is_an_error_with_a_trace(void **state)
{
    write_text("bad.dae", CRASHING_COLLADA);
    expect_failure(1, "bad.dae: ", "scoria info bad.dae --trace failed.json");
    expect_json("cat failed.json");
    expect_words(last.out, "\"parse model\"");
    expect_failure(1, "bad.dae: ", "scoria bench bad.dae --size 16x16");
    /* With standard input closed, the helper's socket takes its number. */
    write_collada_node("empty.dae", "<node/>");
    assert_int_equal(run("scoria info empty.dae <&-"), 0);
    assert_int_equal(run("trap '' CHLD; scoria info empty.dae"), 0);
}

static void the_readers_limits_can_be_set(void **state)
{
    /* Assimp copies each instance, and here every level doubles them. */
    assert_int_equal(
        run("for i in {1..17}; do echo \"<node id='n$i'><instance_node url='#n$((i+1))'"
            "/><instance_node url='#n$((i+1))'/></node>\"; done"),
        0);
    write_collada_node("doubling.dae", last.out);
    write_text("endless.dae", HANGING_COLLADA);
    expect_failure(1, "the time limit", "scoria info endless.dae --reader-time 0.1");
    expect_failure(1, "the memory limit of 20 MiB", "scoria info doubling.dae --reader-memory 20");
}

static void a_batch_goes_on_and_its_files_hold_text(void **state)
{
    write_named_model();
    write_text("bad.dae", CRASHING_COLLADA);
    write_collada_node("empty.dae", "<node/>");
    assert_int_equal(run(RENDER "bad.dae empty.dae %s.gltf -o out/ --validate --trace trace.json "
                                "--stats stats.json",
                         SHELL_NAME),
                     1);
    expect_only_text(last.err);
    expect_words(last.err, "scoria: bad.dae: ");
    expect_words(last.err, "1 of 3 models failed");
    assert_int_equal(run("rm out/empty.png out/%s.png && rmdir out", SHELL_NAME), 0);
    expect_json("cat trace.json");
    expect_only_text(last.out);
    expect_json("cat stats.json");
    expect_only_text(last.out);
}

static void expect_same_picture(const char *before)
{
    if (run("%s " RENDER "--validate lit.obj -o again.png && cmp first.png again.png", before) ||
        last.err[0])
        fail_msg("after %s:\n%s%s", before, last.out, last.err);
}

static void no_cache_changes_a_picture(void **state)
{
    write_text("lit.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    assert_int_equal(run("XDG_CACHE_HOME=/dev/null/none " RENDER "lit.obj -o first.png"), 0);
    assert_int_equal(
        run("export XDG_CACHE_HOME=$PWD/cache; for i in {1..8}; do " RENDER
            "lit.obj -o $i.png & done; wait;"
            "for i in {1..8}; do cmp first.png $i.png || exit; done; ls -A cache/scoria"),
        0);
    assert_string_equal(last.err, "");
    expect_words(last.out, "environment-");
    assert_null(strstr(last.out, ".tmp"));

    expect_same_picture("export XDG_CACHE_HOME=$PWD/cache; for f in cache/scoria/*; do "
                        "echo damage | dd of=$f bs=1 seek=40 conv=notrunc status=none; done;");
    expect_same_picture("export XDG_CACHE_HOME=$PWD/cache;"
                        "for f in cache/scoria/*; do rm $f; mkfifo $f; done;");
}

/* With no device, as lavapipe 25 keeps its memory in a file, and dies of the limit. The messages go
 * through a pipe, which has no size. */
static void a_file_size_limit_is_an_error_and_no_signal(void **state)
{
    write_text("kept.json", "before");
    expect_failure(1, "kept.json: cannot be written: File too large",
                   "set -o pipefail; (ulimit -f 0; scoria info squares.gltf --trace kept.json) "
                   "2>&1 >/dev/null | cat >&2");
    assert_int_equal(run("cat kept.json; ls .scoria*"), 2);
    assert_string_equal(last.out, "before");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_stay_text_in_info),
        cmocka_unit_test(a_crash_is_an_error_with_a_trace),
        cmocka_unit_test(the_readers_limits_can_be_set),
        cmocka_unit_test(a_batch_goes_on_and_its_files_hold_text),
        cmocka_unit_test(no_cache_changes_a_picture),
        cmocka_unit_test(a_file_size_limit_is_an_error_and_no_signal),
    };
    return cmocka_run_group_tests(tests, enter_folder, leave_folder);
}

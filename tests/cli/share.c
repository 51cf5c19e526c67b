/* What is installed beside the program: its manual, completions, desktop entry and thumbnailer. */
#include "program.h"

#include <string.h>

#define BASH_FILE BUILD "/share/bash-completion/completions/scoria"
#define THUMBNAILER BUILD "/bin/scoria-thumbnailer"

/* A command line, and all that Tab should offer at its end. */
static const char *const completions[][2] = {
    {"scoria ren", "render"},
    {"scoria --ver", "--version"},
    {"scoria render --tone", "--tonemap"},
    {"scoria render --tonemap ag", "agx"},
    {"scoria view --background env", "environment"},
    {"scoria info squares.g", "squares.gltf"},
    {"scoria render -o squares.g", "squares.gltf"},
    {"scoria devices --js", "--json"},
};

static void need(const char *program)
{
    if (run("command -v %s", program) != 0)
        skip();
}

static void complete_in_bash(const char *line)
{
    assert_int_equal(run(". " BASH_FILE "; COMP_WORDS=(%s); COMP_CWORD=$((${#COMP_WORDS[@]} - 1));"
                         "_scoria; echo -n ${COMPREPLY[@]}",
                         line),
                     0);
}

static void bash_completes(void **state)
{
    for (size_t i = 0; i < COUNT_OF(completions); i++) {
        complete_in_bash(completions[i][0]);
        assert_string_equal(last.out, completions[i][1]);
    }
    complete_in_bash("scoria render --shadows =");
    assert_string_equal(last.out, "on off");
    complete_in_bash("scoria render --tonemap = a");
    assert_string_equal(last.out, "aces agx");
    complete_in_bash("scoria render --js");
    assert_string_equal(last.out, "");
    complete_in_bash("scoria info --confine squ");
    assert_string_equal(last.out, "");
}

static void fish_completes(void **state)
{
    need("fish");
    for (size_t i = 0; i < COUNT_OF(completions); i++) {
        run("HOME=$PWD fish --no-config -c 'source " BUILD "/share/fish/*/scoria.fish;"
            "complete -C \"%s\"' | cut -f 1 | tr -d '\\n'",
            completions[i][0]);
        assert_string_equal(last.err, "");
        assert_string_equal(last.out, completions[i][1]);
    }
}

/* zsh completes only on a terminal, so each line is typed into one, and then run. */
static void zsh_completes(void **state)
{
    need("zsh");
    write_text("type.zsh",
               "zmodload zsh/zpty; zpty shell zsh -f -i\n"
               "zpty -w shell \"fpath=($1 \\$fpath); autoload compinit; compinit -uC -d dump\"\n"
               "zpty -w shell 'scoria() { print -r -- $argv[-1] >typed }'\n"
               "zpty -w shell \"$2\"$'\\t'; zpty -w shell exit\n"
               "zpty -r shell >/dev/null; tr -d '=\\n' <typed; rm typed\n");
    for (size_t i = 0; i < COUNT_OF(completions); i++) {
        run("TERM=vt100 timeout 60 zsh -f type.zsh " BUILD "/share/zsh/site-functions '%s'",
            completions[i][0]);
        assert_string_equal(last.out, completions[i][1]);
    }
}

static void the_manual_has_every_option(void **state)
{
    need("groff");
    assert_int_equal(
        run("groff -man -ww -Tascii -P-cbou " BUILD "/share/man/man1/scoria.1 >page;"
            "for command in render view info bench devices; do"
            "  scoria $command --help | grep -oE '^ +(-., )?--[a-z-]+( [A-Z]+)?' |"
            "  while read -r label; do grep -qF -- \"$label\" page || echo $label; done;"
            "done; grep -c -- --camera-orbit page"),
        0);
    assert_string_equal(last.err, "");
    assert_string_equal(last.out, "1\n");
}

static void the_desktop_knows_every_format(void **state)
{
    need("desktop-file-validate");
    need("update-mime-database");
    assert_int_equal(run("desktop-file-validate " BUILD "/share/applications/scoria.desktop"), 0);
    assert_string_equal(last.out, "");
    assert_int_equal(run("cp -r " BUILD "/share/mime . && update-mime-database -n mime"), 0);

    static const char *const extensions[] = {"glb", "gltf", "fbx", "obj", "stl",
                                             "ply", "dae",  "3mf", "3ds"};
    for (size_t i = 0; i < COUNT_OF(extensions); i++) {
        run("grep -cFf <(grep -h '\\.%s$' mime/globs2 /usr/share/mime/globs2 | cut -d: -f2) " BUILD
            "/share/{applications/scoria.desktop,thumbnailers/scoria.thumbnailer} -h",
            extensions[i]);
        assert_string_equal(last.out, "1\n1\n");
    }
}

static void a_thumbnail_reads_only_the_models_folder(void **state)
{
    write_text("secret.mtl", "newmtl paint\nKd 0 0 0\nKs 0 0 0\nKe 0 1 0\n");
    assert_int_equal(
        run("mkdir downloads && cd downloads && printf '%%s\\n' 'mtllib ../secret.mtl' "
            "'usemtl paint' 'v -1 -1 0' 'v 1 -1 0' 'v 0 1 0' 'f 1 2 3' >'./-a b.obj' &&"
            "DISPLAY=:none " THUMBNAILER " '-a b.obj' -out 24"),
        0);
    expect_words(last.err, "outside");
    const sco_picture *picture = load_picture("downloads/-out");
    assert_true(picture->width == 24 && picture->height == 24);
    const uint8_t *middle = (const uint8_t *)picture->pixels + 4 * (24 * 14 + 12);
    assert_int_equal(middle[3], 255);
    assert_near(middle[1], middle[0], 20);
    expect_pixel(picture, 0, 0, 0, 0);
}

static void a_damaged_model_leaves_no_thumbnail(void **state)
{
    write_text("bad.glb", "glTF and no more");
    expect_failure(1, "bad.glb", THUMBNAILER " bad.glb failed.png 24");
    assert_int_not_equal(run("ls failed*"), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bash_completes),
        cmocka_unit_test(fish_completes),
        cmocka_unit_test(zsh_completes),
        cmocka_unit_test(the_manual_has_every_option),
        cmocka_unit_test(the_desktop_knows_every_format),
        cmocka_unit_test(a_thumbnail_reads_only_the_models_folder),
        cmocka_unit_test(a_damaged_model_leaves_no_thumbnail),
    };
    return cmocka_run_group_tests(tests, enter_folder, leave_folder);
}

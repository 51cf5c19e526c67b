/* Help, and what a wrong command line is told. */
#include "program.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void mistakes_are_explained(void **state)
{
    static const char *const cases[][2] = {
        {"", "a command is needed"},
        {"rendr", "no command 'rendr'; did you mean render?"},
        {"device", "did you mean devices?"},
        {"paint", "no command 'paint'; 'scoria --help' lists them"},
        {"chair.glb", "'scoria render chair.glb -o out.png'"},
        {"--size 1x1 render", "a command comes before --size"},
        {"render", "render needs -o"},
        {"bench a.glb b.glb", "one model, but got both 'a.glb' and 'b.glb'"},
        {"render -o out.tiff", "-o takes a .png, .jpg, .webp or .exr file"},
        {"render -o", "--output needs a value: a file, a folder or -"},
        {"render -o --ortho", "--output needs a value"},
        {"render --output=", "--output takes a file"},
        {"render --szie=1x1", "no option --szie; did you mean --size?"},
        {"render --orbit 1,2", "did you mean --camera-orbit?"},
        {"render -ortho.x", "not 'rtho.x'"},
        {"render -size 1x1", "no option -size; did you mean --size?"},
        {"render --zzzzzz", "no option --zzzzzz; 'scoria render --help' lists them"},
        {"bench --frames 0", "--frames takes a whole number from 1"},
        {"bench --frames 1.5", "--frames takes a whole number from 1"},
        {"bench -o out.png", "bench has no option --output"},
        {"render --json", "render has no option --json"},
        {"render --ortho=yes", "--ortho takes no value"},
        {"render --tonemap acse", "neutral, aces, agx or linear, not 'acse'; did you mean aces?"},
        {"render --scene 1 -o out.png", "--scene needs a model file"},
        {"render --variant 1 -o out.png", "--variant needs a model file"},
        {"render --up +Z -o out.png", "--up needs a model file"},
        {"render --camera 0 --camera-orbit 0,0 -o out.png", "--camera and --camera-orbit"},
        {"render --camera 0 --camera-target 0,0,0 -o out.png", "--camera and --camera-target"},
        {"render --camera 0 --ortho -o out.png", "--camera and --ortho"},
        {"info", "info needs a model file"},
        {"devices all", "devices takes only options, not 'all'"},
        {"$'\\e[2J\\xff\\xc2\\x9b\\xc3\\xa9'", "no command '?[2J??\?\xc3\xa9'"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char command[256];
        snprintf(command, sizeof command, "scoria %s", cases[i][0]);
        expect_failure(2, cases[i][1], command);
    }
    assert_false(exists("out.png"));
}

static void bad_values_name_their_option(void **state)
{
    static const char *const cases[][9] = {
        {"size", "512", "0x5", "5x", "5x-5", "5x5x5", "65537x1", "4294967297x1", " 5x5"},
        {"background", "red", "#12345", "#12345g", "#1234567"},
        {"msaa", "3", "0", "4x"},
        {"anisotropy", "0", "17", "nan"},
        {"exposure", "1,5", "inf", "33", "bright"},
        {"fov", "0", "180", "-45"},
        {"camera-target", "1,2", "1,2,3,4", "1,,3", "1,2,3,", "1,2,1e999"},
        {"camera-orbit", "30", "30,60,-1"},
        {"up", "w", "+-x"},
        {"profile", "fast"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        for (size_t j = 1; j < COUNT_OF(cases[i]) && cases[i][j]; j++) {
            char command[128], words[64];
            snprintf(command, sizeof command, "scoria render -o out.png --%s%s'%s'", cases[i][0],
                     j % 2 ? " " : "=", cases[i][j]);
            snprintf(words, sizeof words, "--%s takes ", cases[i][0]);
            expect_failure(2, words, command);
            expect_words(last.err, cases[i][j]);
        }
    }
}

static void two_dashes_end_the_options(void **state)
{
    expect_failure(1, "--json: ", "scoria info -- --json");
}

static void version_is_the_projects(void **state)
{
    assert_int_equal(run("scoria --version"), 0);
    assert_string_equal(last.out, "scoria " VERSION "\n");
}

static void help_is_for_the_command(void **state)
{
    assert_int_equal(run("scoria -h"), 0);
    expect_words(last.out, "render [MODEL...] -o OUT");
    expect_words(last.out, "--version");
    assert_int_equal(run("scoria help info"), 0);
    expect_words(last.out, "--json");
    assert_null(strstr(last.out, "--size"));
    assert_int_equal(run("scoria render --help"), 0);
    expect_words(last.out, "-o, --output OUT");
    expect_words(last.out, "Default: 1024x1024");
    assert_string_equal(last.err, "");
}

static void help_fits_a_terminal_and_the_manual_covers_it(void **state)
{
    assert_int_equal(run("for c in '' render view info bench devices; do scoria $c --help; done"),
                     0);
    char *manual = read_file(MANUAL, NULL);
    int options = 0;
    for (char *line = strtok(last.out, "\n"); line; line = strtok(NULL, "\n")) {
        assert_in_range(strlen(line), 1, 80);
        if (strncmp(line, "  -", 3) != 0)
            continue;
        char *name = strstr(line, "--");
        name[strcspn(name, " ")] = '\0';
        expect_words(manual, name);
        options++;
    }
    assert_true(options > 20);
    free(manual);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mistakes_are_explained),
        cmocka_unit_test(bad_values_name_their_option),
        cmocka_unit_test(two_dashes_end_the_options),
        cmocka_unit_test(version_is_the_projects),
        cmocka_unit_test(help_is_for_the_command),
        cmocka_unit_test(help_fits_a_terminal_and_the_manual_covers_it),
    };
    return cmocka_run_group_tests(tests, enter_folder, leave_folder);
}

/* The command line, the command and exit statuses. */
#include "cli/program.h"
#include "groups.h"

#include <stdio.h>
#include <string.h>

#define RUN                             \
    "LSAN_OPTIONS='suppressions=" LEAKS \
    ":print_suppressions=0' XDG_RUNTIME_DIR=\"$PWD\" '" COMPOSITOR "' "
#define HEADLESS RUN "--backend=headless --size=32x32 "

static void expect_sentence(int status, const char *words, const char *command)
{
    assert_int_equal(run("%s", command), status);
    expect_words(last.err, words);
    assert_memory_equal(last.err, "scoria-compositor: ", 19);
    assert_string_equal(strchr(last.err, '\n'), "\n");
}

static void mistakes_get_one_sentence(void **state)
{
    expect_sentence(2, "--shiny is no option", RUN "--shiny");
    expect_sentence(2, "--size needs a value", RUN "--size");
    expect_sentence(2, "a command goes after --", RUN "foot");
    static const char *const values[] = {
        "--size 100", "--size 0x10",  "--size 99999x50", "--scale 0",        "--scale nan",
        "--scale 1,", "--outputs 17", "--transform 45",  "--backend vulkan", "--background red",
    };
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        char command[1024], words[64];
        snprintf(command, sizeof command, RUN "%s", values[i]);
        snprintf(words, sizeof words, "not '%s'", strchr(values[i], ' ') + 1);
        expect_sentence(2, words, command);
    }
    assert_int_equal(run(RUN "--help"), 0);
    expect_words(last.out, "--no-effects");
}

static void failures_get_one_sentence(void **state)
{
    expect_sentence(3, "pumice", HEADLESS "--device pumice");
    expect_sentence(3, "cannot open a display",
                    "WAYLAND_DISPLAY=absent " RUN "--backend wayland -- true");
    expect_sentence(3, "cannot open a display", "env -u DISPLAY WLR_BACKENDS=x11 " RUN);
    expect_sentence(1, "XDG_RUNTIME_DIR", "env -u XDG_RUNTIME_DIR '" COMPOSITOR "'");
    expect_sentence(127, "cannot run './absent'", HEADLESS "-- ./absent");
}

static void it_ends_with_its_command(void **state)
{
    assert_int_equal(run("DISPLAY=unused " HEADLESS "-- sh -c 'test -S $WAYLAND_DISPLAY && "
                         "echo $DISPLAY$WLR_BACKENDS. && exit 42'"),
                     42);
    assert_string_equal(last.out, ".\n");
    assert_string_equal(last.err, "");
    assert_false(exists("wayland-0"));

    /* It takes all the fds that it may, but leaves the command's limit and signals as they were. */
    assert_int_equal(run("ulimit -Sn 200; ulimit -Hn 300; " HEADLESS
                         "-- sh -c 'ulimit -n; for i in $(seq 200); do grep -q \"files  *300 \" "
                         "/proc/$PPID/limits && kill -TERM $$; sleep 0.1; done'"),
                     128 + 15);
    assert_string_equal(last.out, "200\n");
}

int test_usage(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mistakes_get_one_sentence),
        cmocka_unit_test(failures_get_one_sentence),
        cmocka_unit_test(it_ends_with_its_command),
    };
    return cmocka_run_group_tests(tests, enter_folder, leave_folder);
}

/* Real programs, with the effects and the wallpaper. */
#include "desktop.h"
#include "groups.h"

#include <stdio.h>

static int count_color(buffer shot, uint32_t color)
{
    int count = 0;
    for (int i = 0; i < shot.width * shot.height; i++)
        count += (shot.pixels[i] | BLACK) == color;
    return count;
}

static void await_color(uint32_t color, int least)
{
    for (int tries = 0; count_color(look(0), color) < least;)
        wait_on(&tries);
}

static void type_hi(void)
{
    tap(0, KEY_H);
    tap(0, KEY_I);
    tap(0, KEY_ENTER);
}

static void expect_file(const char *name, const char *text)
{
    char line[64] = "";
    FILE *file = fopen(test_path(name), "re");
    assert_non_null(file);
    assert_non_null(fgets(line, sizeof line, file));
    fclose(file);
    assert_string_equal(line, text);
}

static void require(const char *program)
{
    char line[128];
    snprintf(line, sizeof line, "sh -c 'command -v %s' >/dev/null", program);
    if (await_program(start_program(line)))
        skip();
}

#define FOREIGN "-u LD_PRELOAD LC_ALL=C.UTF-8 "

static void foot_shows_and_takes_typing(void **state)
{
    require("foot");
    pid_t foot = start_program(FOREIGN "foot --log-level=error --window-size-pixels=200x100 "
                                       "-o colors.background=123456 sh -c 'head -n 1 >typed'");
    await_color(0xff123456, 200 * 100 * 3 / 4);
    /* It has drawn no title bar, so the border is right above. */
    buffer shot = look(0);
    int top = 150;
    while (color_at(shot, 200, top) == 0xff123456)
        top--;
    expect_color(shot, 200, top, 0xffffa05c, 1);
    type_hi();
    assert_int_equal(await_program(foot), 0);
    expect_file("typed", "hi\n");
}

static void gtk_shows_and_takes_typing(void **state)
{
    require("yad");
    static const char style[] = "window, dialog { background: #654321; }";
    test_write("gtk-3.0/gtk.css", style, sizeof style - 1);
    pid_t yad = start_program(FOREIGN "GDK_BACKEND=wayland NO_AT_BRIDGE=1 GSETTINGS_BACKEND=memory "
                                      "yad --entry --width=260 --height=160 >entered 2>/dev/null");
    await_color(0xff654321, 5000);
    type_hi();
    assert_int_equal(await_program(yad), 0);
    expect_file("entered", "hi\n");
}

/* It is 300x200, with a white rim, and bounces a green ball that it alone damages. */
static void westons_ball_moves_and_leaves_no_trail(void **state)
{
    require("weston-simple-damage");
    start_program(FOREIGN "weston-simple-damage");
    await_color(0xff00ff00, 200);
    int places[2] = {0};
    for (int tries = 0, moves = 0; moves < 6; wait_on(&tries)) {
        buffer shot = look(0);
        expect_color(shot, 200, 55, WHITE, 0);
        assert_in_range(count_color(shot, 0xff00ff00), 200, 330); /* its radius is 10 */
        for (places[1] = 0; (shot.pixels[places[1]] | BLACK) != 0xff00ff00;)
            places[1]++;
        moves += places[1] != places[0];
        places[0] = places[1];
    }
}

static void the_viewer_shows_and_takes_keys(void **state)
{
    static const char triangle[] = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";
    test_write("triangle.obj", triangle, sizeof triangle - 1);
    /* SDL 2.26 leaks its keymap when it gets another. */
    pid_t viewer = start_program("LSAN_OPTIONS=detect_leaks=0 '" SCORIA
                                 "' view triangle.obj --size 240x180 --quality fast "
                                 "--environment none --background 336699");
    await_color(0xff336699, 240 * 180 / 3);
    tap(0, KEY_F11);
    await_color(0xff336699, 240 * 180 + 1);
    tap(ALT, KEY_F4);
    assert_int_equal(await_program(viewer), 0);
}

static void grim_sees_the_wallpaper(void **state)
{
    require("grim");
    buffer shot = look(0);
    /* A dark blue sky, a pale sun, and dark rock. */
    expect_color(shot, 5, 0, 0xff181a48, 4);
    expect_color(shot, 288, 175, 0xfffff0cc, 1);
    expect_color(shot, 5, 299, 0xff18142e, 16);

    assert_int_equal(await_program(start_program(FOREIGN "grim -t ppm shot.ppm")), 0);
    static uint8_t bytes[15 + 400 * 300 * 3];
    FILE *file = fopen(test_path("shot.ppm"), "re");
    assert_int_equal(fread(bytes, 1, sizeof bytes, file), sizeof bytes);
    fclose(file);
    assert_memory_equal(bytes, "P6\n400 300\n255\n", 15);
    for (int i = 0; i < 400 * 300; i++) {
        const uint8_t *rgb = bytes + 15 + 3 * i;
        expect_color(shot, i % 400, i / 400, rgb[0] << 16 | rgb[1] << 8 | rgb[2], 0);
    }
}

static int start(void **state)
{
    start_compositor("--backend headless --size 400x300");
    return 0;
}

int test_programs(void)
{
    const struct CMUnitTest tests[] = {
        SHARING(grim_sees_the_wallpaper),       SHARING(foot_shows_and_takes_typing),
        SHARING(gtk_shows_and_takes_typing),    SHARING(westons_ball_moves_and_leaves_no_trail),
        ALONE(the_viewer_shows_and_takes_keys),
    };
    return cmocka_run_group_tests(tests, start, NULL);
}

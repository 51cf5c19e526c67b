/* Feeds the video example Y4M streams, and judges the screen and its messages. */
#include "examples/running.h"

#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum {
    WIDTH = 15,
    HEIGHT = 9,
    CHROMA_SIZE = 8 * 5,
};

/* The left half of the picture, its right half, and the colour of both. */
typedef struct halves {
    uint8_t luma[2];
    uint8_t cb;
    uint8_t cr;
} halves;

static FILE *start_player(const char *argument, const char *text)
{
    int ends[2];
    assert_int_equal(pipe2(ends, O_CLOEXEC), 0);
    FILE *input = fdopen(ends[1], "w");
    fputs(text, input);
    fflush(input);
    start_with_input(EXAMPLES "video", argument, ends[0]);
    close(ends[0]);
    return input;
}

static void send_picture(FILE *input, const char *header, halves picture)
{
    fputs(header, input);
    for (int i = 0; i < WIDTH * HEIGHT; i++)
        fputc(picture.luma[i % WIDTH > WIDTH / 2], input);
    for (int i = 0; i < 2 * CHROMA_SIZE; i++)
        fputc(i < CHROMA_SIZE ? picture.cb : picture.cr, input);
    fflush(input);
}

static probe probe_of(int x, int y, double red, double green, double blue)
{
    probe at = {x, y, {red, green, blue}};
    for (size_t i = 0; i < 3; i++)
        at.color[i] = pow((at.color[i] + 0.055) / 1.055, 2.4); /* none is near black */
    return at;
}

static probe limited_601(int x, int y, halves picture, int half)
{
    double luma = (picture.luma[half] - 16) / 219.0;
    double cb = (picture.cb - 128) / 224.0;
    double cr = (picture.cr - 128) / 224.0;
    return probe_of(x, y, luma + 1.402 * cr, luma - 0.3441 * cb - 0.7141 * cr, luma + 1.772 * cb);
}

static probe full_709(int x, int y, halves picture, int half)
{
    double luma = picture.luma[half] / 255.0;
    double cb = (picture.cb - 128) / 255.0;
    double cr = (picture.cr - 128) / 255.0;
    return probe_of(x, y, luma + 1.5748 * cr, luma - 0.1873 * cb - 0.4681 * cr, luma + 1.8556 * cb);
}

static void pictures_play_in_a_letterbox(void **state)
{
    const halves pictures[] = {{{100, 160}, 100, 170}, {{150, 110}, 165, 90}};
    /* Pixels of 6:5 make it twice as wide as high. */
    FILE *input = start_player(NULL, "YUV4MPEG2 W15 H9 F30000:1001 Ip A6:5 C420mpeg2 "
                                     "XYSCSS=420MPEG2 XCOLORRANGE=LIMITED\n");
    Window window = await_window();
    for (size_t i = 0; i < COUNT_OF(pictures); i++) {
        send_picture(input, i ? "FRAME Ip XNOTE=1\n" : "FRAME\n", pictures[i]);
        const probe wide[] = {limited_601(0, 60, pictures[i], 0),
                              limited_601(479, 299, pictures[i], 1),
                              {0, 59},
                              {479, 300}};
        await_screen(wide, COUNT_OF(wide));
    }
    resize(window, 300, 100);
    const probe low[] = {limited_601(50, 0, pictures[1], 0),
                         limited_601(249, 99, pictures[1], 1),
                         {49, 0},
                         {250, 99}};
    await_screen(low, COUNT_OF(low));
    close_window(window); /* while it waits for more */
    fclose(input);
}

static void range_and_matrix_are_followed_to_the_end(void **state)
{
    const halves picture = {{90, 180}, 100, 170};
    FILE *input = start_player("709", "YUV4MPEG2 W15 H9 F25:1 A0:0 C420paldv XCOLORRANGE=FULL\n");
    await_window();
    send_picture(input, "FRAME\n", picture);
    const probe probes[] = {full_709(0, 36, picture, 0), full_709(479, 323, picture, 1), {0, 35}};
    await_screen(probes, COUNT_OF(probes));
    fclose(input);
    assert_ends_quietly();
}

static void bad_streams_are_explained(void **state)
{
    static const char *const cases[][2] = {
        {"", "it is not a Y4M stream, such as ffmpeg -f yuv4mpegpipe writes"},
        {"YUV4MPEG2 W2", "its header is cut off or too long"},
        {"YUV4MPEG2 W2\n", "its header gives no size"},
        {"YUV4MPEG2 W-2 H2\n", "its header has the bad tag W-2"},
        {"YUV4MPEG2 W2 H2 F25:0\n", "its header has the bad tag F25:0"},
        {"YUV4MPEG2 W2 H2 C444\n", "C444 is not 8-bit 4:2:0; give ffmpeg -pix_fmt yuv420p"},
        {"YUV4MPEG2 W2 H2 C420p10\n", "C420p10 is not 8-bit 4:2:0; give ffmpeg -pix_fmt yuv420p"},
        {"YUV4MPEG2 W2 H2\nFRAME\nyyyyuvFRAME\nyyy", "frame 2 is cut off after 3 of 6 bytes"},
        {"YUV4MPEG2 W2 H2\nFRA", "the header of frame 1 is cut off or too long"},
        {"YUV4MPEG2 W2 H2\nFRAMES\n", "frame 1 does not start with FRAME"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char message[128];
        snprintf(message, sizeof message, "standard input: %s\n", cases[i][1]);
        fclose(start_player(NULL, cases[i][0]));
        assert_ends_with(1, message);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        example_test(pictures_play_in_a_letterbox),
        example_test(range_and_matrix_are_followed_to_the_end),
        example_test(bad_streams_are_explained),
    };
    return cmocka_run_group_tests(tests, open_display, close_display);
}

#include "program.h"

#include <math.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "squares.h"

run_result last;
static sco_picture *last_picture;
static json_t *last_json;

int enter_folder(void **state)
{
    write_squares();
    return chdir(test_path("."));
}

int leave_folder(void **state)
{
    free(last.out);
    free(last.err);
    sco_picture_destroy(last_picture);
    json_decref(last_json);
    return 0;
}

char *read_file(const char *path, size_t *size)
{
    struct stat status;
    assert_int_equal(stat(path, &status), 0);
    char *data = calloc(status.st_size + 1, 1);
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    assert_int_equal(fread(data, 1, status.st_size, file), status.st_size);
    fclose(file);
    if (size)
        *size = status.st_size;
    return data;
}

void write_text(const char *name, const char *text)
{
    test_write(name, text, strlen(text));
}

bool exists(const char *path)
{
    return access(path, F_OK) == 0;
}

int run(const char *format, ...)
{
    char command[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(command, sizeof command, format, arguments);
    va_end(arguments);

    char shell[] = "bash";
    char flag[] = "-c";
    char script[] = "scoria() { \"$0\" \"$@\"; }; eval \"$1\" </dev/null >stdout 2>stderr";
    char program[] = PROGRAM;
    char *words[] = {shell, flag, script, program, command, NULL};
    pid_t child;
    int status;
    assert_int_equal(posix_spawnp(&child, shell, NULL, NULL, words, environ), 0);
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(WIFEXITED(status));

    free(last.out);
    free(last.err);
    last.status = WEXITSTATUS(status);
    last.out = read_file("stdout", &last.out_size);
    last.err = read_file("stderr", NULL);
    return last.status;
}

void expect_words(const char *text, const char *words)
{
    if (!strstr(text, words))
        fail_msg("\"%s\" is not in:\n%s", words, text);
}

void expect_failure(int status, const char *words, const char *command)
{
    run("%s", command);
    const char *line_end = strchr(last.err, '\n');
    bool one_line = strncmp(last.err, "scoria: ", 8) == 0 && line_end && !line_end[1];
    if (last.status != status || !one_line || !strstr(last.err, words) || last.out_size)
        fail_msg("%s\nshould end with %d and one line with \"%s\", but ended with %d and:\n%s%s",
                 command, status, words, last.status, last.out, last.err);
}

json_t *expect_json(const char *command)
{
    if (run("%s", command) != 0)
        fail_msg("%s\nended with %d and:\n%s", command, last.status, last.err);
    json_error_t error;
    json_decref(last_json);
    last_json = json_loads(last.out, 0, &error);
    if (!last_json)
        fail_msg("%s in:\n%s", error.text, last.out);
    return last_json;
}

const sco_picture *load_picture(const char *path)
{
    sco_error error;
    sco_picture_destroy(last_picture);
    last_picture = sco_picture_load(path, NULL, &error);
    assert_ok(last_picture, &error);
    return last_picture;
}

const sco_picture *render(const char *arguments)
{
    unlink("picture.png");
    if (run("scoria render --validate -o picture.png %s", arguments) != 0 || last.err[0] ||
        last.out_size)
        fail_msg("%s\nended with %d and:\n%s%s", arguments, last.status, last.out, last.err);
    return load_picture("picture.png");
}

void expect_pixel(const sco_picture *picture, uint32_t x, uint32_t y, uint32_t rgba, int tolerance)
{
    assert_int_equal(picture->format, SCO_PIXEL_RGBA8);
    assert_true(x < picture->width && y < picture->height);
    const uint8_t *pixel = (const uint8_t *)picture->pixels + 4 * (y * picture->width + x);
    for (int i = 0; i < 4; i++) {
        if (abs(pixel[i] - (int)(rgba >> (24 - 8 * i) & 0xff)) > tolerance)
            fail_msg("pixel %u,%u is %02x%02x%02x%02x, not %08x", x, y, pixel[0], pixel[1],
                     pixel[2], pixel[3], rgba);
    }
}

uint32_t srgb_byte(double linear)
{
    double encoded = linear <= 0.0031308 ? 12.92 * linear : 1.055 * pow(linear, 1 / 2.4) - 0.055;
    return (uint32_t)lround(255 * encoded);
}

box covered_box(const sco_picture *picture, int least)
{
    box found = {(int)picture->width, (int)picture->height, 0, 0};
    const uint8_t *alpha = (const uint8_t *)picture->pixels + 3;
    for (int y = 0; y < (int)picture->height; y++) {
        for (int x = 0; x < (int)picture->width; x++, alpha += 4) {
            if (*alpha < least)
                continue;
            found.left = x < found.left ? x : found.left;
            found.top = y < found.top ? y : found.top;
            found.right = x >= found.right ? x + 1 : found.right;
            found.bottom = y + 1;
        }
    }
    return found;
}

/* Runs the scoria program as a user would, in the test's own folder. */
#pragma once

#include "support/test.h"

#include <jansson.h>

#include <scoria/picture.h>

/* What the last run left. */
typedef struct run_result {
    int status;
    char *out;
    size_t out_size;
    char *err;
} run_result;
extern run_result last;

/* For cmocka_run_group_tests. */
int enter_folder(void **state);
int leave_folder(void **state);

/* Runs a shell command line, in which `scoria` is the program. Returns the exit status. */
int run(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Runs it, and fails unless it ends with this status and one line that contains `words`. */
void expect_failure(int status, const char *words, const char *command);
/* Runs it, and returns what it printed. The result lasts until the next call. */
json_t *expect_json(const char *command);
/* Runs `scoria render` with validation and these arguments, and fails on any message. The picture
 * lasts until the next call of this or of load_picture. */
const sco_picture *render(const char *arguments);
const sco_picture *load_picture(const char *path);

/* The caller frees the contents, which a zero byte follows. */
char *read_file(const char *path, size_t *size);
void write_text(const char *name, const char *text);
bool exists(const char *path);

void expect_words(const char *text, const char *words);
/* `rgba` is 0xRRGGBBAA. */
void expect_pixel(const sco_picture *picture, uint32_t x, uint32_t y, uint32_t rgba, int tolerance);
/* The byte that sRGB gives to this much light. */
uint32_t srgb_byte(double linear);

/* In pixels. `right` and `bottom` are just outside. */
typedef struct box {
    int left;
    int top;
    int right;
    int bottom;
} box;
/* Around the pixels whose alpha is at least `least`. */
box covered_box(const sco_picture *picture, int least);

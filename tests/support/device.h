/* A device for tests, with validation on. Any validation message fails the test. */
#pragma once

#include "support/test.h"

#include <scoria/commands.h>

extern sco_gpu *gpu;
extern sco_error error;
/* All that the device's host allocates goes through this. */
extern test_heap device_heap;

/* The group's set-up and tear-down, for cmocka_run_group_tests. */
int open_device(void **state);
int close_device(void **state);
/* For a set-up of the test's own. The host and validation are filled in. */
int open_device_with(sco_gpu_desc desc);

/* A test that waits for the device afterwards, and fails if an error was logged. */
#define device_test(test) cmocka_unit_test_teardown(test, check_device)
int check_device(void **state);

/* Whether a warning or error with these words was logged during this test. Errors that are found
 * this way are expected ones, and no longer fail it. */
bool take_logged(const char *words);

/* Reads all of level 0 into memory that lasts until the next call. */
const void *read_image(sco_image image);

/* Fails unless each channel of the 8-bit RGBA pixel is within `tolerance`. */
#define assert_pixel(pixel, r, g, b, a, tolerance) \
    check_pixel(pixel, (const int[]){r, g, b, a}, tolerance, __FILE__, __LINE__)
void check_pixel(const void *pixel, const int expected[4], int tolerance, const char *file,
                 int line);

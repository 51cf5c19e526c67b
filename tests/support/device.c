#include "support/device.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

sco_gpu *gpu;
sco_error error;
test_heap device_heap;

static sco_host *host;
static void *pixels;

static pthread_mutex_t log_lock = PTHREAD_MUTEX_INITIALIZER;
static struct logged {
    bool is_error;
    char text[2048];
} logged[32];
static size_t logged_count;
static size_t errors_dropped;

static void keep_message(void *user, sco_log_level level, const char *message)
{
    if (level < SCO_LOG_WARNING)
        return;
    pthread_mutex_lock(&log_lock);
    if (logged_count < COUNT_OF(logged)) {
        logged[logged_count].is_error = level == SCO_LOG_ERROR;
        snprintf(logged[logged_count++].text, sizeof logged[0].text, "%s", message);
    } else {
        errors_dropped += level == SCO_LOG_ERROR;
    }
    pthread_mutex_unlock(&log_lock);
}

bool take_logged(const char *words)
{
    bool found = false;
    pthread_mutex_lock(&log_lock);
    for (size_t i = 0; i < logged_count; i++) {
        bool matches = strstr(logged[i].text, words);
        logged[i].is_error &= !matches;
        found |= matches;
    }
    pthread_mutex_unlock(&log_lock);
    return found;
}

static int report_errors(void)
{
    pthread_mutex_lock(&log_lock);
    size_t errors = errors_dropped;
    for (size_t i = 0; i < logged_count; i++) {
        if (logged[i].is_error)
            fprintf(stderr, "logged: %s\n", logged[i].text);
        errors += logged[i].is_error;
    }
    logged_count = errors_dropped = 0;
    pthread_mutex_unlock(&log_lock);
    return errors ? -1 : 0;
}

int open_device_with(sco_gpu_desc desc)
{
    host = sco_host_create(SCO_HOST_DESC(.log = keep_message, .reallocate = test_heap_reallocate,
                                         .reallocate_user = &device_heap),
                           &error);
    desc.struct_size = sizeof desc;
    desc.host = host;
    desc.validate = !getenv("SCORIA_TEST_UNVALIDATED");
    gpu = host ? sco_gpu_create(&desc, &error) : NULL;
    if (!gpu)
        fprintf(stderr, "%s\n", error.message);
    return gpu ? report_errors() : -1;
}

int open_device(void **state)
{
    return open_device_with((sco_gpu_desc){.profile = SCO_PROFILE_OFFSCREEN});
}

int close_device(void **state)
{
    sco_gpu_destroy(gpu);
    sco_host_destroy(host);
    free(pixels);
    gpu = NULL;
    pixels = NULL;
    if (device_heap.live)
        fprintf(stderr, "%ld blocks were not freed\n", (long)device_heap.live);
    /* cmocka does not count a group's failed tear-down as a failure. */
    if (report_errors() || device_heap.live)
        exit(EXIT_FAILURE);
    return 0;
}

int check_device(void **state)
{
    device_heap.fail_at = 0;
    bool finished = sco_gpu_wait(gpu, sco_gpu_ticket(gpu), &error);
    if (!finished)
        fprintf(stderr, "%s\n", error.message);
    return report_errors() || !finished ? -1 : 0;
}

const void *read_image(sco_image image)
{
    sco_image_desc desc = {.struct_size = sizeof desc};
    assert_ok(sco_image_describe(gpu, image, &desc, &error), &error);
    size_t size = sco_format_size(desc.format, desc.width, desc.height) * desc.depth * desc.layers;
    free(pixels);
    pixels = malloc(size);
    assert_ok(sco_image_read(gpu, image, NULL, pixels, size, &error), &error);
    return pixels;
}

void check_pixel(const void *pixel, const int expected[4], int tolerance, const char *file,
                 int line)
{
    const uint8_t *actual = pixel;
    for (size_t i = 0; i < 4; i++) {
        if (abs(actual[i] - expected[i]) <= tolerance)
            continue;
        print_error("the pixel is %d %d %d %d, expected %d %d %d %d within %d\n", actual[0],
                    actual[1], actual[2], actual[3], expected[0], expected[1], expected[2],
                    expected[3], tolerance);
        _fail(file, line);
    }
}

#include "import/support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void put_bytes(file_bytes *file, const void *data, size_t size)
{
    assert_true(size <= sizeof file->data - file->size);
    memcpy(file->data + file->size, data, size);
    file->size += size;
}

void put_text(file_bytes *file, const char *text)
{
    put_bytes(file, text, strlen(text));
}

void put_u16(file_bytes *file, uint16_t value)
{
    put_bytes(file, &value, sizeof value);
}

void put_u32(file_bytes *file, uint32_t value)
{
    put_bytes(file, &value, sizeof value);
}

void set_u32(file_bytes *file, size_t offset, size_t value)
{
    memcpy(file->data + offset, &(uint32_t){(uint32_t)value}, sizeof(uint32_t));
}

const char *write_text(const char *name, const char *text)
{
    return test_write(name, text, strlen(text));
}

const char *write_quoted(const char *name, const char *format, ...)
{
    char text[8192];
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    assert_in_range(length, 0, sizeof text - 1);
    for (char *quote = strchr(text, '\''); quote; quote = strchr(quote, '\''))
        *quote = '"';
    return write_text(name, text);
}

void put_picture(file_bytes *file, const sco_picture *picture, const sco_picture_save_desc *desc)
{
    sco_error error;
    sco_blob *blob = sco_picture_encode(picture, desc, &error);
    if (blob)
        put_bytes(file, blob->data, blob->size);
    else
        fail_msg("%s", error.message);
    sco_blob_destroy(blob);
}

void put_pixel_png(file_bytes *file, uint8_t r, uint8_t g, uint8_t b, uint8_t a)
{
    put_picture(file, &(sco_picture){1, 1, SCO_PIXEL_RGBA8, (uint8_t[]){r, g, b, a}}, NULL);
}

const char *write_pixel(const char *name, uint8_t r, uint8_t g, uint8_t b, uint8_t a)
{
    file_bytes file = {0};
    put_pixel_png(&file, r, g, b, a);
    return test_write(name, file.data, file.size);
}

static sco_isolator *isolator;

static void end_isolator(void)
{
    sco_isolator_destroy(isolator);
}

static void compare_with_isolated(const sco_model *model, const char *path,
                                  const sco_model_load_desc *given)
{
    sco_model_load_desc desc = given ? *given : *SCO_MODEL_LOAD_DESC();
    if (desc.host || desc.user || desc.isolator || !strstr("FBX COLLADA 3MF 3DS", model->format))
        return;
    if (!isolator) {
        isolator = sco_isolator_create(SCO_ISOLATOR_DESC(.program = HELPER), NULL);
        assert_true(isolator && atexit(end_isolator) == 0);
    }
    desc.isolator = isolator;
    sco_error error;
    sco_model *isolated = sco_model_load(path, &desc, &error);
    assert_ok(isolated, &error);
    assert_same_model(model, isolated);
    sco_model_destroy(isolated);
}

sco_model *load_with(const char *path, const sco_model_load_desc *desc)
{
    sco_error error;
    sco_model *model = sco_model_load(path, desc, &error);
    assert_ok(model, &error);
    compare_with_isolated(model, path, desc);
    return model;
}

sco_model *load(const char *path)
{
    return load_with(path, NULL);
}

const sco_model_primitive *first_primitive(const sco_model *model)
{
    for (uint32_t i = 0; i < model->node_count; i++) {
        if (model->nodes[i].mesh && model->nodes[i].mesh->primitive_count)
            return model->nodes[i].mesh->primitives;
    }
    fail_msg("%s", "the model has no primitive");
    return NULL;
}

void assert_refused(const char *path, sco_error_code code, const char *words)
{
    sco_error error = {0};
    sco_model_destroy(sco_model_load(path, NULL, &error));
    assert_error(&error, code, words);
    assert_memory_equal(error.message, path, strlen(path));
}

void assert_warned(const sco_model *model, const char *words)
{
    for (uint32_t i = 0; i < model->warning_count; i++) {
        if (strstr(model->warnings[i], words))
            return;
    }
    fail_msg("no warning has \"%s\"; the first is \"%s\"", words,
             model->warning_count ? model->warnings[0] : "");
}

void assert_bounds(const sco_model *model, const double min[3], const double max[3])
{
    for (int axis = 0; axis < 3; axis++) {
        assert_near(model->bounds_min[axis], min[axis], 1e-6);
        assert_near(model->bounds_max[axis], max[axis], 1e-6);
    }
}

void assert_floats(const float *actual, const float *expected, size_t count)
{
    assert_non_null(actual);
    for (size_t i = 0; i < count; i++)
        assert_near(actual[i], expected[i], 1e-4);
}

void assert_texel(const sco_model_texture *texture, uint8_t r, uint8_t g, uint8_t b, uint8_t a)
{
    assert_non_null(texture->image);
    assert_non_null(texture->image->picture.pixels);
    assert_int_equal(texture->image->picture.format, SCO_PIXEL_RGBA8);
    assert_memory_equal(texture->image->picture.pixels, ((uint8_t[]){r, g, b, a}), 4);
}

void sweep_truncation(const char *name, const file_bytes *file, size_t needed)
{
    for (size_t size = 0; size < needed; size++) {
        sco_error error = {0};
        sco_model_destroy(sco_model_load(test_write(name, file->data, size), NULL, &error));
        if (error.code != SCO_ERROR_FORMAT)
            fail_msg("%zu of %zu bytes gave error %d: %s", size, file->size, error.code,
                     error.message);
    }
}

void sweep_allocations(bool (*attempt)(sco_host *host, const void *user, sco_error *error),
                       const void *user)
{
    test_heap heap = {0};
    sco_error error;
    sco_host *host = sco_host_create(
        SCO_HOST_DESC(.reallocate = test_heap_reallocate, .reallocate_user = &heap), &error);
    assert_ok(host, &error);
    long live = heap.live;
    long start = heap.calls;
    assert_ok(attempt(host, user, &error), &error);
    long needed = heap.calls - start;
    assert_true(needed > 0);
    int fds = test_count_fds();

    for (long n = 1; n <= needed; n++) {
        heap.fail_at = heap.calls + n;
        assert_false(attempt(host, user, &error));
        assert_error(&error, SCO_ERROR_HOST_MEMORY, "out of memory");
        assert_int_equal(heap.live, live);
    }
    assert_in_range(test_count_fds(), 0, fds);
    sco_host_destroy(host);
}

static bool attempt_load(sco_host *host, const void *path, sco_error *error)
{
    sco_model *model = sco_model_load(path, SCO_MODEL_LOAD_DESC(.host = host), error);
    sco_model_destroy(model);
    return model != NULL;
}

void sweep_load_allocations(const char *path)
{
    sweep_allocations(attempt_load, path);
}

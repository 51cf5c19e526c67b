/* Making small model files, and checking what comes of them. */
#pragma once

#include <scoria/import.h>

#include "support/test.h"

typedef struct file_bytes {
    uint8_t data[8192];
    size_t size;
} file_bytes;

void put_bytes(file_bytes *file, const void *data, size_t size);
void put_text(file_bytes *file, const char *text);
/* Little-endian. */
void put_u16(file_bytes *file, uint16_t value);
void put_u32(file_bytes *file, uint32_t value);
void set_u32(file_bytes *file, size_t offset, size_t value);
void put_picture(file_bytes *file, const sco_picture *picture, const sco_picture_save_desc *desc);

const char *write_text(const char *name, const char *text);
/* Writes single quotes as double ones, which keeps JSON and XML readable in C strings. */
const char *write_quoted(const char *name, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
/* A picture of one pixel. */
const char *write_pixel(const char *name, uint8_t r, uint8_t g, uint8_t b, uint8_t a);
void put_pixel_png(file_bytes *file, uint8_t r, uint8_t g, uint8_t b, uint8_t a);

/* A triangle that a bone carries, with keys and a light, in centimetres with Z up. `bind_shape` is
 * the skin's element of that name. */
const char *write_collada(const char *bind_shape);

/* Each fails the test if the model does not load, or if Assimp reads it and an isolator would give
 * another. `desc` may be NULL. */
sco_model *load_with(const char *path, const sco_model_load_desc *desc);
sco_model *load(const char *path);
/* The first primitive of the first node that has one. */
const sco_model_primitive *first_primitive(const sco_model *model);

/* In every field, and all that they point to. */
void assert_same_model(const sco_model *a, const sco_model *b);
void assert_refused(const char *path, sco_error_code code, const char *words);
void assert_warned(const sco_model *model, const char *words);
void assert_bounds(const sco_model *model, const double min[3], const double max[3]);
void assert_floats(const float *actual, const float *expected, size_t count);
void assert_texel(const sco_model_texture *texture, uint8_t r, uint8_t g, uint8_t b, uint8_t a);

#define XYZ(x, y, z) ((const double[]){x, y, z})
#define FLOATS(...) (const float[]){__VA_ARGS__}, COUNT_OF(((const float[]){__VA_ARGS__}))

/* Every prefix of the file that is shorter than `needed` bytes must be refused as damaged. */
void sweep_truncation(const char *name, const file_bytes *file, size_t needed);

/* Runs `attempt` with each of its allocations failing in turn. It must report a lack of memory,
 * and leak nothing. */
void sweep_allocations(bool (*attempt)(sco_host *host, const void *user, sco_error *error),
                       const void *user);
void sweep_load_allocations(const char *path);

/* Typed, checked access to JSON. A value knows its place in the document, so that a message can
 * say "meshes[2].primitives[0].mode: ...".
 *
 * A property that is absent gives the fallback. One of the wrong type fails the load and gives the
 * fallback too, so that what a getter returns is always safe to use. */
#pragma once

#include <jansson.h>

#include "import/loader.h"

#define SCO_NO_INDEX UINT32_MAX

typedef struct sco_json {
    sco_loader *loader;
    json_t *value; /* NULL if absent; that acts as an empty object or array */
    char place[96];
} sco_json;

/* Fails the load with SCO_ERROR_FORMAT. `key` may be NULL, to blame `json` itself. */
void sco_json_set_error(const sco_json *json, const char *key, const char *format, ...)
    SCO_PRINTF(3);
#define sco_json_fail(...) (sco_json_set_error(__VA_ARGS__), sco_false())

bool sco_json_has(const sco_json *object, const char *key);
/* Fails the load if the property is absent. */
bool sco_json_require(const sco_json *object, const char *key);

sco_json sco_json_object(const sco_json *object, const char *key);
sco_json sco_json_array(const sco_json *object, const char *key);
bool sco_json_flag(const sco_json *object, const char *key);
const char *sco_json_string(const sco_json *object, const char *key, const char *fallback);
/* The object's "name", copied for the model. */
const char *sco_json_name(const sco_json *object);
/* A whole number from 0 to UINT32_MAX. */
uint32_t sco_json_unsigned(const sco_json *object, const char *key, uint32_t fallback);
float sco_json_float(const sco_json *object, const char *key, float fallback);
/* An array of exactly `count` numbers. `values` holds the fallback on entry. */
void sco_json_doubles(const sco_json *object, const char *key, double *values, size_t count);
void sco_json_floats(const sco_json *object, const char *key, float *values, size_t count);
/* An index into the array `target`, or SCO_NO_INDEX. */
uint32_t sco_json_index(const sco_json *object, const char *key, const sco_json *target);

uint32_t sco_json_count(const sco_json *array);
sco_json sco_json_object_at(const sco_json *array, uint32_t index);
const char *sco_json_string_at(const sco_json *array, uint32_t index);
uint32_t sco_json_index_at(const sco_json *array, uint32_t index, const sco_json *target);

#include "import/gltf/json.h"

#include <float.h>
#include <math.h>
#include <string.h>

void sco_json_set_error(const sco_json *json, const char *key, const char *format, ...)
{
    sco_error cause;
    va_list arguments;
    va_start(arguments, format);
    sco_error_vset(&cause, SCO_ERROR_FORMAT, format, arguments);
    va_end(arguments);
    sco_loader_set_error(json->loader, cause.code, "%s%s%s: %s", json->place,
                         key && json->place[0] ? "." : "", SCO_OR(key, ""), cause.message);
}

/* Some exporters write null for what they have no value for. */
static json_t *property(const sco_json *object, const char *key)
{
    json_t *value = json_object_get(object->value, key);
    return json_is_null(value) ? NULL : value;
}

static json_t *typed_property(const sco_json *object, const char *key, json_type type,
                              const char *type_name)
{
    json_t *value = property(object, key);
    if (!value || json_typeof(value) == type)
        return value;
    sco_json_set_error(object, key, "must be %s", type_name);
    return NULL;
}

bool sco_json_has(const sco_json *object, const char *key)
{
    return property(object, key) != NULL;
}

bool sco_json_require(const sco_json *object, const char *key)
{
    return sco_json_has(object, key) || sco_json_fail(object, key, "is missing");
}

/* Every value that is looked at gets a place, and printf would take longer than all else. Returns
 * the end, which is not terminated. */
static char *append(char *place, const char *text, size_t most)
{
    size_t length = strnlen(text, most);
    memcpy(place, text, length);
    return place + length;
}

static sco_json child(const sco_json *object, const char *key, json_t *value)
{
    sco_json result = {.loader = object->loader, .value = value};
    char *end = append(result.place, object->place, 64);
    if (end > result.place)
        *end++ = '.';
    append(end, key, 30);
    return result;
}

sco_json sco_json_object(const sco_json *object, const char *key)
{
    return child(object, key, typed_property(object, key, JSON_OBJECT, "an object"));
}

sco_json sco_json_array(const sco_json *object, const char *key)
{
    return child(object, key, typed_property(object, key, JSON_ARRAY, "an array"));
}

bool sco_json_flag(const sco_json *object, const char *key)
{
    json_t *value = property(object, key);
    if (value && !json_is_boolean(value))
        return sco_json_fail(object, key, "must be true or false");
    return json_is_true(value);
}

const char *sco_json_string(const sco_json *object, const char *key, const char *fallback)
{
    json_t *value = typed_property(object, key, JSON_STRING, "a string");
    return value ? json_string_value(value) : fallback;
}

const char *sco_json_name(const sco_json *object)
{
    return sco_loader_name(object->loader, sco_json_string(object, "name", ""));
}

static bool is_unsigned(const json_t *value)
{
    double number = json_number_value(value);
    return json_is_number(value) && number >= 0 && number <= UINT32_MAX && number == floor(number);
}

static bool fits_float(const json_t *value)
{
    return json_is_number(value) && fabs(json_number_value(value)) <= FLT_MAX;
}

uint32_t sco_json_unsigned(const sco_json *object, const char *key, uint32_t fallback)
{
    json_t *value = property(object, key);
    if (is_unsigned(value))
        return (uint32_t)json_number_value(value);
    if (value)
        sco_json_set_error(object, key, "must be a whole number from 0 to %u", UINT32_MAX);
    return fallback;
}

float sco_json_float(const sco_json *object, const char *key, float fallback)
{
    json_t *value = property(object, key);
    if (fits_float(value))
        return (float)json_number_value(value);
    if (value)
        sco_json_set_error(object, key, "must be a number that fits a float");
    return fallback;
}

/* NULL if it is absent, and on failure. */
static json_t *number_array(const sco_json *object, const char *key, size_t count)
{
    json_t *array = property(object, key);
    bool ok = json_array_size(array) == count;
    for (size_t i = 0; i < count && ok; i++)
        ok = fits_float(json_array_get(array, i));
    if (array && !ok)
        sco_json_set_error(object, key, "must be an array of %zu numbers that fit a float", count);
    return ok ? array : NULL;
}

void sco_json_doubles(const sco_json *object, const char *key, double *values, size_t count)
{
    json_t *array = number_array(object, key, count);
    for (size_t i = 0; array && i < count; i++)
        values[i] = json_number_value(json_array_get(array, i));
}

void sco_json_floats(const sco_json *object, const char *key, float *values, size_t count)
{
    json_t *array = number_array(object, key, count);
    for (size_t i = 0; array && i < count; i++)
        values[i] = (float)json_number_value(json_array_get(array, i));
}

static uint32_t check_index(const sco_json *json, const char *key, const json_t *value,
                            const sco_json *target)
{
    if (!is_unsigned(value))
        sco_json_set_error(json, key, "must be an index into %s", target->place);
    else if (json_number_value(value) >= sco_json_count(target))
        sco_json_set_error(json, key, "is %.0f, but the number of %s is %u",
                           json_number_value(value), target->place, sco_json_count(target));
    else
        return (uint32_t)json_number_value(value);
    return SCO_NO_INDEX;
}

uint32_t sco_json_index(const sco_json *object, const char *key, const sco_json *target)
{
    json_t *value = property(object, key);
    return value ? check_index(object, key, value, target) : SCO_NO_INDEX;
}

uint32_t sco_json_count(const sco_json *array)
{
    return (uint32_t)json_array_size(array->value);
}

static sco_json item(const sco_json *array, uint32_t index)
{
    sco_json result = {.loader = array->loader, .value = json_array_get(array->value, index)};
    char subscript[] = "[4294967295]";
    char *start = strchr(subscript, ']');
    do
        *--start = (char)('0' + index % 10);
    while (index /= 10);
    *--start = '[';
    append(append(result.place, array->place, 80), start, sizeof subscript);
    return result;
}

sco_json sco_json_object_at(const sco_json *array, uint32_t index)
{
    sco_json result = item(array, index);
    if (!json_is_object(result.value)) {
        sco_json_set_error(&result, NULL, "must be an object");
        result.value = NULL;
    }
    return result;
}

const char *sco_json_string_at(const sco_json *array, uint32_t index)
{
    sco_json result = item(array, index);
    if (json_is_string(result.value))
        return json_string_value(result.value);
    sco_json_set_error(&result, NULL, "must be a string");
    return "";
}

uint32_t sco_json_index_at(const sco_json *array, uint32_t index, const sco_json *target)
{
    sco_json result = item(array, index);
    return check_index(&result, NULL, result.value, target);
}

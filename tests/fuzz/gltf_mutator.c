/* Changes a glTF file so that it stays JSON, which few changes of bytes do. */
#include <float.h>
#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "fuzz/targets.h"

enum {
    JSON_START = 20, /* in a GLB file */
    MOST_PLACES = 2048,
};

/* A value, and where it hangs. */
typedef struct place {
    json_t *parent;
    const char *key; /* of the value, or else of the array that it is in */
    size_t index;
    json_t *value;
} place;

typedef struct place_list {
    place items[MOST_PLACES];
    uint32_t count;
} place_list;

static void list_places(place at, place_list *list)
{
    if (at.parent && list->count < MOST_PLACES)
        list->items[list->count++] = at;
    for (size_t i = 0; i < json_array_size(at.value); i++)
        list_places((place){at.value, at.key, i, json_array_get(at.value, i)}, list);
    for (void *it = json_object_iter(at.value); it; it = json_object_iter_next(at.value, it))
        list_places((place){at.value, json_object_iter_key(it), 0, json_object_iter_value(it)},
                    list);
}

/* Everything in the seeds, to graft from. */
static json_t *stock;
static place_list stock_places;

void gltf_mutator_learn(const void *json, size_t size)
{
    json_t *root = json_loadb(json, size, 0, NULL);
    assert_non_null(root);
    if (!stock)
        stock = json_array();
    json_array_append_new(stock, root);
    list_places((place){.key = "", .value = root}, &stock_places);
}

/* A value of the same type and under the same key in a seed, or NULL. */
static json_t *find_peer(const place *at, uint64_t *random)
{
    json_t *found = NULL;
    for (uint32_t i = 0, matches = 0; i < stock_places.count; i++) {
        const place *peer = &stock_places.items[i];
        if (json_typeof(peer->value) == json_typeof(at->value) && strcmp(peer->key, at->key) == 0 &&
            !test_random(random, ++matches))
            found = peer->value;
    }
    return found;
}

static json_t *change_number(double number, uint64_t *random)
{
    static const double edges[] = {
        -1,   0.5,     255,      256,  65535, 65536,   1 << 24, INT32_MAX, 1u << 31, UINT32_MAX,
        1e19, FLT_MAX, -FLT_MAX, 1e39, 1e308, FLT_MIN, 1e-45,   1e-160,    1e-320,   M_PI_2,
    };
    switch (test_random(random, 5)) {
    case 0:
        number = edges[test_random(random, COUNT_OF(edges))];
        break;
    case 1:
    case 2:
        number += (double)test_random(random, 9) - 4;
        break;
    default:
        number = test_random(random, 1 + test_random(random, 16));
    }
    bool is_whole = fabs(number) < 1e15 && number == floor(number);
    return is_whole ? json_integer((json_int_t)number) : json_real(number);
}

static json_t *make_word(uint64_t *random)
{
    size_t size;
    const char *word = fuzz_pick_word(fuzz_gltf.words, random, &size);
    return json_stringn(word, size);
}

static json_t *make_replacement(const place *at, const place_list *list, uint64_t *random)
{
    uint32_t choice = test_random(random, 16);
    if (choice == 0)
        return json_deep_copy(list->items[test_random(random, list->count)].value);
    if (choice == 1)
        return json_null();
    if (json_is_boolean(at->value))
        return json_boolean(json_is_false(at->value));
    if (json_is_number(at->value) && choice < 13)
        return change_number(json_number_value(at->value), random);
    if (json_is_string(at->value) && choice < 8)
        return make_word(random);
    return json_deep_copy(find_peer(at, random));
}

/* Adds a member that such an object has in a seed, or repeats an item. */
static void grow(const place *at, uint64_t *random)
{
    uint32_t count = (uint32_t)json_array_size(at->value);
    if (count) {
        json_t *item = json_array_get(at->value, test_random(random, count));
        json_array_append_new(at->value, json_deep_copy(item));
    }
    json_t *peer = json_is_object(at->value) ? find_peer(at, random) : NULL;
    for (void *it = json_object_iter(peer); it; it = json_object_iter_next(peer, it)) {
        if (!test_random(random, (uint32_t)json_object_size(peer)))
            json_object_set_new(at->value, json_object_iter_key(it),
                                json_deep_copy(json_object_iter_value(it)));
    }
}

static void change_json(json_t *root, uint64_t *random)
{
    static place_list list;
    list.count = 0;
    list_places((place){.key = "", .value = root}, &list);
    if (!list.count)
        return;
    const place *at = &list.items[test_random(random, list.count)];
    bool is_item = json_is_array(at->parent);
    bool is_container = json_is_array(at->value) || json_is_object(at->value);
    uint32_t choice = test_random(random, 8);
    if (choice == 0 && is_item)
        json_array_remove(at->parent, at->index);
    else if (choice == 0)
        json_object_del(at->parent, at->key);
    else if (choice < 6 && is_container)
        grow(at, random);
    else if (is_item)
        json_array_set_new(at->parent, at->index, make_replacement(at, &list, random));
    else
        json_object_set_new(at->parent, at->key, make_replacement(at, &list, random));
}

/* The whole file, unless it is GLB. */
static size_t find_json(const file_bytes *file, size_t *size)
{
    *size = file->size;
    if (file->size < JSON_START || memcmp(file->data, "glTF", 4) != 0)
        return 0;
    uint32_t claimed;
    memcpy(&claimed, file->data + 12, sizeof claimed);
    *size = claimed < file->size - JSON_START ? claimed : file->size - JSON_START;
    return JSON_START;
}

void gltf_mend(file_bytes *file)
{
    size_t size;
    if (find_json(file, &size))
        set_u32(file, 8, file->size);
}

bool gltf_mutate(file_bytes *file, uint64_t *random)
{
    size_t size;
    size_t start = find_json(file, &size);
    size_t binary = start + size + 8;
    if (binary + 4 <= file->size && !test_random(random, 5)) {
        size_t word = test_random(random, (uint32_t)(file->size - binary) / 4);
        set_u32(file, binary + 4 * word, fuzz_pick_edge(random));
        return true;
    }

    json_t *root = json_loadb((const char *)file->data + start, size, 0, NULL);
    if (!root)
        return false;
    change_json(root, random);
    static char text[sizeof file->data];
    size_t new_size = json_dumpb(root, text, sizeof text, JSON_COMPACT);
    json_decref(root);
    if (!fuzz_splice(file, start, size, text, new_size))
        return false;
    if (start)
        set_u32(file, 12, new_size);
    gltf_mend(file);
    return true;
}

/* JSON output, on top of Jansson. */
#pragma once

#include <jansson.h>

#include "report.h"

/* A string for text from outside, which may hold anything. */
json_t *json_text(const char *text);

/* Appends `item` to `*array`. Either may be NULL for want of memory, and then `*array` becomes
 * NULL, so that the failure reaches json_print. */
void json_push(json_t **array, json_t *item);

typedef struct json_member {
    const char *key;
    json_t *value;
} json_member;

/* An object that takes over the values. NULL if any of them is. */
json_t *json_gather(const json_member *members, size_t count);

/* Prints the document on standard output, and frees it. NULL is reported as a failure. */
exit_status json_print(json_t *document);
/* The same, to a file. */
exit_status json_save(json_t *document, const char *path);

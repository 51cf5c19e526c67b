/* The models of one call, and the numbers that keep their pictures' names apart. */
#pragma once

#include "options.h"

typedef struct batch_item {
    const char *model;
    size_t number; /* to add to its picture's name, or 0 */
} batch_item;

typedef struct batch_list {
    batch_item *items;
    size_t count;
    char *text; /* from standard input, which the items then point into */
} batch_list;

/* Takes the operands, or for `-` the list on standard input. Reports its own failure; free the
 * list either way. */
exit_status batch_list_read(batch_list *list, const cli_settings *settings);
void batch_list_free(batch_list *list);

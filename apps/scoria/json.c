#include "json.h"

#include <stdlib.h>
#include <string.h>

#include <scoria/picture.h>

json_t *json_text(const char *text)
{
    char *copy = strdup(text);
    if (!copy)
        return NULL;
    make_printable(copy);
    json_t *string = json_string(copy);
    free(copy);
    return string;
}

void json_push(json_t **array, json_t *item)
{
    if (json_array_append_new(*array, item) != 0) {
        json_decref(*array);
        *array = NULL;
    }
}

json_t *json_gather(const json_member *members, size_t count)
{
    json_t *object = json_object();
    bool whole = true;
    for (size_t i = 0; i < count; i++)
        whole &= json_object_set_new(object, members[i].key, members[i].value) == 0;
    if (whole)
        return object;
    json_decref(object);
    return NULL;
}

/* Frees the document. */
static char *to_text(json_t *document)
{
    char *text = json_dumps(document, JSON_INDENT(2) | JSON_REAL_PRECISION(15));
    json_decref(document);
    if (!text)
        report(STATUS_FILE, "there is no memory to write JSON");
    return text;
}

exit_status json_print(json_t *document)
{
    char *text = to_text(document);
    if (!text)
        return STATUS_FILE;
    puts(text);
    free(text);
    return STATUS_DONE;
}

exit_status json_save(json_t *document, const char *path)
{
    char *text = to_text(document);
    if (!text)
        return STATUS_FILE;
    size_t length = strlen(text);
    text[length] = '\n';
    sco_error error;
    bool saved = sco_blob_save(&(sco_blob){text, length + 1}, path, &error);
    free(text);
    return saved ? STATUS_DONE : report_file_error(&error);
}

#include "batch_list.h"

#include <errno.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>
#include <wctype.h>

#include <jansson.h>

#include "output.h"

static exit_status report_no_memory(void)
{
    return report(STATUS_FILE, "there is no memory for the list of models");
}

/* Leaves a zero byte after the text. */
static exit_status read_input(batch_list *list, size_t *size)
{
    *size = 0;
    for (size_t room = 4096;; room *= 2) {
        char *larger = realloc(list->text, room + 1);
        if (!larger)
            return report_no_memory();
        list->text = larger;
        *size += fread(larger + *size, 1, room - *size, stdin);
        larger[*size] = '\0';
        if (ferror(stdin))
            return report(STATUS_FILE, "standard input: cannot be read: %s", strerror(errno));
        if (*size < room)
            return STATUS_DONE;
    }
}

/* Makes each line a string. */
static void end_lines(char *text, size_t size)
{
    if (strncmp(text, "\xef\xbb\xbf", 3) == 0)
        memset(text, 0, 3);
    for (size_t i = 0; i < size; i++) {
        if (text[i] == '\n' || text[i] == '\r')
            text[i] = '\0';
    }
}

static exit_status take_input(batch_list *list)
{
    size_t size;
    exit_status status = read_input(list, &size);
    if (status != STATUS_DONE)
        return status;
    char *text = list->text;
    if (strncmp(text, "\xff\xfe", 2) == 0 || strncmp(text, "\xfe\xff", 2) == 0)
        return report(STATUS_FILE, "standard input: the list is UTF-16; save it as UTF-8");
    if (strncmp(text, "glTF\2", 5) == 0)
        return report(STATUS_USAGE, "- takes a list of paths on standard input, not a model");
    if (strlen(text) == size)
        end_lines(text, size);

    size_t count = 0;
    for (size_t at = 0; at < size; at += strlen(text + at) + 1)
        count += text[at] != '\0';
    if (!count)
        return report(STATUS_FILE, "standard input: lists no models");
    list->items = calloc(count, sizeof *list->items);
    if (!list->items)
        return report_no_memory();
    for (size_t at = 0; at < size; at += strlen(text + at) + 1) {
        if (text[at])
            list->items[list->count++].model = text + at;
    }
    return STATUS_DONE;
}

static exit_status take_operands(batch_list *list, const cli_settings *settings)
{
    list->items = calloc(settings->path_count, sizeof *list->items);
    if (!list->items)
        return report_no_memory();
    for (size_t i = 0; i < settings->path_count; i++) {
        if (strcmp(settings->paths[i], "-") == 0)
            return report(STATUS_USAGE, "give either models or - for a list of them, not both");
        list->items[list->count++].model = settings->paths[i];
    }
    return STATUS_DONE;
}

/* The item's picture's name in lower case, since some file systems ignore the case. */
static void fold_name(char key[PATH_MAX], const batch_item *item)
{
    const char *at;
    size_t stem = find_stem(item->model, &at);
    size_t length = 0;
    /* What is cut off here is too long for a file's name anyway. The rest is for the number. */
    for (const char *end = at + stem; at < end && length < PATH_MAX - 64;) {
        wchar_t letter;
        size_t taken = mbrtowc(&letter, at, (size_t)(end - at), &(mbstate_t){0});
        bool is_letter = taken <= MB_LEN_MAX;
        size_t put = is_letter
                         ? wcrtomb(key + length, (wchar_t)towlower((wint_t)letter), &(mbstate_t){0})
                         : SIZE_MAX;
        if (put == SIZE_MAX)
            key[length] = *at;
        length += put == SIZE_MAX ? 1 : put;
        at += put == SIZE_MAX ? 1 : taken;
    }
    key[length] = '\0';
    if (item->number)
        snprintf(key + length, PATH_MAX - length, "-%zu", item->number);
}

/* `taken` maps each name to the last number that was added to it. Plain names are handed out first,
 * so that a numbered one never takes that of a later model. */
static bool number_items(batch_list *list, json_t *taken)
{
    char key[PATH_MAX];
    for (batch_item *item = list->items; item < list->items + list->count; item++) {
        fold_name(key, item);
        if (json_object_get(taken, key))
            item->number = 1;
        else if (json_object_set_new_nocheck(taken, key, json_integer(1)) != 0)
            return false;
    }
    for (batch_item *item = list->items; item < list->items + list->count; item++) {
        if (!item->number)
            continue;
        fold_name(key, &(batch_item){.model = item->model});
        json_t *last = json_object_get(taken, key);
        item->number = (size_t)json_integer_value(last);
        do {
            item->number++;
            fold_name(key, item);
        } while (json_object_get(taken, key));
        json_integer_set(last, (json_int_t)item->number);
    }
    return true;
}

exit_status batch_list_read(batch_list *list, const cli_settings *settings)
{
    *list = (batch_list){0};
    exit_status status =
        settings->path_count > 1 ? take_operands(list, settings) : take_input(list);
    if (status != STATUS_DONE)
        return status;

    /* Without this locale, only ASCII letters have a case. */
    locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    locale_t before = uselocale(unicode);
    json_t *taken = json_object();
    bool is_numbered = taken && number_items(list, taken);
    json_decref(taken);
    uselocale(before);
    if (unicode)
        freelocale(unicode);
    return is_numbered ? STATUS_DONE : report_no_memory();
}

void batch_list_free(batch_list *list)
{
    free(list->items);
    free(list->text);
}

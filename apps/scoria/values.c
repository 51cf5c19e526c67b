#include "values.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include <scoria/scene.h>

const char *read_whole_number(const char *text, unsigned long *number)
{
    if (!isdigit((unsigned char)text[0]))
        return NULL;
    char *end;
    *number = strtoul(text, &end, 10);
    return end;
}

static bool read_list(const char *text, number_list *list)
{
    for (list->count = 0; list->count < COUNT_OF(list->values);) {
        char *end;
        double value = strtod(text, &end);
        if (end == text || !isfinite(value))
            return false;
        list->values[list->count++] = value;
        if (*end != ',')
            return *end == '\0';
        text = end + 1;
    }
    return false;
}

static bool is_in_range(const cli_option *option, double value)
{
    return value >= option->min && value <= option->max;
}

bool parse_text(const cli_option *option, const char *text, void *field)
{
    (void)option;
    *(const char **)field = text;
    return text[0] != '\0';
}

bool parse_number(const cli_option *option, const char *text, void *field)
{
    number_list list;
    if (!read_list(text, &list) || list.count != 1)
        return false;
    *(double *)field = list.values[0];
    return is_in_range(option, list.values[0]);
}

bool parse_choice(const cli_option *option, const char *text, void *field)
{
    for (const choice *each = option->choices; each->name; each++) {
        if (strcasecmp(text, each->name) == 0) {
            *(int *)field = each->value;
            return true;
        }
    }
    return false;
}

bool parse_axis(const cli_option *option, const char *text, void *field)
{
    return parse_choice(option, text + (text[0] == '+' && text[1] != '-'), field);
}

bool parse_count(const cli_option *option, const char *text, void *field)
{
    unsigned long count;
    const char *rest = read_whole_number(text, &count);
    if (!rest || *rest || (double)count < option->min || (double)count > option->max)
        return false;
    *(int *)field = (int)count;
    return true;
}

bool parse_size(const cli_option *option, const char *text, void *field)
{
    unsigned long width, height;
    text = read_whole_number(text, &width);
    if (!text || tolower((unsigned char)*text) != 'x')
        return false;
    text = read_whole_number(text + 1, &height);
    if (!text || *text)
        return false;
    *(picture_size *)field = (picture_size){(uint32_t)width, (uint32_t)height};
    return is_in_range(option, (double)width) && is_in_range(option, (double)height);
}

bool parse_bytes(const cli_option *option, const char *text, void *field)
{
    (void)option;
    static const char units[] = "KMGT";
    char *rest;
    double number = strtod(text, &rest);
    const char *unit = strchr(units, *rest ? toupper((unsigned char)*rest++) : 'M');
    if (!unit || (*rest && strcasecmp(rest, "B") != 0 && strcasecmp(rest, "iB") != 0))
        return false;
    double bytes = ldexp(number, 10 * (int)(unit - units + 1));
    if (!(bytes >= 1 && bytes < 0x1p63))
        return false;
    *(uint64_t *)field = (uint64_t)bytes;
    return true;
}

bool parse_point(const cli_option *option, const char *text, void *field)
{
    (void)option;
    number_list *point = field;
    return read_list(text, point) && point->count == 3;
}

bool parse_orbit(const cli_option *option, const char *text, void *field)
{
    (void)option;
    number_list *orbit = field;
    if (!read_list(text, orbit))
        return false;
    return orbit->count == 2 || (orbit->count == 3 && orbit->values[2] >= 0);
}

bool parse_background(const cli_option *option, const char *text, void *field)
{
    (void)option;
    background_choice *result = field;
    if (strcasecmp(text, "transparent") == 0) {
        result->kind = SCO_BACKGROUND_TRANSPARENT;
        return true;
    }
    if (strcasecmp(text, "environment") == 0) {
        result->kind = SCO_BACKGROUND_ENVIRONMENT;
        return true;
    }

    /* The # may be left out, as it starts a comment in a shell. */
    text += text[0] == '#';
    if (strlen(text) != 6 || strspn(text, "0123456789abcdefABCDEF") != 6)
        return false;
    unsigned long rgb = strtoul(text, NULL, 16);
    result->kind = SCO_BACKGROUND_COLOR;
    for (int i = 0; i < 3; i++)
        result->color[i] = (float)(rgb >> (16 - 8 * i) & 0xff) / 255;
    return true;
}

phrase describe_value(const cli_option *option)
{
    phrase result = {""};
    if (option->takes) {
        snprintf(result.text, sizeof result.text, "%s", option->takes);
    } else if (option->choices) {
        for (const choice *each = option->choices; each->name; each++) {
            size_t length = strlen(result.text);
            const char *joint = !length ? "" : each[1].name ? ", " : " or ";
            snprintf(result.text + length, sizeof result.text - length, "%s%s", joint, each->name);
        }
    } else {
        snprintf(result.text, sizeof result.text, "a number from %g to %g", option->min,
                 option->max);
    }
    return result;
}

phrase explain_option(const cli_option *option)
{
    phrase result;
    snprintf(result.text, sizeof result.text, "%.160s%s%s%s%s",
             option->choices ? describe_value(option).text : "", option->choices ? ". " : "",
             option->help, option->fallback ? ". Default: " : "",
             option->fallback ? option->fallback : "");
    return result;
}

/* A whole number above 0, which K, M or G may multiply. */
static bool read_amount(const char *text, uint64_t *amount)
{
    static const char suffixes[] = "KMG";
    unsigned long number;
    const char *end = read_whole_number(text, &number);
    if (!end || !number)
        return false;
    const char *suffix = *end ? strchr(suffixes, *end) : NULL;
    int shift = suffix ? 10 * (int)(suffix - suffixes + 1) : 0;
    *amount = (uint64_t)number << shift;
    return !end[suffix != NULL] && *amount >> shift == number;
}

bool parse_limit(const cli_option *option, const char *text, void *field)
{
    (void)option;
    sco_limits *limits = field;
    const struct {
        const char *start;
        uint64_t *value;
    } names[] = {
        {"file-size=", &limits->file_size},
        {"decoded-size=", &limits->decoded_size},
        {"picture-pixels=", &limits->picture_pixels},
        {"vertices=", &limits->vertices},
        {"triangles=", &limits->triangles},
        {"nodes=", &limits->nodes},
        {"nesting=", &limits->nesting},
        {"expansion=", &limits->expansion},
        {"output-pixels=", &limits->output_pixels},
    };
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        size_t length = strlen(names[i].start);
        if (strncmp(text, names[i].start, length) == 0)
            return read_amount(text + length, names[i].value);
    }
    return false;
}

#include "import/assimp/lines.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

void sco_lines_add(sco_lines *lines, const char *text, size_t size)
{
    if (!size || lines->loader->failed)
        return;
    if (!sco_array_reserve(lines->loader->host, &lines->bytes, lines->bytes.count + size)) {
        sco_loader_fail_memory(lines->loader);
        return;
    }
    memcpy(lines->bytes.items + lines->bytes.count, text, size);
    lines->bytes.count += size;
}

void sco_lines_add_text(sco_lines *lines, const char *text)
{
    sco_lines_add(lines, text, strlen(text));
}

bool sco_lines_finish(sco_lines *lines, sco_bytes *text)
{
    size_t size = lines->bytes.count;
    char *copy = sco_loader_scratch(lines->loader, size + 1, 1);
    if (copy && size)
        memcpy(copy, lines->bytes.items, size);
    sco_array_free(lines->loader->host, &lines->bytes);
    *text = (sco_bytes){copy, size};
    return !lines->loader->failed;
}

/* Zeros and Ctrl-Z pad the ends of some files. */
static bool is_blank(char character)
{
    return (uint8_t)character <= ' ';
}

bool sco_tidy_lines(sco_loader *loader, sco_bytes *text, char comment)
{
    char *tidy = sco_loader_scratch(loader, text->size + 2, 1);
    if (!tidy)
        return false;
    char *out = tidy;
    for (const char *at = text->data, *end = at + text->size; at < end;) {
        if (is_blank(*at)) {
            at++;
            continue;
        }
        char *line = out;
        for (; at < end && *at != '\n' && *at != '\r'; at++)
            *out++ = (char)(is_blank(*at) ? ' ' : *at);
        while (out[-1] == ' ')
            out--;
        if (*line == comment)
            out = line;
        else if (comment && out[-1] == '\\')
            out[-1] = ' ';
        else
            *out++ = '\n';
    }
    if (out > tidy && out[-1] != '\n')
        *out++ = '\n';
    *out = '\0';
    *text = (sco_bytes){tidy, (size_t)(out - tidy)};
    return true;
}

bool sco_is_word(const char *text, const char *word)
{
    size_t length = strlen(word);
    return strncasecmp(text, word, length) == 0 && (text[length] == ' ' || text[length] == '\n');
}

size_t sco_lines_add_numbers(sco_lines *lines, const char *words, size_t most)
{
    size_t count = 0;
    for (; count < most && *words != '\n' && *words != '#'; count++) {
        /* Assimp does not count ".5" as a number. */
        sco_lines_add(lines, " 0", *words == '.' ? 2 : 1);
        size_t length = strcspn(words, " \n#");
        sco_lines_add(lines, words, length);
        words += length + strspn(words + length, " ");
    }
    return count;
}

bool sco_read_number(const char *word, double *value)
{
    char number[64] = {0};
    memcpy(number, word, SCO_MIN(strcspn(word, " \n#"), sizeof number - 1));
    char *comma = strchr(number, ',');
    if (comma)
        *comma = '.';
    char *end;
    *value = strtod(number, &end);
    return end != number && !*end;
}

static bool read_position(const char **words, double position[3])
{
    const char *at = *words;
    for (int axis = 0; axis < 3; axis++, at = sco_next_word(at)) {
        if (!sco_read_number(at, &position[axis]))
            return false;
    }
    *words = at;
    return true;
}

bool sco_origin_consider(sco_origin_search *search, const double position[3])
{
    enum {
        SAMPLES = 4096
    };
    if (!search->count)
        memcpy(search->first, position, sizeof search->first);
    for (int axis = 0; axis < 3; axis++)
        search->reach = fmax(search->reach, fabs(position[axis] - search->first[axis]));
    return ++search->count < SAMPLES;
}

bool sco_origin_consider_text(sco_origin_search *search, const char *words)
{
    double position[3];
    return read_position(&words, position) && sco_origin_consider(search, position);
}

void sco_origin_choose(sco_assimp *assimp, const sco_origin_search *search)
{
    const double *first = search->first;
    double distance = fabs(first[0]) + fabs(first[1]) + fabs(first[2]);
    assimp->is_far = isfinite(distance) && search->reach > 0 && distance > 256 * search->reach;
    if (assimp->is_far)
        memcpy(assimp->origin, first, sizeof assimp->origin);
}

const char *sco_lines_add_position(sco_lines *lines, const sco_assimp *assimp, const char *words)
{
    double at[3];
    if (!assimp->is_far || !read_position(&words, at)) {
        for (size_t count = sco_lines_add_numbers(lines, words, 3); count; count--)
            words = sco_next_word(words);
        return words;
    }
    char text[96];
    snprintf(text, sizeof text, " %.8e %.8e %.8e", at[0] - assimp->origin[0],
             at[1] - assimp->origin[1], at[2] - assimp->origin[2]);
    sco_lines_add_text(lines, text);
    return words;
}

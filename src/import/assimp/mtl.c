/* OBJ's material libraries, joined into one that has only what Assimp reads right. */
#include <float.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "import/assimp/lines.h"
#include "import/assimp/scanner.h"
#include "import/encoding.h"

static bool is_number(const char *word)
{
    return *word != '\n' && strspn(word, "+-.,0123456789eE") == strcspn(word, " \n");
}

typedef struct map_options {
    bool is_clamped;
    float scale[3];
    float offset[3];
} map_options;

/* Reads one to three numbers, and returns the word after them. */
static const char *read_vector(const char *words, float vector[3])
{
    for (int i = 0; i < 3 && is_number(words); i++, words = sco_next_word(words)) {
        double value;
        if (sco_read_number(words, &value) && fabs(value) < FLT_MAX / 2)
            vector[i] = (float)value;
    }
    return words;
}

/* Returns the file's name. */
static const char *read_options(const char *words, map_options *options)
{
    while (*words == '-' && *sco_next_word(words) != '\n') {
        const char *value = sco_next_word(words);
        float unused[3];
        options->is_clamped |= sco_is_word(words, "-clamp") && sco_is_word(value, "on");
        if (sco_is_word(words, "-s"))
            words = read_vector(value, options->scale);
        else if (sco_is_word(words, "-o"))
            words = read_vector(value, options->offset);
        else if (sco_is_word(words, "-t") || sco_is_word(words, "-mm"))
            words = read_vector(value, unused);
        else
            words = sco_next_word(value);
    }
    return words;
}

/* Assimp drops a map's scale and offset, so they travel at the start of its name. */
static void add_transform(sco_lines *out, const map_options *options)
{
    float scale[2] = {options->scale[0], options->scale[1]};
    if (scale[0] == 0 && scale[1] == 0)
        scale[0] = scale[1] = 1;
    /* V runs up in OBJ, and down in the model. */
    char text[96];
    snprintf(text, sizeof text, "%.9g,%.9g,%.9g,%.9g,", scale[0], scale[1], options->offset[0],
             1 - scale[1] - options->offset[1]);
    sco_lines_add_text(out, "uv:");
    sco_lines_add_text(out, text);
}

sco_uv_transform sco_take_mtl_transform(struct aiString *path)
{
    sco_uv_transform transform = {0};
    if (strncmp(path->data, "uv:", 3) != 0)
        return transform;
    float *values[] = {&transform.scale[0], &transform.scale[1], &transform.offset[0],
                       &transform.offset[1]};
    char *rest = path->data + 3;
    for (size_t i = 0; i < SCO_COUNT(values); i++) {
        *values[i] = strtof(rest, &rest);
        rest += *rest == ',';
    }
    path->length = (uint32_t)strlen(rest);
    memmove(path->data, rest, path->length + 1);
    return transform;
}

static void copy_name(char name[PATH_MAX], const char *text, size_t length)
{
    if (length >= 2 && text[0] == '"' && text[length - 1] == '"') {
        text++;
        length -= 2;
    }
    snprintf(name, PATH_MAX, "%.*s", (int)SCO_MIN(length, PATH_MAX - 1), text);
}

static void add_map(sco_lines *out, const char *key, const char *words, const char *library)
{
    map_options options = {.scale = {1, 1, 1}};
    words = read_options(words, &options);
    char name[PATH_MAX];
    copy_name(name, words, sco_line_length(words));
    if (!name[0])
        return;
    sco_lines_add_text(out, key);
    sco_lines_add_text(out, options.is_clamped ? " -clamp on " : " ");
    add_transform(out, &options);

    /* A name is relative to its library, though some programs mean the model. */
    int folder_length = (int)(sco_path_name(library) - library);
    char beside[2 * PATH_MAX];
    snprintf(beside, sizeof beside, "%.*s%s", folder_length, library, name);
    bool is_beside = folder_length && sco_files_exists(&out->loader->files, beside);
    sco_lines_add_text(out, is_beside ? beside : name);
}

static bool are_numbers(const char *words)
{
    double value;
    while (sco_read_number(words, &value)) {
        words += strcspn(words, " \n#");
        words += strspn(words, " ");
        if (*words == '\n' || *words == '#')
            return true;
    }
    return false;
}

static void add_values(sco_lines *out, const char *key, const char *words, size_t count)
{
    if (sco_is_word(words, "-halo") || sco_is_word(words, "xyz"))
        words = sco_next_word(words);
    if (!are_numbers(words))
        return;
    sco_lines_add_text(out, key);
    /* One number stands for a grey. */
    for (size_t added = sco_lines_add_numbers(out, words, count); added < count; added++)
        sco_lines_add_numbers(out, words, 1);
}

static void add_statement(sco_lines *out, const char *line, const char *library)
{
    static const struct {
        const char *key;
        size_t count;         /* of numbers; 0 for a map */
        const char *known_as; /* if not as its key */
    } statements[] = {
        {"Kd", 3},
        {"Ke", 3},
        {"Ns", 1},
        {"d", 1},
        {"Tr", 1},
        {"Pr", 1},
        {"Pm", 1},
        {"map_Kd"},
        {"map_Ke"},
        {"map_d"},
        {"map_Pr"},
        {"map_Pm"},
        {"norm"},
        {"bump"},
        {"map_bump", 0, "bump"},
        {"map_Kn", 0, "norm"},
        {"map_norm", 0, "norm"},
        {"map_emissive", 0, "map_Ke"},
    };
    for (size_t i = 0; i < SCO_COUNT(statements); i++) {
        if (!sco_is_word(line, statements[i].key))
            continue;
        const char *key = SCO_OR(statements[i].known_as, statements[i].key);
        if (statements[i].count)
            add_values(out, key, sco_next_word(line), statements[i].count);
        else
            add_map(out, key, sco_next_word(line), library);
    }
}

static void add_materials(sco_lines *out, const char *text, const char *library)
{
    /* Exporters agree on `d` but not on `Tr`. Assimp takes the last, so `Tr` never follows `d`. */
    bool has_dissolve = false;
    bool has_material = false;
    for (const char *line = text; *line; line = sco_next_line(line)) {
        if (sco_is_word(line, "newmtl")) {
            sco_lines_add_text(out, "newmtl ");
            sco_lines_add(out, sco_next_word(line), sco_line_length(sco_next_word(line)));
            has_material = true;
            has_dissolve = false;
        } else if (has_material && !(has_dissolve && sco_is_word(line, "Tr"))) {
            add_statement(out, line, library);
            has_dissolve |= sco_is_word(line, "d");
        }
        sco_lines_add_text(out, "\n");
    }
}

static bool add_library(sco_lines *out, const char *name, sco_error *error)
{
    sco_loader *loader = out->loader;
    sco_bytes text;
    if (!sco_files_read(&loader->files, name, &text, error)) {
        if (error->code == SCO_ERROR_HOST_MEMORY)
            sco_loader_fail_memory(loader);
        return false;
    }
    if (sco_decode_unicode(loader, &text) && sco_check_mtl_text(loader, text, name) &&
        sco_decode_legacy(loader, &text) && sco_tidy_lines(loader, &text, '#'))
        add_materials(out, text.data, name);
    return true;
}

/* Renaming a model and its library leaves the old name inside the model. */
static void add_namesake(sco_lines *out, const char *missing)
{
    const char *model = sco_path_name(out->loader->files.model_path);
    const char *dot = strrchr(model, '.');
    char name[PATH_MAX];
    snprintf(name, sizeof name, "%.*s.mtl", (int)(dot ? dot - model : NAME_MAX), model);
    sco_error error;
    if (sco_files_exists(&out->loader->files, name) && add_library(out, name, &error))
        sco_loader_warn(out->loader, "%s is used in place of %s", name, missing);
}

/* Spaces both part names and occur in them, so a name ends with its extension. */
static size_t name_length(const char *names)
{
    size_t length = sco_line_length(names);
    for (size_t i = 0; i < length; i++) {
        if (sco_is_word(names + i, ".mtl"))
            return i + strlen(".mtl");
        if (sco_is_word(names + i, ".mtl\""))
            return i + strlen(".mtl\"");
    }
    return length;
}

void sco_add_material_libraries(sco_lines *materials, const char *names)
{
    while (*names != '\n' && *names != '#') {
        size_t length = name_length(names);
        char name[PATH_MAX];
        copy_name(name, names, length);
        names = sco_next_word(names + length);
        sco_error error;
        if (add_library(materials, name, &error))
            continue;
        sco_loader_warn(materials->loader, "a material library is left out: %s", error.message);
        if (!materials->bytes.count)
            add_namesake(materials, name);
    }
}

/* Reading material libraries. A model can do without them, so their faults are only warnings. */
#include "import/obj/mtl.h"

#include <float.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/error.h"
#include "base/hash.h"
#include "import/encoding.h"
#include "import/text/scanner.h"

static uint64_t hash_name(const char *name)
{
    return sco_hash(name, strlen(name), 0);
}

sco_mtl_material *sco_mtl_material_named(sco_mtl *mtl, const char *name)
{
    sco_loader *loader = mtl->loader;
    sco_mtl_material *material = sco_map_get(&mtl->by_name, hash_name(name));
    if (material)
        return material;
    if (!sco_loader_charge(loader, SCO_LIMIT_DECODED_SIZE, sizeof(sco_model_material)) ||
        !(material = sco_loader_scratch(loader, 1, sizeof *material)))
        return NULL;
    *material = (sco_mtl_material){name, (uint32_t)mtl->materials.count,
                                   .diffuse = {0.6f, 0.6f, 0.6f}, .opacity = 1, .roughness = -1};
    if (sco_array_push(loader->host, &mtl->materials, material) &&
        sco_map_put(loader->host, &mtl->by_name, hash_name(name), material))
        return material;
    sco_loader_fail_memory(loader);
    return NULL;
}

static char *unquote(char *name)
{
    size_t length = strlen(name);
    if (length < 2 || name[0] != '"' || name[length - 1] != '"')
        return name;
    name[length - 1] = '\0';
    return name + 1;
}

/* Reads up to three numbers, and returns how many there were. */
static size_t read_vector(sco_scanner *scanner, float vector[3])
{
    size_t count = 0;
    double value;
    for (sco_scanner ahead = *scanner; count < 3 && sco_scan_number(&ahead, &value); count++) {
        if (fabs(value) < FLT_MAX / 2)
            vector[count] = (float)value;
        *scanner = ahead;
    }
    return count;
}

/* One number stands for a grey. */
static bool read_values(sco_scanner *scanner, float *values, size_t count)
{
    sco_scanner ahead = *scanner;
    if (sco_scan_word(&ahead) && sco_scan_is(&ahead, "-halo xyz"))
        *scanner = ahead;
    float read[3] = {values[0], values[count / 2], values[count - 1]};
    size_t given = read_vector(scanner, read);
    for (double unused; sco_scan_number(scanner, &unused);)
        continue;
    if (!given || scanner->length)
        return sco_scan_fail_number(scanner);
    for (size_t i = 0; i < count; i++)
        values[i] = read[i < given ? i : 0];
    return true;
}

/* Stops before the file's name. */
static void read_options(sco_scanner *scanner, sco_mtl_map *map)
{
    float scale[3] = {1, 1, 1};
    float offset[3] = {0};
    float unused[3];
    for (sco_scanner key = *scanner; sco_scan_word(&key) && *key.word == '-'; key = *scanner) {
        sco_scanner value = key;
        if (!sco_scan_word(&value))
            break;
        bool is_vector = sco_scan_is(&key, "-s -o -t -mm");
        *scanner = is_vector ? key : value;
        if (is_vector)
            read_vector(scanner, sco_scan_is(&key, "-s")   ? scale
                                 : sco_scan_is(&key, "-o") ? offset
                                                           : unused);
        else if (sco_scan_is(&key, "-clamp") && sco_scan_is(&value, "on"))
            map->wrap = SCO_MODEL_WRAP_CLAMP;
    }
    if (scale[0] == 0 && scale[1] == 0)
        scale[0] = scale[1] = 1;
    /* V runs up in OBJ, and down in the model. */
    map->transform = (sco_uv_transform){.offset = {offset[0], 1 - scale[1] - offset[1]},
                                        .scale = {scale[0], scale[1]}};
}

/* NULL if the name is missing or spoiled, or on failure. */
static char *read_name(sco_scanner *scanner)
{
    if (!sco_scan_rest(scanner))
        sco_scan_fail(scanner, "has no name");
    else if (sco_scan_has_control(scanner))
        sco_scan_fail(scanner, "has a control character");
    else
        return sco_scan_copy(scanner);
    return NULL;
}

/* A name is relative to its library, though some programs mean the model. */
static const char *place_map(sco_loader *loader, const char *library, const char *name)
{
    int folder_length = (int)(sco_path_name(library) - library);
    char beside[PATH_MAX];
    int length = snprintf(beside, sizeof beside, "%.*s%s", folder_length, library, name);
    if (!folder_length || length < 0 || length >= PATH_MAX ||
        !sco_files_exists(&loader->files, beside))
        return name;
    char *copy = sco_loader_scratch(loader, (size_t)length + 1, 1);
    return copy ? memcpy(copy, beside, (size_t)length) : name;
}

static void read_map(sco_mtl *mtl, sco_scanner *scanner, const sco_mtl_map **slot)
{
    sco_mtl_map read = {0};
    read_options(scanner, &read);
    /* Exporters write the keyword alone for a map that is not there. */
    sco_scanner ahead = *scanner;
    char *name = sco_scan_rest(&ahead) ? read_name(scanner) : NULL;
    if (!name || !*(name = unquote(name)))
        return;
    read.file = place_map(mtl->loader, scanner->library, name);
    sco_mtl_map *map = sco_loader_scratch(mtl->loader, 1, sizeof *map);
    if (!map)
        return;
    *map = read;
    mtl->map_count += !*slot;
    *slot = map;
}

static void read_statement(sco_mtl *mtl, sco_scanner *scanner, sco_mtl_material *material)
{
    static const char *const map_keys[SCO_MTL_SLOTS] = {
        "map_Kd",        "map_d", "map_Pr", "map_Pm", "map_Ke map_emissive", "norm map_Kn map_norm",
        "bump map_bump",
    };
    for (int slot = 0; slot < SCO_MTL_SLOTS; slot++) {
        if (sco_scan_is(scanner, map_keys[slot])) {
            read_map(mtl, scanner, &material->maps[slot]);
            return;
        }
    }
    float transparency = 0;
    if (sco_scan_is(scanner, "Kd")) {
        read_values(scanner, material->diffuse, 3);
    } else if (sco_scan_is(scanner, "Ke")) {
        read_values(scanner, material->emission, 3);
    } else if (sco_scan_is(scanner, "Ns")) {
        read_values(scanner, &material->exponent, 1);
    } else if (sco_scan_is(scanner, "Pr")) {
        read_values(scanner, &material->roughness, 1);
    } else if (sco_scan_is(scanner, "Pm")) {
        read_values(scanner, &material->metalness, 1);
    } else if (sco_scan_is(scanner, "d")) {
        material->has_dissolve |= read_values(scanner, &material->opacity, 1);
    } else if (sco_scan_is(scanner, "Tr")) {
        /* Exporters agree on d, but not on Tr. */
        if (read_values(scanner, &transparency, 1) && !material->has_dissolve)
            material->opacity = 1 - transparency;
    } else if (sco_scan_has_control(scanner)) {
        sco_scan_fail(scanner, "has a control character");
    } else if (strncasecmp(scanner->word, "map_", 4) != 0 &&
               !sco_scan_is(scanner, "Ka Ks Km Kt Tf Ni illum sharpness refl disp decal Ps Pc Pcr "
                                     "aniso anisor")) {
        sco_scan_doubt(scanner, "is not a statement that can be read, and is left out");
    }
}

static void read_text(sco_mtl *mtl, sco_bytes text, const char *library)
{
    sco_scanner scanner = sco_scan_begin(mtl->loader, text);
    scanner.is_wavefront = true;
    scanner.library = library;
    sco_mtl_material nameless = {0}; /* takes what belongs to no material */
    sco_mtl_material *material = NULL;
    while (!mtl->loader->failed && sco_scan_line(&scanner)) {
        if (!sco_scan_is(&scanner, "newmtl")) {
            read_statement(mtl, &scanner, SCO_OR(material, &nameless));
            continue;
        }
        sco_scanner ahead = scanner;
        const char *name = sco_scan_rest(&ahead) ? read_name(&scanner) : "";
        material = name ? sco_mtl_material_named(mtl, name) : NULL;
        if (material) {
            material->is_defined = true;
            material->has_dissolve = false;
        }
    }
    sco_scan_end(&scanner);
}

static bool read_library(sco_mtl *mtl, const char *name, sco_error *error)
{
    sco_loader *loader = mtl->loader;
    sco_bytes text;
    if (!sco_files_read(&loader->files, name, &text, error)) {
        if (error->code == SCO_ERROR_HOST_MEMORY || error->code == SCO_ERROR_LIMIT)
            sco_loader_set_error(loader, error->code, "%s", error->message);
        return false;
    }
    /* Each file is read once, so its bytes tell whether another spelling has led to it before. */
    uint64_t key = (uintptr_t)text.data;
    if (sco_map_get(&mtl->libraries, key))
        return true;
    if (!sco_map_put(loader->host, &mtl->libraries, key, mtl))
        sco_loader_fail_memory(loader);
    *error = (sco_error){0};
    if (!loader->failed && sco_decode_unicode(loader, &text, error))
        read_text(mtl, text, name);
    if (error->code)
        sco_error_prefix(error, "%s", name);
    return !error->code;
}

/* Renaming a model and its library leaves the old name inside the model. */
static void read_namesake(sco_mtl *mtl, const char *missing)
{
    const char *model = sco_path_name(mtl->loader->files.model_path);
    const char *dot = strrchr(model, '.');
    char name[PATH_MAX];
    snprintf(name, sizeof name, "%.*s.mtl", (int)(dot ? dot - model : NAME_MAX), model);
    sco_error error;
    if (sco_files_exists(&mtl->loader->files, name) && read_library(mtl, name, &error))
        sco_loader_warn(mtl->loader, "%s is used in place of %s", name, missing);
}

static void try_library(sco_mtl *mtl, const char *name)
{
    if (sco_map_get(&mtl->libraries, hash_name(name)))
        return;
    if (!sco_map_put(mtl->loader->host, &mtl->libraries, hash_name(name), mtl)) {
        sco_loader_fail_memory(mtl->loader);
        return;
    }
    sco_error error;
    if (read_library(mtl, name, &error))
        return;
    sco_loader_warn(mtl->loader, "a material library is left out: %s", error.message);
    if (!mtl->materials.count)
        read_namesake(mtl, name);
}

/* Spaces both part names and occur in them, so a name ends with its extension. */
static size_t name_length(const char *names)
{
    size_t length = 0;
    for (; names[length]; length++) {
        if (names[length] != '.' || strncasecmp(names + length, ".mtl", 4) != 0)
            continue;
        size_t end = length + 4 + (names[length + 4] == '"');
        if (!names[end] || names[end] == ' ')
            return end;
    }
    return length;
}

void sco_mtl_read_libraries(sco_mtl *mtl, const char *names)
{
    while (*names && *names != '#' && !mtl->loader->failed) {
        size_t length = name_length(names);
        char name[PATH_MAX] = {0};
        memcpy(name, names, SCO_MIN(length, sizeof name - 1));
        try_library(mtl, unquote(name));
        names += length + strspn(names + length, " ");
    }
}

void sco_mtl_finish(sco_mtl *mtl)
{
    sco_array_free(mtl->loader->host, &mtl->materials);
    sco_map_finish(mtl->loader->host, &mtl->by_name);
    sco_map_finish(mtl->loader->host, &mtl->libraries);
}

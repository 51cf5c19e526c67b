#include "import/loader.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "base/text.h"

enum {
    MAX_WARNINGS = 100,
};

void sco_loader_set_error(sco_loader *loader, sco_error_code code, const char *format, ...)
{
    if (loader->failed)
        return;
    loader->failed = true;
    va_list arguments;
    va_start(arguments, format);
    sco_error_vset(&loader->error, code, format, arguments);
    va_end(arguments);
}

void sco_loader_warn(sco_loader *loader, const char *format, ...)
{
    sco_model *model = loader->model;
    if (!loader->warnings)
        loader->warnings = sco_loader_keep(loader, MAX_WARNINGS, sizeof *loader->warnings);
    if (!loader->warnings || loader->failed || model->warning_count == MAX_WARNINGS)
        return;

    char text[1024] = "further warnings are left out";
    if (model->warning_count < MAX_WARNINGS - 1) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(text, sizeof text, format, arguments);
        va_end(arguments);
    }
    model->warnings = loader->warnings;
    loader->warnings[model->warning_count++] = sco_loader_name(loader, text);
    sco_log(loader->host, SCO_LOG_WARNING, "%s: %s", loader->files.model_path, text);
}

static void *check_memory(sco_loader *loader, void *memory)
{
    if (!memory)
        sco_loader_fail_memory(loader);
    return memory;
}

void *sco_loader_keep(sco_loader *loader, size_t count, size_t size)
{
    return check_memory(loader, sco_arena_alloc(loader->arena, count, size));
}

void *sco_loader_scratch(sco_loader *loader, size_t count, size_t size)
{
    return check_memory(loader, sco_arena_alloc(&loader->scratch, count, size));
}

bool sco_loader_check(sco_loader *loader, sco_limit limit, uint64_t amount)
{
    if (sco_budget_check(&loader->budget, limit, amount, loader->failed ? NULL : &loader->error))
        return true;
    loader->failed = true;
    return false;
}

bool sco_loader_charge(sco_loader *loader, sco_limit limit, uint64_t amount)
{
    return sco_loader_check(loader, limit, amount) &&
           sco_budget_charge(&loader->budget, limit, amount, NULL);
}

static bool count_geometry(sco_loader *loader, size_t count, size_t size)
{
    return sco_loader_charge(loader, SCO_LIMIT_DECODED_SIZE, sco_saturating_multiply(count, size));
}

void *sco_loader_geometry(sco_loader *loader, size_t count, size_t size)
{
    return count_geometry(loader, count, size) ? sco_loader_keep(loader, count, size) : NULL;
}

void *sco_loader_raw_geometry(sco_loader *loader, size_t count, size_t size)
{
    return count_geometry(loader, count, size)
               ? check_memory(loader, sco_arena_alloc_raw(loader->arena, count, size))
               : NULL;
}

void *sco_loader_scratch_geometry(sco_loader *loader, size_t count, size_t size)
{
    return count_geometry(loader, count, size) ? sco_loader_scratch(loader, count, size) : NULL;
}

const char *sco_loader_name(sco_loader *loader, const char *name)
{
    char *copy = name[0] ? check_memory(loader, sco_arena_strdup(loader->arena, name)) : NULL;
    if (!copy)
        return "";
    sco_make_printable(copy);
    return copy;
}

bool sco_loader_reserve_materials(sco_loader *loader, uint32_t count)
{
    loader->materials = sco_loader_keep(loader, count, sizeof *loader->materials);
    if (!loader->materials)
        return false;
    for (uint32_t i = 0; i < count; i++)
        loader->materials[i] = (sco_model_material)SCO_MODEL_MATERIAL_DEFAULT;
    loader->model->materials = loader->materials;
    loader->model->material_count = count;
    return true;
}

bool sco_loader_reserve_images(sco_loader *loader, size_t count)
{
    loader->images = sco_loader_keep(loader, count, sizeof *loader->images);
    loader->image_sources = sco_loader_scratch(loader, count, sizeof *loader->image_sources);
    loader->model->images = loader->images;
    return loader->images && loader->image_sources;
}

bool sco_loader_choose(sco_loader *loader, const char *kind, const char *wanted,
                       const char *const *names, uint32_t count, uint32_t *chosen)
{
    if (!wanted || !wanted[0])
        return true;
    for (*chosen = 0; *chosen < count; ++*chosen) {
        if (strcmp(names[*chosen], wanted) == 0)
            return true;
    }
    if (!count)
        return sco_loader_fail(loader, SCO_ERROR_USAGE, "has no %s \"%s\", nor any other", kind,
                               wanted);
    unsigned long index = strtoul(wanted, NULL, 10);
    if (wanted[strspn(wanted, "0123456789")] || index >= count)
        return sco_loader_fail(loader, SCO_ERROR_USAGE,
                               "has no %s \"%s\": give a name, or an index below %u", kind, wanted,
                               count);
    *chosen = (uint32_t)index;
    return true;
}

bool sco_loader_choose_scene(sco_loader *loader, const char *const *names, uint32_t count,
                             uint32_t preferred)
{
    sco_model *model = loader->model;
    model->scene_names = names;
    model->scene_count = count;
    model->scene = preferred;

    return sco_loader_choose(loader, "scene", loader->options.scene, names, count, &model->scene);
}

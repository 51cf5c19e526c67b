/* The steps of loading a model, whatever its format. */
#include <locale.h>

#include "base/desc.h"
#include "import/encoding.h"
#include "import/host_ref.h"
#include "import/images.h"
#include "import/measure.h"
#include "import/nodes.h"
#include "import/readers.h"

typedef struct owned_model {
    sco_model model;
    sco_host_ref owner;
    sco_arena arena; /* all but the images' pixels */
} owned_model;

/* Only glTF has variants. */
static bool check_no_variant(sco_loader *loader)
{
    uint32_t unused;
    return sco_loader_choose(loader, "variant", loader->options.variant, NULL, 0, &unused);
}

static bool read_without_variants(sco_loader *loader, sco_model_format format, sco_bytes bytes)
{
    switch (format) {
    case SCO_MODEL_OBJ:
        return sco_read_obj(loader, bytes);
    case SCO_MODEL_PLY:
        return sco_read_ply(loader, bytes);
    case SCO_MODEL_STL:
        return sco_read_stl(loader, bytes);
    default:
        return loader->options.isolator ? sco_read_in_isolation(loader, format, bytes)
                                        : sco_read_with_assimp(loader, format, bytes);
    }
}

static bool run_reader(sco_loader *loader, sco_model_format format, sco_bytes bytes)
{
    /* The parsers follow the thread's locale, whose decimal mark may be a comma. */
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain)
        return sco_loader_fail_memory(loader);
    locale_t previous = uselocale(plain);

    uint64_t start = sco_now();
    bool ok = format == SCO_MODEL_GLB || format == SCO_MODEL_GLTF
                  ? sco_read_gltf(loader, format, bytes)
                  : check_no_variant(loader) && read_without_variants(loader, format, bytes);
    sco_trace_span(loader->host, "parse model", start);

    uselocale(previous);
    freelocale(plain);
    return ok;
}

static bool load_bytes(sco_loader *loader, sco_bytes bytes)
{
    if (sco_binary_stl_size(bytes) != bytes.size && !sco_decode_unicode(loader, &bytes, NULL))
        return false;
    if (!bytes.size)
        return sco_loader_fail(loader, SCO_ERROR_FORMAT, "the file is empty");
    sco_model_format format = sco_detect_model_format(loader->files.model_path, bytes);
    if (format == SCO_MODEL_UNKNOWN)
        return sco_loader_fail(loader, SCO_ERROR_FORMAT,
                               "not a glTF, FBX, OBJ, STL, PLY, COLLADA, 3MF or 3DS model");
    loader->model->format = sco_model_format_name(format);
    return sco_loader_progress(loader, SCO_PROGRESS_READ) && run_reader(loader, format, bytes) &&
           sco_nodes_end(loader) && sco_measure_model(loader) &&
           sco_loader_progress(loader, SCO_PROGRESS_PARSED) && sco_load_images(loader) &&
           sco_loader_progress(loader, 1);
}

static bool load(owned_model *result, const char *path, const sco_model_load_desc *options,
                 sco_error *error)
{
    sco_host *host = result->owner.host;
    sco_loader loader = {
        .host = host,
        .options = *options,
        .budget = sco_budget_from_limits(&options->limits),
        .files = {.host = host,
                  .budget = &loader.budget,
                  .model_path = path,
                  .on_file = options->on_file,
                  .user = options->user},
        .scratch = {.host = host},
        .model = &result->model,
        .arena = &result->arena,
    };
    uint64_t start = sco_now();
    sco_bytes bytes;
    bool ok = sco_files_confine(&loader.files, options->confine, error) &&
              sco_files_read_model(&loader.files, &bytes, error) && load_bytes(&loader, bytes);
    if (loader.failed && error) {
        *error = loader.error;
        sco_error_prefix(error, "%s", path);
    }
    sco_arena_finish(&loader.scratch);
    sco_files_finish(&loader.files);
    sco_trace_span(host, "load model", start);
    return ok;
}

static bool check_request(const char *path, const sco_model_load_desc *options, sco_error *error)
{
    if (!path)
        return sco_fail(error, SCO_ERROR_USAGE, "the model's path is NULL");
    if ((unsigned)options->up > SCO_UP_NEGATIVE_Z)
        return sco_fail(error, SCO_ERROR_USAGE, "%u is not an up axis", options->up);
    return true;
}

sco_model *sco_model_load(const char *path, const sco_model_load_desc *desc, sco_error *error)
{
    sco_model_load_desc options;
    sco_host_ref owner;
    if (!sco_desc_read(&options, desc, error) || !check_request(path, &options, error) ||
        !sco_host_ref_init(&owner, options.host, error))
        return NULL;
    owned_model *result = SCO_NEW(owner.host, owned_model);
    if (!result) {
        sco_host_ref_finish(owner);
        sco_fail_memory(error);
        return NULL;
    }
    result->model.struct_size = sizeof result->model;
    result->owner = owner;
    result->arena.host = owner.host;
    if (load(result, path, &options, error))
        return &result->model;
    sco_model_destroy(&result->model);
    return NULL;
}

void sco_model_drop_pixels(sco_model *model, uint32_t index)
{
    if (index >= model->image_count)
        return;
    sco_model_image *image = (sco_model_image *)&model->images[index];
    sco_free(((owned_model *)model)->owner.host, image->picture.pixels);
    image->picture.pixels = NULL;
}

void sco_model_destroy(sco_model *model)
{
    if (!model)
        return;
    owned_model *owned = (owned_model *)model;
    sco_host_ref owner = owned->owner;
    for (uint32_t i = 0; i < model->image_count; i++)
        sco_model_drop_pixels(model, i);
    sco_arena_finish(&owned->arena);
    sco_free(owner.host, owned);
    sco_host_ref_finish(owner);
}

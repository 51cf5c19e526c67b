/* The public functions that encode and save a picture. */
#include <string.h>
#include <strings.h>

#include "base/desc.h"
#include "base/error.h"
#include "base/memory.h"
#include "import/host_ref.h"
#include "import/picture/codec.h"
#include "import/picture/pixels.h"

enum {
    DEFAULT_QUALITY = 92
};

static const struct {
    bool (*encode)(sco_encoder *encoder);
    sco_pixel_format input;
} encoders[] = {
    [SCO_PICTURE_PNG] = {sco_encode_png, SCO_PIXEL_RGBA8},
    [SCO_PICTURE_JPEG] = {sco_encode_jpeg, SCO_PIXEL_RGBA8},
    [SCO_PICTURE_WEBP] = {sco_encode_webp, SCO_PIXEL_RGBA8},
    [SCO_PICTURE_EXR] = {sco_encode_exr, SCO_PIXEL_RGBA32F},
};

sco_picture_type sco_picture_type_from_path(const char *path)
{
    static const struct {
        const char *extension;
        sco_picture_type type;
    } types[] = {
        {".png", SCO_PICTURE_PNG},   {".jpg", SCO_PICTURE_JPEG}, {".jpeg", SCO_PICTURE_JPEG},
        {".webp", SCO_PICTURE_WEBP}, {".exr", SCO_PICTURE_EXR},
    };
    const char *extension = path ? strrchr(path, '.') : NULL;
    for (size_t i = 0; extension && i < SCO_COUNT(types); i++) {
        if (strcasecmp(extension, types[i].extension) == 0)
            return types[i].type;
    }
    return SCO_PICTURE_AUTO;
}

bool sco_encoder_keep(sco_encoder *encoder, const void *data, size_t size)
{
    encoder->data = sco_alloc(encoder->host, size);
    if (!encoder->data)
        return sco_fail_memory(encoder->error);
    memcpy(encoder->data, data, size);
    encoder->size = size;
    return true;
}

static bool check_request(const sco_picture *picture, const sco_picture_save_desc *desc,
                          sco_error *error)
{
    if (!picture || !picture->pixels || !picture->width || !picture->height)
        return sco_fail(error, SCO_ERROR_USAGE, "the picture has no pixels");
    if ((unsigned)picture->format > SCO_PIXEL_RGBA32F)
        return sco_fail(error, SCO_ERROR_USAGE, "%u is not a pixel format", picture->format);
    if ((unsigned)desc->type >= SCO_COUNT(encoders))
        return sco_fail(error, SCO_ERROR_USAGE, "%u is not a picture type", desc->type);
    if (desc->quality > 100)
        return sco_fail(error, SCO_ERROR_USAGE, "the quality is %u, over 100", desc->quality);
    if (SCO_MAX(picture->width, picture->height) > SCO_MAX_PICTURE_SIDE)
        return sco_fail(error, SCO_ERROR_LIMIT,
                        "the picture has %ux%u pixels, over the fixed limit of %d a side",
                        picture->width, picture->height, SCO_MAX_PICTURE_SIDE);
    sco_budget budget = sco_budget_from_limits(&desc->limits);
    return sco_budget_check(&budget, SCO_LIMIT_OUTPUT_PIXELS, sco_pixel_count(picture), error);
}

static bool encode(sco_encoder *encoder, sco_picture_type type, bool premultiplied)
{
    uint64_t start = sco_now();
    void *converted = NULL;
    if (premultiplied || encoder->picture.format != encoders[type].input) {
        converted = sco_convert_pixels(encoder->host, &encoder->picture, premultiplied,
                                       encoders[type].input);
        if (!converted)
            return sco_fail_memory(encoder->error);
        encoder->picture.format = encoders[type].input;
        encoder->picture.pixels = converted;
    }
    bool ok = encoders[type].encode(encoder);
    sco_free(encoder->host, converted);
    sco_trace_span(encoder->host, "encode picture", start);
    return ok;
}

typedef struct owned_blob {
    sco_blob blob;
    sco_host_ref owner;
} owned_blob;

sco_blob *sco_picture_encode(const sco_picture *picture, const sco_picture_save_desc *desc,
                             sco_error *error)
{
    sco_picture_save_desc options;
    sco_host_ref owner;
    if (!sco_desc_read(&options, desc, error) || !check_request(picture, &options, error) ||
        !sco_host_ref_init(&owner, options.host, error))
        return NULL;
    owned_blob *result = SCO_NEW(owner.host, owned_blob);
    if (!result) {
        sco_host_ref_finish(owner);
        sco_fail_memory(error);
        return NULL;
    }

    sco_encoder encoder = {
        .host = owner.host,
        .picture = *picture,
        .quality = SCO_OR(options.quality, DEFAULT_QUALITY),
        .error = error,
    };
    bool ok = encode(&encoder, SCO_OR(options.type, SCO_PICTURE_PNG), options.premultiplied);
    *result = (owned_blob){{encoder.data, encoder.size}, owner};
    if (ok)
        return &result->blob;
    sco_blob_destroy(&result->blob);
    return NULL;
}

void sco_blob_destroy(sco_blob *blob)
{
    if (!blob)
        return;
    sco_host_ref owner = ((owned_blob *)blob)->owner;
    sco_free(owner.host, (void *)blob->data);
    sco_free(owner.host, blob);
    sco_host_ref_finish(owner);
}

bool sco_blob_save(const sco_blob *blob, const char *path, sco_error *error)
{
    return sco_file_write(path, &(sco_bytes){blob->data, blob->size}, 1, error);
}

bool sco_picture_save(const sco_picture *picture, const char *path,
                      const sco_picture_save_desc *desc, sco_error *error)
{
    sco_picture_save_desc options;
    if (!path)
        return sco_fail(error, SCO_ERROR_USAGE, "the picture's path is NULL");
    if (!sco_desc_read(&options, desc, error))
        return false;
    options.struct_size = sizeof options;
    options.type = SCO_OR(options.type, sco_picture_type_from_path(path));
    if (!options.type)
        return sco_fail(error, SCO_ERROR_USAGE,
                        "%s: the name must end in .png, .jpg, .webp or .exr", path);

    sco_blob *blob = sco_picture_encode(picture, &options, error);
    if (!blob) {
        sco_error_prefix(error, "%s", path);
        return false;
    }
    bool ok = sco_blob_save(blob, path, error);
    sco_blob_destroy(blob);
    return ok;
}

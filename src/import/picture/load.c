/* Recognising a picture's format, and the public functions that load one. */
#include <limits.h>
#include <string.h>

#include "base/desc.h"
#include "base/error.h"
#include "base/memory.h"
#include "import/host_ref.h"
#include "import/picture/codec.h"
#include "import/picture/pixels.h"

/* The decoding libraries count bytes in an int. */
static bool check_encoded_size(uint64_t size, sco_error *error)
{
    return size <= INT_MAX ||
           sco_fail(error, SCO_ERROR_LIMIT, "the picture is over the fixed limit of 2 GiB");
}

typedef struct picture_format {
    const char *name;
    const char *signature;
    size_t signature_offset;
    bool (*decode)(sco_decoder *decoder);
} picture_format;

static const picture_format *find_format(const uint8_t *data, size_t size)
{
    static const picture_format tga = {"TGA", NULL, 0, sco_decode_tga_or_bmp};
    static const picture_format formats[] = {
        {"PNG", "\x89PNG", 0, sco_decode_png}, {"JPEG", "\xff\xd8\xff", 0, sco_decode_jpeg},
        {"WebP", "WEBP", 8, sco_decode_webp},  {"HDR", "#?", 0, sco_decode_hdr},
        {"EXR", "v/1\x01", 0, sco_decode_exr}, {"BMP", "BM", 0, sco_decode_tga_or_bmp},
        {"DDS", "DDS ", 0, sco_decode_dds},    {"KTX2", "KTX 20", 1, sco_decode_ktx2},
    };
    for (const picture_format *format = formats; format < formats + SCO_COUNT(formats); format++) {
        size_t length = strlen(format->signature);
        if (size >= format->signature_offset + length &&
            memcmp(data + format->signature_offset, format->signature, length) == 0)
            return format;
    }
    return sco_looks_like_tga(data, size) ? &tga : NULL;
}

bool sco_decode(sco_decoder *decoder)
{
    if (!decoder->size)
        return sco_fail(decoder->error, SCO_ERROR_FORMAT, "the picture is empty");
    if (!check_encoded_size(decoder->size, decoder->error))
        return false;
    const picture_format *format = find_format(decoder->data, decoder->size);
    if (!format)
        return sco_fail(decoder->error, SCO_ERROR_FORMAT,
                        "not a PNG, JPEG, WebP, HDR, EXR, TGA, BMP, DDS or KTX2 picture");

    decoder->format_name = format->name;
    if (format->decode(decoder))
        return true;
    sco_free(decoder->host, decoder->picture.pixels);
    decoder->picture = (sco_picture){0};
    return false;
}

bool sco_decoder_fail(sco_decoder *decoder, const char *cause)
{
    return sco_fail(decoder->error, SCO_ERROR_FORMAT, "the %s picture is damaged: %s",
                    decoder->format_name, cause);
}

bool sco_decoder_fail_cut_off(sco_decoder *decoder)
{
    return sco_fail(decoder->error, SCO_ERROR_FORMAT, "the %s picture is cut off",
                    decoder->format_name);
}

bool sco_decoder_set_size(sco_decoder *decoder, int64_t width, int64_t height,
                          sco_pixel_format format)
{
    if (width <= 0 || height <= 0)
        return sco_decoder_fail(decoder, "it has no pixels");
    uint64_t count = sco_saturating_multiply((uint64_t)width, (uint64_t)height);
    if (!sco_budget_check(decoder->budget, SCO_LIMIT_PICTURE_PIXELS, count, decoder->error)) {
        sco_error_prefix(decoder->error, "the picture has %lldx%lld pixels", (long long)width,
                         (long long)height);
        return false;
    }
    if (SCO_MAX(width, height) > SCO_MAX_PICTURE_SIDE)
        return sco_fail(decoder->error, SCO_ERROR_LIMIT,
                        "the picture has %lldx%lld pixels, over the fixed limit of %d a side",
                        (long long)width, (long long)height, SCO_MAX_PICTURE_SIDE);
    decoder->picture = (sco_picture){(uint32_t)width, (uint32_t)height, format};
    decoder->decoded_size = SCO_MAX(decoder->decoded_size, sco_picture_size(&decoder->picture));
    return true;
}

bool sco_decoder_check_length(sco_decoder *decoder, uint64_t bits, uint64_t most)
{
    return sco_pixel_count(&decoder->picture) * bits / most <= decoder->size ||
           sco_decoder_fail_cut_off(decoder);
}

bool sco_decoder_begin(sco_decoder *decoder, int64_t width, int64_t height, sco_pixel_format format)
{
    if (!sco_decoder_set_size(decoder, width, height, format))
        return false;
    if (decoder->skip_pixels)
        return true;
    decoder->picture.pixels = sco_alloc(decoder->host, sco_picture_size(&decoder->picture));
    return decoder->picture.pixels || sco_fail_memory(decoder->error);
}

typedef struct owned_picture {
    sco_picture picture;
    sco_host_ref owner;
} owned_picture;

static owned_picture *create_picture(sco_picture_load_desc *desc,
                                     const sco_picture_load_desc *given, sco_error *error)
{
    sco_host_ref owner;
    if (!sco_desc_read(desc, given, error) || !sco_host_ref_init(&owner, desc->host, error))
        return NULL;
    owned_picture *result = SCO_NEW(owner.host, owned_picture);
    if (!result) {
        sco_host_ref_finish(owner);
        sco_fail_memory(error);
        return NULL;
    }
    result->owner = owner;
    return result;
}

static bool check_decoded_size(sco_decoder header)
{
    header.skip_pixels = true;
    return sco_decode(&header) && sco_budget_check(header.budget, SCO_LIMIT_DECODED_SIZE,
                                                   header.decoded_size, header.error);
}

static bool decode_into(owned_picture *result, sco_bytes bytes, const sco_picture_load_desc *desc,
                        sco_error *error)
{
    uint64_t start = sco_now();
    sco_budget budget = sco_budget_from_limits(&desc->limits);
    sco_decoder decoder = {
        .host = result->owner.host,
        .budget = &budget,
        .data = bytes.data,
        .size = bytes.size,
        .size_hint = desc->size_hint,
        .skip_pixels = desc->skip_pixels,
        .error = error,
    };
    bool ok = sco_budget_check(&budget, SCO_LIMIT_FILE_SIZE, bytes.size, error) &&
              (desc->skip_pixels || check_decoded_size(decoder)) && sco_decode(&decoder);
    result->picture = decoder.picture;
    sco_trace_span(decoder.host, "decode picture", start);
    return ok;
}

sco_picture *sco_picture_decode(const void *data, size_t size, const sco_picture_load_desc *desc,
                                sco_error *error)
{
    sco_picture_load_desc options;
    owned_picture *result = create_picture(&options, desc, error);
    if (!result)
        return NULL;
    if (decode_into(result, (sco_bytes){data, data ? size : 0}, &options, error))
        return &result->picture;
    sco_picture_destroy(&result->picture);
    return NULL;
}

static void *read_file(sco_host *host, const char *path, const sco_limits *limits, size_t *size,
                       sco_error *error)
{
    sco_file file;
    if (!sco_file_open(&file, NULL, path, error))
        return NULL;
    sco_budget budget = sco_budget_from_limits(limits);
    bool fits = sco_budget_check(&budget, SCO_LIMIT_FILE_SIZE, file.size, error) &&
                check_encoded_size(file.size, error);
    if (!fits)
        sco_error_prefix(error, "%s", path);
    void *data = fits ? sco_file_contents(host, &file, size, error) : NULL;
    sco_file_close(&file);
    return data;
}

sco_picture *sco_picture_load(const char *path, const sco_picture_load_desc *desc, sco_error *error)
{
    if (!path) {
        sco_error_set(error, SCO_ERROR_USAGE, "the picture's path is NULL");
        return NULL;
    }
    sco_picture_load_desc options;
    owned_picture *result = create_picture(&options, desc, error);
    if (!result)
        return NULL;

    size_t size;
    void *data = read_file(result->owner.host, path, &options.limits, &size, error);
    bool ok = data && decode_into(result, (sco_bytes){data, size}, &options, error);
    if (data && !ok)
        sco_error_prefix(error, "%s", path);
    sco_free(result->owner.host, data);
    if (ok)
        return &result->picture;
    sco_picture_destroy(&result->picture);
    return NULL;
}

void sco_picture_destroy(sco_picture *picture)
{
    if (!picture)
        return;
    sco_host_ref owner = ((owned_picture *)picture)->owner;
    sco_free(owner.host, picture->pixels);
    sco_free(owner.host, picture);
    sco_host_ref_finish(owner);
}

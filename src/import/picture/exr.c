/* OpenEXR, through tinyexr. Its colours have alpha multiplied in, and ours do not. */
#include <stdlib.h>
#include <tinyexr.h>

#include "base/error.h"
#include "base/memory.h"
#include "import/picture/codec.h"
#include "import/picture/pixels.h"

#define LARGEST_HALF 65504.0f

static bool fail_decoding(sco_decoder *decoder, const char *cause)
{
    sco_error_set(decoder->error, SCO_ERROR_FORMAT, "the EXR picture cannot be read: %s",
                  cause ? cause : "it is damaged or cut off");
    FreeEXRErrorMessage(cause);
    return false;
}

static bool read_size(sco_decoder *decoder)
{
    EXRVersion version;
    if (ParseEXRVersionFromMemory(&version, decoder->data, decoder->size) != TINYEXR_SUCCESS)
        return fail_decoding(decoder, NULL);

    EXRHeader header;
    InitEXRHeader(&header);
    const char *cause = NULL;
    int status = ParseEXRHeaderFromMemory(&header, &version, decoder->data, decoder->size, &cause);
    EXRBox2i window = header.data_window;
    FreeEXRHeader(&header);
    if (status != TINYEXR_SUCCESS)
        return fail_decoding(decoder, cause);
    return sco_decoder_begin(decoder, (int64_t)window.max_x - window.min_x + 1,
                             (int64_t)window.max_y - window.min_y + 1, SCO_PIXEL_RGBA32F);
}

bool sco_decode_exr(sco_decoder *decoder)
{
    if (!read_size(decoder))
        return false;
    if (decoder->skip_pixels)
        return true;

    float *pixels = NULL;
    int width;
    int height;
    const char *cause = NULL;
    if (LoadEXRFromMemory(&pixels, &width, &height, decoder->data, decoder->size, &cause) !=
        TINYEXR_SUCCESS)
        return fail_decoding(decoder, cause);

    float *out = decoder->picture.pixels;
    size_t channels = 4 * sco_pixel_count(&decoder->picture);
    for (size_t i = 0; i < channels; i += 4) {
        float alpha = pixels[i + 3];
        for (size_t c = 0; c < 3; c++)
            out[i + c] = alpha > 0 && alpha < 1 ? pixels[i + c] / alpha : pixels[i + c];
        out[i + 3] = alpha;
    }
    free(pixels);
    return true;
}

/* The file's channels are in alphabetical order: A, B, G, R. */
static void split_into_planes(const sco_picture *picture, float *planes)
{
    const float *pixel = picture->pixels;
    size_t count = sco_pixel_count(picture);
    for (size_t i = 0; i < count; i++, pixel += 4) {
        planes[i] = pixel[3];
        for (size_t c = 0; c < 3; c++) {
            float value = pixel[c] * pixel[3];
            planes[(3 - c) * count + i] = SCO_CLAMP(value, -LARGEST_HALF, LARGEST_HALF);
        }
    }
}

bool sco_encode_exr(sco_encoder *encoder)
{
    float *planes = sco_alloc(encoder->host, sco_picture_size(&encoder->picture));
    if (!planes)
        return sco_fail_memory(encoder->error);
    split_into_planes(&encoder->picture, planes);

    EXRChannelInfo channels[4] = {{.name = "A"}, {.name = "B"}, {.name = "G"}, {.name = "R"}};
    unsigned char *images[4];
    int given_types[4];
    int stored_types[4];
    for (size_t c = 0; c < 4; c++) {
        images[c] = (unsigned char *)(planes + c * sco_pixel_count(&encoder->picture));
        given_types[c] = TINYEXR_PIXELTYPE_FLOAT;
        stored_types[c] = TINYEXR_PIXELTYPE_HALF;
    }
    EXRHeader header = {
        .channels = channels,
        .num_channels = 4,
        .pixel_types = given_types,
        .requested_pixel_types = stored_types,
        .compression_type = TINYEXR_COMPRESSIONTYPE_ZIP,
    };
    EXRImage image = {
        .images = images,
        .num_channels = 4,
        .width = (int)encoder->picture.width,
        .height = (int)encoder->picture.height,
    };

    unsigned char *data = NULL;
    size_t size = SaveEXRImageToMemory(&image, &header, &data, NULL);
    bool ok =
        size && data ? sco_encoder_keep(encoder, data, size) : sco_fail_memory(encoder->error);
    free(data);
    sco_free(encoder->host, planes);
    return ok;
}

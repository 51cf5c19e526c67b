/* WebP, through libwebp. */
#include <errno.h>
#include <webp/decode.h>
#include <webp/encode.h>

#include "base/error.h"
#include "import/picture/codec.h"
#include "import/picture/pixels.h"

static bool check_status(sco_decoder *decoder, VP8StatusCode status)
{
    switch (status) {
    case VP8_STATUS_OK:
        return true;
    case VP8_STATUS_OUT_OF_MEMORY:
        /* Newer versions say this of a damaged alpha plane too. */
        return errno == ENOMEM ? sco_fail_memory(decoder->error)
                               : sco_decoder_fail(decoder, "its alpha is invalid");
    case VP8_STATUS_NOT_ENOUGH_DATA:
        return sco_decoder_fail_cut_off(decoder);
    default:
        return sco_decoder_fail(decoder, "it is animated, or its bitstream is invalid");
    }
}

bool sco_decode_webp(sco_decoder *decoder)
{
    errno = 0;
    WebPDecoderConfig config;
    if (!WebPInitDecoderConfig(&config))
        return sco_fail(decoder->error, SCO_ERROR_UNSUPPORTED, "libwebp has the wrong version");
    if (!check_status(decoder, WebPGetFeatures(decoder->data, decoder->size, &config.input)) ||
        !sco_decoder_begin(decoder, config.input.width, config.input.height, SCO_PIXEL_RGBA8))
        return false;
    if (decoder->skip_pixels)
        return true;

    config.output.colorspace = MODE_RGBA;
    config.output.is_external_memory = 1;
    config.output.u.RGBA = (WebPRGBABuffer){
        .rgba = decoder->picture.pixels,
        .stride = 4 * config.input.width,
        .size = sco_picture_size(&decoder->picture),
    };
    return check_status(decoder, WebPDecode(decoder->data, decoder->size, &config));
}

bool sco_encode_webp(sco_encoder *encoder)
{
    const uint8_t *pixels = encoder->picture.pixels;
    int width = (int)encoder->picture.width;
    int height = (int)encoder->picture.height;
    if (SCO_MAX(width, height) > WEBP_MAX_DIMENSION)
        return sco_fail(encoder->error, SCO_ERROR_LIMIT,
                        "the picture has %dx%d pixels, over WebP's limit of %d a side", width,
                        height, WEBP_MAX_DIMENSION);

    uint8_t *data = NULL;
    size_t size =
        encoder->quality == 100
            ? WebPEncodeLosslessRGBA(pixels, width, height, 4 * width, &data)
            : WebPEncodeRGBA(pixels, width, height, 4 * width, (float)encoder->quality, &data);
    bool ok = size ? sco_encoder_keep(encoder, data, size) : sco_fail_memory(encoder->error);
    WebPFree(data);
    return ok;
}

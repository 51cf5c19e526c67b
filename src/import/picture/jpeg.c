/* JPEG, through libjpeg-turbo. */
#include <string.h>
#include <turbojpeg.h>

#include "base/error.h"
#include "base/memory.h"
#include "import/picture/codec.h"
#include "import/picture/pixels.h"

/* Many cameras and editors write files that earn a warning yet decode well, so of the warnings
 * only missing data counts. The library tells them apart by their text alone. */
static bool check_status(sco_decoder *decoder, tjhandle handle, int status)
{
    if (status == 0)
        return true;
    const char *cause = tjGetErrorStr2(handle);
    if (strcasestr(cause, "premature end"))
        return sco_decoder_fail_cut_off(decoder);
    return tjGetErrorCode(handle) == TJERR_WARNING || sco_decoder_fail(decoder, cause);
}

/* The inverse DCT can produce a half, a quarter or an eighth of the size, for less work. */
static tjscalingfactor choose_scale(int side, uint32_t size_hint)
{
    tjscalingfactor scale = {1, 1};
    while (size_hint && scale.denom < 8 && (uint32_t)(side / (2 * scale.denom)) >= size_hint)
        scale.denom *= 2;
    return scale;
}

/* The inks are stored inverted, so that 255 means none. */
static void cmyk_to_rgba(sco_picture *picture)
{
    uint8_t *pixel = picture->pixels;
    for (size_t left = sco_pixel_count(picture); left > 0; left--, pixel += 4) {
        for (int c = 0; c < 3; c++)
            pixel[c] = (uint8_t)((pixel[c] * pixel[3] + 127) / 255);
        pixel[3] = 255;
    }
}

static bool read_pixels(sco_decoder *decoder, tjhandle handle, bool is_cmyk)
{
    /* After a warning the library reports even a fatal error as one. Whether it got to the end
     * shows in the last pixel. */
    static const uint8_t unwritten[4] = {0x5c, 0x07, 0x1a, 0};
    sco_picture *picture = &decoder->picture;
    uint8_t *last = (uint8_t *)picture->pixels + sco_picture_size(picture) - sizeof unwritten;
    memcpy(last, unwritten, sizeof unwritten);

    int status =
        tjDecompress2(handle, decoder->data, decoder->size, picture->pixels, (int)picture->width, 0,
                      (int)picture->height, is_cmyk ? TJPF_CMYK : TJPF_RGBA, TJFLAG_LIMITSCANS);
    if (!check_status(decoder, handle, status))
        return false;
    if (status != 0 && memcmp(last, unwritten, sizeof unwritten) == 0)
        return sco_decoder_fail(decoder, tjGetErrorStr2(handle));
    if (is_cmyk)
        cmyk_to_rgba(picture);
    return true;
}

/* Huffman coding spends a bit or more on each block of 64 pixels. Arithmetic coding, which has a
 * marker for its tables, has no such floor. */
static bool check_length(sco_decoder *decoder)
{
    enum {
        PIXELS_IN_A_BYTE = 8 * 64
    };
    bool is_short = sco_pixel_count(&decoder->picture) / PIXELS_IN_A_BYTE > decoder->size;
    return !is_short || memmem(decoder->data, decoder->size, "\xff\xcc", 2) ||
           sco_decoder_fail_cut_off(decoder);
}

static bool decode(sco_decoder *decoder, tjhandle handle)
{
    int width = 0;
    int height = 0;
    int subsampling;
    int color_space = TJCS_RGB;
    int status = tjDecompressHeader3(handle, decoder->data, decoder->size, &width, &height,
                                     &subsampling, &color_space);
    if (!check_status(decoder, handle, status) ||
        !sco_decoder_set_size(decoder, width, height, SCO_PIXEL_RGBA8) || !check_length(decoder))
        return false;
    if (decoder->skip_pixels)
        return true;

    tjscalingfactor scale = choose_scale(SCO_MAX(width, height), decoder->size_hint);
    return sco_decoder_begin(decoder, TJSCALED(width, scale), TJSCALED(height, scale),
                             SCO_PIXEL_RGBA8) &&
           read_pixels(decoder, handle, color_space == TJCS_CMYK || color_space == TJCS_YCCK);
}

bool sco_decode_jpeg(sco_decoder *decoder)
{
    tjhandle handle = tjInitDecompress();
    if (!handle)
        return sco_fail_memory(decoder->error);
    bool ok = decode(decoder, handle);
    tjDestroy(handle);
    return ok;
}

static void lay_over_white(const sco_picture *picture, uint8_t *rgb)
{
    const uint8_t *pixel = picture->pixels;
    for (size_t left = sco_pixel_count(picture); left > 0; left--, pixel += 4) {
        for (int c = 0; c < 3; c++)
            *rgb++ = (uint8_t)((pixel[c] * pixel[3] + 255 * (255 - pixel[3]) + 127) / 255);
    }
}

static bool encode(sco_encoder *encoder, tjhandle handle, const uint8_t *rgb)
{
    unsigned char *data = NULL;
    unsigned long size = 0;
    /* Halving the chroma smears the sharp coloured edges that rendered pictures are full of. */
    int status =
        tjCompress2(handle, rgb, (int)encoder->picture.width, 0, (int)encoder->picture.height,
                    TJPF_RGB, &data, &size, TJSAMP_444, (int)encoder->quality, TJFLAG_ACCURATEDCT);
    bool ok = status == 0 ? sco_encoder_keep(encoder, data, size) : sco_fail_memory(encoder->error);
    tjFree(data);
    return ok;
}

bool sco_encode_jpeg(sco_encoder *encoder)
{
    tjhandle handle = tjInitCompress();
    if (!handle)
        return sco_fail_memory(encoder->error);
    uint8_t *rgb = sco_alloc(encoder->host, 3 * sco_pixel_count(&encoder->picture));
    if (rgb)
        lay_over_white(&encoder->picture, rgb);
    bool ok = rgb ? encode(encoder, handle, rgb) : sco_fail_memory(encoder->error);
    sco_free(encoder->host, rgb);
    tjDestroy(handle);
    return ok;
}

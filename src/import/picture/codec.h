/* What the picture formats have in common. Each has a file of its own. */
#pragma once

#include <scoria/picture.h>

#include "base/file.h"
#include "import/budget.h"

typedef struct sco_decoder {
    sco_host *host;
    const sco_budget *budget; /* for the size of one picture; the caller charges `decoded_size` */
    const uint8_t *data;
    size_t size;
    uint32_t size_hint;
    bool skip_pixels;
    sco_error *error;

    const char *format_name;
    sco_picture picture;   /* the result; its pixels are the host's memory */
    uint64_t decoded_size; /* at full size, and known from the header */
} sco_decoder;

/* Finds the format and decodes. Nothing is left to free on failure. */
bool sco_decode(sco_decoder *decoder);

/* For the formats: checks the size against the limits and records it. */
bool sco_decoder_set_size(sco_decoder *decoder, int64_t width, int64_t height,
                          sco_pixel_format format);
/* The same, and then allocates the pixels unless they are to be skipped. */
bool sco_decoder_begin(sco_decoder *decoder, int64_t width, int64_t height,
                       sco_pixel_format format);
/* Refuses a file that is too short for its size, if a byte can stand for at most `most` bits and a
 * pixel has `bits`. */
bool sco_decoder_check_length(sco_decoder *decoder, uint64_t bits, uint64_t most);
/* Both return false. */
bool sco_decoder_fail(sco_decoder *decoder, const char *cause);
bool sco_decoder_fail_cut_off(sco_decoder *decoder);

bool sco_decode_png(sco_decoder *decoder);
/* For 8-bit RGB or RGBA that is not interlaced, once the size is set. It leaves the pixels NULL
 * if the file is at all unusual, and fails only when memory is short. */
bool sco_try_png_quickly(sco_decoder *decoder, size_t channels);
bool sco_decode_jpeg(sco_decoder *decoder);
bool sco_decode_webp(sco_decoder *decoder);
bool sco_decode_hdr(sco_decoder *decoder);
bool sco_decode_exr(sco_decoder *decoder);
bool sco_decode_dds(sco_decoder *decoder);
bool sco_decode_ktx2(sco_decoder *decoder);
bool sco_decode_tga_or_bmp(sco_decoder *decoder);
/* TGA has no signature, so this asks whether the header is plausible. */
bool sco_looks_like_tga(const uint8_t *data, size_t size);

typedef struct sco_encoder {
    sco_host *host;
    sco_picture picture; /* RGBA32F for EXR, RGBA8 for the others */
    uint32_t quality;
    sco_error *error;

    uint8_t *data; /* the result, in the host's memory; the caller frees it, also on failure */
    size_t size;
} sco_encoder;

/* For the formats: makes a copy of a library's buffer the result. */
bool sco_encoder_keep(sco_encoder *encoder, const void *data, size_t size);

bool sco_encode_png(sco_encoder *encoder);
bool sco_encode_jpeg(sco_encoder *encoder);
bool sco_encode_webp(sco_encoder *encoder);
bool sco_encode_exr(sco_encoder *encoder);

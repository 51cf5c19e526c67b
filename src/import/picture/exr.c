/* OpenEXR, through tinyexr. Its colours have alpha multiplied in, and ours do not. */
#include <stdlib.h>
#include <string.h>
#include <tinyexr.h>

#include "base/error.h"
#include "base/memory.h"
#include "import/picture/exr_layout.h"
#include "import/picture/pixels.h"

#define LARGEST_HALF 65504.0f

static bool fail_decoding(sco_decoder *decoder, const char *cause)
{
    sco_error_set(decoder->error, SCO_ERROR_FORMAT, "the EXR picture cannot be read: %s",
                  cause ? cause : "it is damaged or cut off");
    FreeEXRErrorMessage(cause);
    return false;
}

static int find_channel(const EXRHeader *header, const char *name)
{
    for (int i = 0; i < header->num_channels; i++) {
        if (strcmp(header->channels[i].name, name) == 0 &&
            header->pixel_types[i] != TINYEXR_PIXELTYPE_UINT)
            return i;
    }
    return -1;
}

/* Finds R, G, B and A among the file's channels. A grey picture has Y; only A may be absent. */
static bool find_channels(sco_decoder *decoder, EXRHeader *header, int channels[4])
{
    static const char *const names[] = {"R", "G", "B", "A"};
    for (int c = 0; c < 4; c++) {
        channels[c] = find_channel(header, names[c]);
        if (channels[c] < 0 && c < 3)
            channels[c] = find_channel(header, "Y");
        if (channels[c] >= 0)
            header->requested_pixel_types[channels[c]] = TINYEXR_PIXELTYPE_FLOAT;
        else if (c < 3)
            return sco_fail(decoder->error, SCO_ERROR_UNSUPPORTED,
                            "the EXR picture has no channel named %s or Y", names[c]);
    }
    return true;
}

/* The whole picture, or one tile: a plane of floats for each of the file's channels. */
typedef struct block {
    unsigned char **planes;
    size_t x;
    size_t y;
    size_t width;
    size_t height;
} block;

static void copy_block(const block *from, const int channels[4], sco_picture *to)
{
    for (size_t y = 0; y < from->height && from->y + y < to->height; y++) {
        for (size_t x = 0; x < from->width && from->x + x < to->width; x++) {
            float *out = (float *)to->pixels + 4 * ((from->y + y) * to->width + from->x + x);
            for (int c = 0; c < 4; c++)
                out[c] =
                    channels[c] < 0 ? 1 : ((float *)from->planes[channels[c]])[y * from->width + x];
            for (int c = 0; c < 3 && out[3] > 0 && out[3] < 1; c++)
                out[c] /= out[3];
        }
    }
}

static bool read_pixels(sco_decoder *decoder, EXRHeader *header)
{
    int channels[4];
    if (!find_channels(decoder, header, channels))
        return false;
    EXRImage image;
    InitEXRImage(&image);
    image.num_channels = header->num_channels; /* or a failed image's planes are never freed */
    const char *cause = NULL;
    if (LoadEXRImageFromMemory(&image, header, decoder->data, decoder->size, &cause) !=
        TINYEXR_SUCCESS)
        return fail_decoding(decoder, cause);

    sco_picture *picture = &decoder->picture;
    if (image.images)
        copy_block(&(block){image.images, 0, 0, picture->width, picture->height}, channels,
                   picture);
    for (int i = 0; i < image.num_tiles; i++) {
        const EXRTile *tile = &image.tiles[i];
        size_t width = (size_t)header->tile_size_x;
        size_t height = (size_t)header->tile_size_y;
        copy_block(
            &(block){tile->images, tile->offset_x * width, tile->offset_y * height, width, height},
            channels, picture);
    }
    FreeEXRImage(&image);
    return true;
}

/* Has tinyexr read the chunks that were checked, and no others. */
static void follow_layout(const sco_exr_layout *layout, EXRHeader *header)
{
    header->chunk_count = 0;
    /* The table runs from the top whatever the order, but tinyexr would turn the picture over. */
    header->line_order = 0;
    if (layout->is_tiled) {
        header->tile_level_mode = TINYEXR_TILE_ONE_LEVEL;
        header->tile_size_x = (int)layout->chunk_width;
        header->tile_size_y = (int)layout->chunk_height;
    }
}

static bool decode(sco_decoder *decoder, EXRHeader *header)
{
    sco_exr_layout layout;
    if (!sco_exr_read_layout(decoder, &layout))
        return false;
    EXRVersion version;
    const char *cause = NULL;
    if (ParseEXRVersionFromMemory(&version, decoder->data, decoder->size) != TINYEXR_SUCCESS ||
        ParseEXRHeaderFromMemory(header, &version, decoder->data, decoder->size, &cause) !=
            TINYEXR_SUCCESS)
        return fail_decoding(decoder, cause);
    uint64_t channels = (uint64_t)header->num_channels;
    /* Deflate is the tightest of its ways to pack half floats. */
    if (!sco_decoder_check_length(decoder, 16 * channels, UINT64_C(8) * SCO_MAX_DEFLATE_RATIO))
        return false;
    /* The library unpacks every channel, wanted or not. */
    decoder->decoded_size += sco_pixel_count(&decoder->picture) * channels * sizeof(float);
    if (decoder->skip_pixels)
        return true;
    follow_layout(&layout, header);
    sco_picture size = decoder->picture;
    return sco_exr_check_chunks(decoder, &layout) &&
           sco_decoder_begin(decoder, size.width, size.height, size.format) &&
           read_pixels(decoder, header);
}

bool sco_decode_exr(sco_decoder *decoder)
{
    EXRHeader header;
    InitEXRHeader(&header);
    bool ok = decode(decoder, &header);
    FreeEXRHeader(&header);
    return ok;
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

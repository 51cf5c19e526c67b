#include "y4m.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static const float red_share = 0.299f;
static const float blue_share = 0.114f;

enum {
    HEADER_ROOM = 128
};

static float luma_of(float red, float green, float blue)
{
    return red_share * red + (1 - red_share - blue_share) * green + blue_share * blue;
}

static uint8_t code_of(float value, float zero, float range)
{
    return (uint8_t)(zero + value * (range / 255) + 0.5f);
}

static void convert_luma(const sco_picture *picture, uint8_t *luma)
{
    const uint8_t(*pixels)[4] = (const uint8_t(*)[4])picture->pixels;
    for (size_t i = 0; i < (size_t)picture->width * picture->height; i++)
        luma[i] = code_of(luma_of(pixels[i][0], pixels[i][1], pixels[i][2]), 16, 219);
}

/* Each sample is the mean of four pixels. At an odd edge the last ones count twice. */
static void convert_chroma(const sco_picture *picture, uint8_t *blue, uint8_t *red)
{
    const uint8_t(*pixels)[4] = (const uint8_t(*)[4])picture->pixels;
    size_t width = picture->width;
    for (size_t y = 0; y < picture->height; y += 2) {
        for (size_t x = 0; x < width; x += 2) {
            size_t at = y * width + x;
            size_t right = x + 1 < width;
            size_t down = y + 1 < picture->height ? width : 0;
            float mean[3];
            for (size_t i = 0; i < 3; i++)
                mean[i] = 0.25f * (float)(pixels[at][i] + pixels[at + right][i] +
                                          pixels[at + down][i] + pixels[at + down + right][i]);
            float luma = luma_of(mean[0], mean[1], mean[2]);
            *blue++ = code_of((mean[2] - luma) / (1 - blue_share), 128, 112);
            *red++ = code_of((mean[0] - luma) / (1 - red_share), 128, 112);
        }
    }
}

static size_t print_header(char *text, const sco_picture *picture, double fps)
{
    /* Readers reduce the fraction. */
    long seconds = fps == floor(fps) ? 1 : 1000;
    return (size_t)snprintf(
        text, HEADER_ROOM, "YUV4MPEG2 W%u H%u F%ld:%ld Ip A1:1 C420jpeg XCOLORRANGE=LIMITED\n",
        picture->width, picture->height, lround(fps * (double)seconds), seconds);
}

/* Not through stdio, where a closed pipe would stay behind as an error. */
static int write_all(const uint8_t *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t written = write(STDOUT_FILENO, bytes + done, size - done);
        if (written < 0 && errno != EINTR)
            return errno;
        done += written > 0 ? (size_t)written : 0;
    }
    return 0;
}

int y4m_write(const sco_picture *picture, double fps, bool is_first)
{
    size_t luma_size = (size_t)picture->width * picture->height;
    size_t chroma_size = (size_t)((picture->width + 1) / 2) * ((picture->height + 1) / 2);
    char *text = malloc(HEADER_ROOM + luma_size + 2 * chroma_size);
    if (!text)
        return ENOMEM;
    size_t length = is_first ? print_header(text, picture, fps) : 0;
    length += (size_t)snprintf(text + length, HEADER_ROOM - length, "FRAME\n");

    uint8_t *luma = (uint8_t *)text + length;
    convert_luma(picture, luma);
    convert_chroma(picture, luma + luma_size, luma + luma_size + chroma_size);
    int failure = write_all((const uint8_t *)text, length + luma_size + 2 * chroma_size);
    free(text);
    return failure;
}

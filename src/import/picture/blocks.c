/* BC1 to BC5. */
#include "import/picture/blocks.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

static void decode_colors(const uint8_t *block, bool may_cut_out, uint8_t pixels[16][4])
{
    uint8_t palette[4][4] = {{0}};
    uint32_t ends[2];
    for (size_t i = 0; i < 2; i++) {
        ends[i] = (uint32_t)sco_read_bytes(block + 2 * i, 2);
        palette[i][0] = sco_widen(ends[i] >> 11, 5);
        palette[i][1] = sco_widen(ends[i] >> 5 & 63, 6);
        palette[i][2] = sco_widen(ends[i] & 31, 5);
        palette[i][3] = 255;
    }
    for (int c = 0; c < 4; c++) {
        if (may_cut_out && ends[0] <= ends[1]) {
            palette[2][c] = (uint8_t)((palette[0][c] + palette[1][c]) / 2);
        } else {
            palette[2][c] = (uint8_t)((2 * palette[0][c] + palette[1][c]) / 3);
            palette[3][c] = (uint8_t)((palette[0][c] + 2 * palette[1][c]) / 3);
        }
    }
    for (int i = 0; i < 16; i++)
        memcpy(pixels[i], palette[block[4 + i / 4] >> 2 * (i % 4) & 3], 4);
}

static void decode_channel(const uint8_t *block, int channel, uint8_t pixels[16][4])
{
    uint8_t palette[8] = {block[0], block[1], [7] = 255};
    int steps = block[0] > block[1] ? 7 : 5;
    for (int i = 1; i < steps; i++)
        palette[1 + i] = (uint8_t)(((steps - i) * block[0] + i * block[1]) / steps);
    uint64_t indices = sco_read_bytes(block + 2, 6);
    for (int i = 0; i < 16; i++)
        pixels[i][channel] = palette[indices >> 3 * i & 7];
}

static void complete_normal(uint8_t pixel[4])
{
    float x = (float)pixel[0] / 127.5f - 1;
    float y = (float)pixel[1] / 127.5f - 1;
    pixel[2] = (uint8_t)(127.5f * sqrtf(fmaxf(1 - x * x - y * y, 0)) + 128);
}

void sco_decode_block(sco_block_format format, const uint8_t *block, uint8_t pixels[16][4])
{
    memset(pixels, 255, sizeof(uint8_t[16][4]));
    switch (format) {
    case SCO_BC1:
        decode_colors(block, true, pixels);
        break;
    case SCO_BC2:
        decode_colors(block + 8, false, pixels);
        for (int i = 0; i < 16; i++)
            pixels[i][3] = sco_widen(block[i / 2] >> 4 * (i % 2) & 15, 4);
        break;
    case SCO_BC3:
        decode_colors(block + 8, false, pixels);
        decode_channel(block, 3, pixels);
        break;
    case SCO_BC4:
        for (int c = 0; c < 3; c++)
            decode_channel(block, c, pixels);
        break;
    case SCO_BC5:
        decode_channel(block, 0, pixels);
        decode_channel(block + 8, 1, pixels);
        for (int i = 0; i < 16; i++)
            complete_normal(pixels[i]);
        break;
    case SCO_BC6H:
        break;
    case SCO_BC7:
        sco_decode_bc7(block, pixels);
        break;
    }
}

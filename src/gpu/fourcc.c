#include <scoria/fourcc.h>

#include "base/util.h"

#define CODE(name, a, b, c, d, format, swizzle, opaque)                     \
    {                                                                       \
        SCO_FOURCC(a, b, c, d), #name, SCO_FORMAT_##format, swizzle, opaque \
    }

/* DRM names the channels of a little-endian word from its highest bits down. */
static const sco_fourcc_info codes[] = {
    CODE(ARGB8888, 'A', 'R', '2', '4', BGRA8, NULL, false),
    CODE(XRGB8888, 'X', 'R', '2', '4', BGRA8, NULL, true),
    CODE(ABGR8888, 'A', 'B', '2', '4', RGBA8, NULL, false),
    CODE(XBGR8888, 'X', 'B', '2', '4', RGBA8, NULL, true),
    CODE(RGBA8888, 'R', 'A', '2', '4', RGBA8, "abgr", false),
    CODE(RGBX8888, 'R', 'X', '2', '4', RGBA8, "abgr", true),
    CODE(BGRA8888, 'B', 'A', '2', '4', RGBA8, "gbar", false),
    CODE(BGRX8888, 'B', 'X', '2', '4', RGBA8, "gbar", true),
    CODE(RGB565, 'R', 'G', '1', '6', BGR565, NULL, true),
    CODE(BGR565, 'B', 'G', '1', '6', BGR565, "bgra", true),
    CODE(ARGB2101010, 'A', 'R', '3', '0', BGR10A2, NULL, false),
    CODE(XRGB2101010, 'X', 'R', '3', '0', BGR10A2, NULL, true),
    CODE(ABGR2101010, 'A', 'B', '3', '0', RGB10A2, NULL, false),
    CODE(XBGR2101010, 'X', 'B', '3', '0', RGB10A2, NULL, true),
    CODE(ABGR16161616, 'A', 'B', '4', '8', RGBA16, NULL, false),
    CODE(XBGR16161616, 'X', 'B', '4', '8', RGBA16, NULL, true),
    CODE(ABGR16161616F, 'A', 'B', '4', 'H', RGBA16F, NULL, false),
    CODE(XBGR16161616F, 'X', 'B', '4', 'H', RGBA16F, NULL, true),
    CODE(ARGB16161616F, 'A', 'R', '4', 'H', RGBA16F, "bgra", false),
    CODE(XRGB16161616F, 'X', 'R', '4', 'H', RGBA16F, "bgra", true),
};

const sco_fourcc_info *sco_fourcc_at(size_t index)
{
    return index < SCO_COUNT(codes) ? &codes[index] : NULL;
}

const sco_fourcc_info *sco_fourcc_find(uint32_t fourcc)
{
    for (size_t i = 0; i < SCO_COUNT(codes); i++) {
        if (codes[i].fourcc == fourcc)
            return &codes[i];
    }
    return NULL;
}

bool sco_fourcc_is_supported(const sco_gpu *gpu, uint32_t fourcc, uint32_t usage)
{
    const sco_fourcc_info *info = sco_fourcc_find(fourcc);
    /* Only sampling goes through a swizzle. */
    if (!info || (info->swizzle && usage & (SCO_IMAGE_TARGET | SCO_IMAGE_STORAGE)))
        return false;
    uint32_t needs = (usage & SCO_IMAGE_SAMPLED ? SCO_CAN_SAMPLE | SCO_CAN_FILTER : 0) |
                     (usage & SCO_IMAGE_TARGET ? SCO_CAN_TARGET | SCO_CAN_BLEND : 0) |
                     (usage & SCO_IMAGE_STORAGE ? SCO_CAN_STORE : 0);
    uint32_t has = sco_format_abilities(gpu, info->format);
    return has && (has & needs) == needs;
}

size_t sco_fourcc_list(const sco_gpu *gpu, uint32_t usage, uint32_t *fourccs, size_t capacity)
{
    size_t count = 0;
    for (size_t i = 0; i < SCO_COUNT(codes); i++) {
        if (!sco_fourcc_is_supported(gpu, codes[i].fourcc, usage))
            continue;
        if (count < capacity)
            fourccs[count] = codes[i].fourcc;
        count++;
    }
    return count;
}

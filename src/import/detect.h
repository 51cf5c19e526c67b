/* Telling model formats apart. */
#pragma once

#include "import/loader.h"

typedef enum sco_model_format {
    SCO_MODEL_GLB,
    SCO_MODEL_GLTF,
    SCO_MODEL_FBX,
    SCO_MODEL_OBJ,
    SCO_MODEL_STL,
    SCO_MODEL_PLY,
    SCO_MODEL_COLLADA,
    SCO_MODEL_3MF,
    SCO_MODEL_3DS,
    SCO_MODEL_UNKNOWN,
} sco_model_format;

const char *sco_model_format_name(sco_model_format format);
/* In lower case, with its dot. */
const char *sco_model_format_extension(sco_model_format format);

/* By signature where the format has one, then by the extension, then by typical contents. */
sco_model_format sco_detect_model_format(const char *path, sco_bytes bytes);

/* The size that the file would have as binary STL. */
uint64_t sco_binary_stl_size(sco_bytes bytes);

static inline uint32_t sco_read_little_endian(const void *bytes)
{
    const uint8_t *at = bytes;
    return at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
}

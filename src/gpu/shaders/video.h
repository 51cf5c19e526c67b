/* What the video's C and GLSL agree on. */
#ifndef SCO_GPU_SHADERS_VIDEO_H
#define SCO_GPU_SHADERS_VIDEO_H

#include "base/shader_types.h"

SCO_STRUCT(sco_video_push)
{
    vec4 to_rgb[3];    /* for each of R', G' and B': the weights of Y', Cb, Cr and 1, as sampled */
    vec2 first_chroma; /* where that sample lies, in pixels from the top left corner */
    vec2 luma_texel;   /* its size in texture coordinates */
};

#endif

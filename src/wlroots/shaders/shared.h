/* What the renderer's C and GLSL agree on. */
#ifndef SCO_WLROOTS_SHARED_H
#define SCO_WLROOTS_SHARED_H

#include "base/shader_types.h"

SCO_STRUCT(sco_wlr_push)
{
    vec4 axes;   /* where the unit square's x and y go, in clip space */
    vec4 origin; /* and in xy its corner; z is 1 if alpha is padding */
    vec4 crop;   /* corner and size, from 0 to 1 */
    vec4 limits; /* the least and the greatest place that is sampled */
    vec4 color;
};

#ifdef VULKAN
layout(push_constant) uniform push_block
{
    sco_wlr_push push;
};
#endif

#endif

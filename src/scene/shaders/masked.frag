#version 450

// Cuts a masked material's holes in the depth.

#define VARYING in
#include "material.glsl"

void main()
{
    if (read_base_color().a < material.alpha_cutoff)
        discard;
}

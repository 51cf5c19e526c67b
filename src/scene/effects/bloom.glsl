#ifndef SCO_BLOOM_GLSL
#define SCO_BLOOM_GLSL

// The part of a sample's light that may scatter. A glint smaller than a pixel comes and goes as it
// moves, so what is over the ceiling stays in its place, and does not flash over the picture.
vec3 scatterable(vec3 light)
{
    const float ceiling = 64.0;
    return light * (ceiling / max(max(light.r, light.g), max(light.b, ceiling)));
}

#endif

// The sRGB transfer function.
#ifndef SCO_SRGB_GLSL
#define SCO_SRGB_GLSL

vec3 encode_srgb(vec3 light)
{
    light = max(light, 0.0);
    return mix(1.055 * pow(light, vec3(1.0 / 2.4)) - 0.055, 12.92 * light,
               lessThan(light, vec3(0.0031308)));
}

vec3 decode_srgb(vec3 value)
{
    return mix(pow((value + 0.055) / 1.055, vec3(2.4)), value / 12.92,
               lessThan(value, vec3(0.04045)));
}

#endif

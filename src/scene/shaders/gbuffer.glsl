// A surface in twelve bytes, for deferred shading. What it emits goes straight to the radiance.
#ifndef SCO_GBUFFER_GLSL
#define SCO_GBUFFER_GLSL

#include "octahedron.glsl"
#include "surface.glsl"

// Three RGBA8 texels, since every device can multisample those.
struct packed_surface {
    vec4 color;  // base colour, which the format encodes as sRGB, and occlusion
    vec4 normal; // octahedral, 16 bits each way
    vec4 finish; // roughness, metalness, and a mark of 16 bits
};

// Samples of a pixel with equal marks are lit as one. Zero marks those that need no light.
bool needs_light(vec4 finish)
{
    return finish.zw != vec2(0.0);
}

packed_surface pack_surface(surface point, float depth)
{
    uint normal = packUnorm2x16(to_octahedron(point.normal));
    vec4 color = vec4(point.base_color, point.occlusion);
    uint mark = (floatBitsToUint(depth) * 0x9e3779b1u ^ normal) * 0x85ebca6bu ^ packUnorm4x8(color);
    mark = max(mark * 0x9e3779b1u >> 16, 1u);
    return packed_surface(color, unpackUnorm4x8(normal),
                          vec4(point.roughness, point.metallic, unpackUnorm4x8(mark).xy));
}

surface unpack_surface(packed_surface texels)
{
    vec3 normal = from_octahedron(unpackUnorm2x16(packUnorm4x8(texels.normal)) * 2.0 - 1.0);
    return surface(texels.color.rgb, 1.0, normalize(normal), texels.finish.y, texels.finish.x,
                   texels.color.a, vec3(0.0));
}

#endif

// The maps of a material's layers. Each place is read once, however many layers share it.

#include "scene/layers/shared.h"
#include "scene/shaders/material.glsl"

layout(constant_id = SCO_CONSTANT_PLACES) const uint FIRST_PLACES = 0;
layout(constant_id = SCO_CONSTANT_PLACES + 1) const uint LATER_PLACES = 0;

// Plus one.
#define PLACE_OF(map) \
    ((SCO_PLACE_WORD(map) == 0 ? FIRST_PLACES : LATER_PLACES) >> SCO_PLACE_SHIFT(map) & 15u)

#ifdef BINDLESS
const uint PLACES = SCO_MAP_COUNT;
#else
const uint PLACES = SCO_BOUND_MAPS;
layout(binding = SCO_BINDING_MAPS + 5) uniform sampler2D sixth_map;
layout(binding = SCO_BINDING_MAPS + 6) uniform sampler2D seventh_map;
layout(binding = SCO_BINDING_MAPS + 7) uniform sampler2D eighth_map;
layout(binding = SCO_BINDING_MAPS + 8) uniform sampler2D ninth_map;
#endif

#define HAS_LAYER_MAP(map) (PLACE_OF(map) - 1u < PLACES)
// White if there is no such map.
#define LAYER_MAP(map) layer_texels[HAS_LAYER_MAP(map) ? PLACE_OF(map) : 0]
#define LAYER_UV(map) uv_of(PLACE_OF(map) - 1)

vec4 layer_texels[PLACES + 1];

// Whether any four bits of a word equal the value: only a zero borrows from its top bit.
#define ANY_ZERO(word) (((word)-0x11111111u & ~(word)&0x88888888u) != 0)
#define HOLDS(word, value) ANY_ZERO((word) ^ (value)*0x11111111u)
#define READ_PLACE(place, map)                                              \
    if (HOLDS(FIRST_PLACES, place + 1u) || HOLDS(LATER_PLACES, place + 1u)) \
    layer_texels[place + 1] = texture(map, uv_of(place))

void read_layer_maps()
{
    layer_texels[0] = vec4(1.0);
    READ_PLACE(0, base_color_map);
    READ_PLACE(1, metal_rough_map);
    READ_PLACE(2, normal_map);
    READ_PLACE(3, occlusion_map);
    READ_PLACE(4, emissive_map);
#ifdef BINDLESS
    READ_PLACE(5, TABLE_MAP(5));
    READ_PLACE(6, TABLE_MAP(6));
    READ_PLACE(7, TABLE_MAP(7));
    READ_PLACE(8, TABLE_MAP(8));
    READ_PLACE(9, TABLE_MAP(9));
    READ_PLACE(10, TABLE_MAP(10));
    READ_PLACE(11, TABLE_MAP(11));
    READ_PLACE(12, TABLE_MAP(12));
    READ_PLACE(13, TABLE_MAP(13));
    READ_PLACE(14, TABLE_MAP(14));
#else
    READ_PLACE(5, sixth_map);
    READ_PLACE(6, seventh_map);
    READ_PLACE(7, eighth_map);
    READ_PLACE(8, ninth_map);
#endif
}

/* The maps of layers, for C and GLSL: sco_texture_slot, less SCO_BASE_MAPS.
 *
 * Two specialisation constants hold four bits for each: its place in the material plus one, or 0
 * if there is no such map. */
#ifndef SCO_LAYERS_SHARED_H
#define SCO_LAYERS_SHARED_H

#define SCO_LAYER_SPECULAR 0
#define SCO_LAYER_SPECULAR_COLOR 1
#define SCO_LAYER_CLEARCOAT 2
#define SCO_LAYER_CLEARCOAT_ROUGHNESS 3
#define SCO_LAYER_CLEARCOAT_NORMAL 4
#define SCO_LAYER_SHEEN_COLOR 5
#define SCO_LAYER_SHEEN_ROUGHNESS 6
#define SCO_LAYER_IRIDESCENCE 7
#define SCO_LAYER_IRIDESCENCE_THICKNESS 8
#define SCO_LAYER_ANISOTROPY 9
#define SCO_LAYER_TRANSMISSION 10
#define SCO_LAYER_THICKNESS 11
#define SCO_LAYER_DIFFUSE_TRANSMISSION 12
#define SCO_LAYER_DIFFUSE_TRANSMISSION_COLOR 13
#define SCO_LAYER_MAPS 14

#define SCO_PLACE_WORD(map) ((map) / 8)
#define SCO_PLACE_SHIFT(map) ((map) % 8 * 4)

#endif

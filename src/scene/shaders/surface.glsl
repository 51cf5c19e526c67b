// What the lighting needs to know of a point, wherever that comes from.
#ifndef SCO_SURFACE_GLSL
#define SCO_SURFACE_GLSL

struct surface {
    vec3 base_color;
    float alpha;
    vec3 normal; // of unit length, on the side that is seen
    float metallic;
    float roughness;
    float occlusion;
    vec3 emissive;
};

#endif

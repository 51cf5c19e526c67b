// KHR_materials_anisotropy: a GGX lobe that is rougher along one direction of the surface.

struct grain {
    vec3 along; // the rough direction
    vec3 across;
    float strength;
};

// `mesh_normal` is that of the mesh's front.
grain read_grain(vec3 mesh_normal, vec3 normal)
{
    vec2 direction = material.layers.anisotropy_direction;
    vec2 uv = HAS(SCO_HAS_UV0) ? v_uvs.xy : vec2(0.0);
    if (HAS_LAYER_MAP(SCO_LAYER_ANISOTROPY)) {
        direction = mat2(direction, -direction.y, direction.x) *
                    (LAYER_MAP(SCO_LAYER_ANISOTROPY).xy * 2.0 - 1.0);
        uv = LAYER_UV(SCO_LAYER_ANISOTROPY);
    }
    // Where a mesh has no tangents, glTF takes them from the normal map's coordinates.
    if (HAS_MAP(SCO_MAP_NORMAL))
        uv = uv_of(SCO_MAP_NORMAL);
    vec3 along = tangent_frame(mesh_normal, uv) * vec3(direction, 0.0);
    vec3 across = unit_or(cross(normal, along), vec3(0.0));
    // A mesh with neither tangents nor UVs has no direction.
    float strength = material.layers.anisotropy * LAYER_MAP(SCO_LAYER_ANISOTROPY).b;
    return grain(cross(across, normal), across, across == vec3(0.0) ? 0.0 : strength);
}

// Times pi, as ggx_lobe.
float anisotropic_lobe(grain brush, vec3 normal, vec3 to_eye, vec3 to_light, vec3 halfway,
                       float alpha)
{
    vec3 alphas = vec3(mix(alpha, 1.0, brush.strength * brush.strength), alpha, 1.0);
    mat3 frame = mat3(brush.along, brush.across, normal);
    vec3 eye = to_eye * frame;
    vec3 light = to_light * frame;
    vec3 facet = halfway * frame / alphas;
    float spread = max(dot(facet, facet), 1.0);
    float masking = light.z * length(eye * alphas) + max(eye.z, 1e-4) * length(light * alphas);
    return 0.5 / (alphas.x * alphas.y * spread * spread * max(masking, 1e-9));
}

// The environment's levels are round. Turning the normal towards that of a fibre which faces the
// eye draws their picture out instead.
vec3 bent_normal(grain brush, vec3 normal, vec3 to_eye, float roughness)
{
    vec3 fibre = to_eye - brush.across * dot(brush.across, to_eye);
    float kept = 1.0 - brush.strength * (1.0 - roughness);
    return unit_or(mix(fibre, normal, kept * kept * kept * kept), normal);
}

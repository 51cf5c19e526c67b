// KHR_materials_clearcoat: a colourless GGX lobe with a normal of its own, over all the rest.

struct clearcoat {
    sight seen;
    float roughness;
    float strength;
    lobe ggx;
    float albedo;
};

const reflectance VARNISH = reflectance(vec3(0.04), vec3(1.0));

// `normal` is that of the mesh's front.
clearcoat read_clearcoat(vec3 normal, float side, vec3 to_eye)
{
    clearcoat coat;
    coat.strength = material.layers.clearcoat * LAYER_MAP(SCO_LAYER_CLEARCOAT).r;
    coat.roughness =
        material.layers.clearcoat_roughness * LAYER_MAP(SCO_LAYER_CLEARCOAT_ROUGHNESS).g;
    if (HAS(SCO_HAS_NORMALS))
        coat.roughness = filtered_roughness(coat.roughness, normal);
    if (HAS_LAYER_MAP(SCO_LAYER_CLEARCOAT_NORMAL)) {
        vec3 bump = LAYER_MAP(SCO_LAYER_CLEARCOAT_NORMAL).xyz * 2.0 - 1.0;
        bump.xy *= material.layers.clearcoat_normal_scale;
        normal =
            unit_or(tangent_frame(normal, LAYER_UV(SCO_LAYER_CLEARCOAT_NORMAL)) * bump, normal);
    }
    coat.seen = sight_of(normal * side, to_eye);
    coat.ggx = find_lobe(coat.seen.n_dot_v, coat.roughness);
    coat.albedo = coat.strength * single_albedo(VARNISH, coat.ggx).r;
    return coat;
}

// Times n.l and pi.
float clearcoat_lobe(clearcoat coat, vec3 to_light, vec3 halfway, float grazing)
{
    float n_dot_l = max(dot(coat.seen.normal, to_light), 0.0);
    float alpha = alpha_for_lights(coat.roughness);
    return coat.strength * mix(VARNISH.f0.r, 1.0, grazing) * n_dot_l *
           ggx_lobe(coat.seen.normal, halfway, coat.seen.n_dot_v, n_dot_l, alpha * alpha);
}

vec3 clearcoat_environment(clearcoat coat, vec3 to_eye)
{
    return environment_radiance(lobe_direction(coat.ggx, coat.seen.normal, to_eye),
                                coat.ggx.roughness);
}

// The surface under the layers, with KHR_materials_specular, _ior and _pbrSpecularGlossiness.

float largest(vec3 color)
{
    return max(color.r, max(color.g, color.b));
}

// A normal as the eye sees it. One that faces away is turned until it is seen edge-on.
struct sight {
    vec3 normal;
    float n_dot_v;
};

sight sight_of(vec3 normal, vec3 to_eye)
{
    float facing = dot(normal, to_eye);
    float n_dot_v = clamp(facing, 1e-4, 1.0);
    return sight(normal + to_eye * (n_dot_v - facing), n_dot_v);
}

// The middle of the lobe; not of unit length.
vec3 lobe_direction(lobe ggx, vec3 normal, vec3 to_eye)
{
    return mix(reflect(-to_eye, normal), normal, ggx.lean);
}

// Of a microfacet: head-on and edge-on.
struct reflectance {
    vec3 f0;
    vec3 f90;
};

vec3 single_albedo(reflectance facet, lobe ggx)
{
    return facet.f0 * ggx.scale + facet.f90 * ggx.bias;
}

// As multiple_scattering, for any edge-on reflectance.
vec3 further_albedo(reflectance facet, lobe ggx)
{
    vec3 again = mix(facet.f0, facet.f90, 1.0 / 21.0) * max(1.0 - ggx.scale - ggx.bias, 0.0);
    return single_albedo(facet, ggx) * again / (1.0 - again);
}

// Of the part that is not metal.
reflectance read_specular()
{
    if (!HAS(SCO_HAS_SPECULAR))
        return reflectance(vec3(0.04), vec3(1.0));
    float strength = material.layers.specular * LAYER_MAP(SCO_LAYER_SPECULAR).a;
    vec3 f0 = min(material.layers.specular_f0 * LAYER_MAP(SCO_LAYER_SPECULAR_COLOR).rgb, 1.0);
    return reflectance(f0 * strength, vec3(strength));
}

float roughness_from_glossiness(vec3 mesh_normal)
{
    float roughness = 1.0 - (1.0 - material.roughness) * LAYER_MAP(SCO_LAYER_SPECULAR_COLOR).a;
    return HAS(SCO_HAS_NORMALS) ? filtered_roughness(roughness, mesh_normal) : roughness;
}

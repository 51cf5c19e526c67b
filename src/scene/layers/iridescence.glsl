// KHR_materials_iridescence: interference in a thin film, summed over the spectrum in closed form
// (Belcour and Barla 2017).

// The colour of cos(2 pi path / wavelength + shift), with `path` in nanometres. The eye's X, Y and
// Z responses are Gaussians in the wavenumber, and X has a second, so each gives a fading wave.
vec3 fringe_color(float path, vec3 shift)
{
    const vec4 heights = vec4(5.4856e-13, 4.4201e-13, 5.2481e-13, 9.7470e-14);
    const vec4 centers = vec4(1.6810e6, 1.7953e6, 2.2084e6, 2.2399e6);
    const vec4 variances = vec4(4.3278e9, 9.3046e9, 6.6121e9, 4.5282e9);
    const vec4 areas = heights * sqrt(radians(360.0) * variances) / 1.0685e-7;
    float phase = radians(360.0) * 1e-9 * path;
    vec4 waves = areas * cos(centers * phase + shift.xyzx) * exp(-variances * phase * phase);
    vec3 xyz = vec3(waves.x + waves.w, waves.yz);
    return vec3(dot(xyz, vec3(3.2405, -1.5371, -0.4985)), dot(xyz, vec3(-0.9693, 1.8760, 0.0416)),
                dot(xyz, vec3(0.0556, -0.2040, 1.0572)));
}

// Of a film over a surface that reflects `f0` when it is bare.
vec3 film_reflectance(vec3 f0, float cosine, float thickness)
{
    float ior = material.layers.iridescence_ior;
    float inner_cosine = sqrt(1.0 - (1.0 - cosine * cosine) / (ior * ior));
    float top_amplitude = (ior - 1.0) / (ior + 1.0);
    float top = mix(top_amplitude * top_amplitude, 1.0, schlick(cosine));

    vec3 root = sqrt(min(f0, 0.9999));
    vec3 base_ior = (1.0 + root) / (1.0 - root);
    vec3 amplitude = (base_ior - ior) / (base_ior + ior);
    vec3 bottom = mix(amplitude * amplitude, vec3(1.0), schlick(inner_cosine));
    vec3 shift = radians(180.0) * step(0.0, amplitude);

    vec3 round_trip = clamp(top * bottom, 1e-5, 0.9999);
    vec3 returned = (1.0 - top) * (1.0 - top) * bottom / (1.0 - round_trip);
    float path = 2.0 * ior * thickness * inner_cosine;
    vec3 fringes = sqrt(round_trip) * fringe_color(path, shift) +
                   round_trip * fringe_color(2.0 * path, 2.0 * shift);
    return clamp(top + returned + 2.0 * (returned - (1.0 - top)) * fringes, 0.0, 1.0);
}

// `cosine` is that of the facets in the middle of the lobe, whose colour stands for them all.
void add_film(inout reflectance facet, float cosine)
{
    float thickness = mix(material.layers.thinnest, material.layers.thickest,
                          LAYER_MAP(SCO_LAYER_IRIDESCENCE_THICKNESS).g);
    float share = material.layers.iridescence * LAYER_MAP(SCO_LAYER_IRIDESCENCE).r *
                  smoothstep(0.0, 0.03, thickness);
    vec3 film = film_reflectance(facet.f0, cosine, thickness);
    facet = reflectance(mix(facet.f0, film, share), mix(facet.f90, film, share));
}

// A stack of layers under the punctual lights.

struct receiver {
    vec3 position;
    vec3 normal;
    vec3 to_eye;
    float alpha;
    bool is_front; // the far side has the base's lobes alone
    stack layers;
};

vec3 receive(receiver point, vec3 to_light, vec3 lux, float unshadowed)
{
    stack layers = point.layers;
    vec3 halfway = halfway_between(to_light, point.to_eye);
    float n_dot_l = clamp(dot(point.normal, to_light), 1e-6, 1.0);
    float grazing = schlick(dot(point.to_eye, halfway));

    float glossy =
        ggx_lobe(point.normal, halfway, layers.seen.n_dot_v, n_dot_l, point.alpha * point.alpha);
    if (HAS(SCO_HAS_ANISOTROPY) && layers.brush.strength > 0.0)
        glossy = anisotropic_lobe(layers.brush, point.normal, point.to_eye, to_light, halfway,
                                  point.alpha);
    vec3 sum =
        (mix(layers.facet.f0, layers.facet.f90, grazing) * glossy + layers.scattered) * n_dot_l;
    if (HAS(SCO_HAS_SHEEN) && point.is_front)
        sum += layers.fuzz.color * sheen_lobe(layers.seen.n_dot_v, n_dot_l,
                                              min(abs(dot(point.normal, halfway)), 1.0),
                                              layers.fuzz.roughness);
    if (HAS(SCO_HAS_CLEARCOAT) && point.is_front)
        sum += clearcoat_lobe(layers.coat, to_light, halfway, grazing);
    return sum * lux * (unshadowed / radians(180.0));
}

#include "scene/lights/punctual.glsl"

vec3 direct_light(stack layers, surface point, vec3 to_eye)
{
    if ((LIGHTING & SCO_LIGHTING_RUNS) == 0)
        return vec3(0.0);
    vec3 sum = punctual_lights(receiver(v_position, point.normal, to_eye,
                                        alpha_for_lights(point.roughness), true, layers));
    if (HAS(SCO_HAS_TRANSMISSION | SCO_HAS_DIFFUSE_TRANSMISSION)) {
        // What passes through is what the far side would reflect to the eye's mirror image.
        layers.facet = reflectance(layers.transmitted, layers.transmitted);
        layers.scattered = layers.translucent;
        vec3 far_side = v_position - point.normal * (layers.thickness * view.eye_scale);
        sum += punctual_lights(receiver(far_side, -point.normal, reflect(to_eye, point.normal),
                                        alpha_for_lights(transmitted_roughness(point.roughness)),
                                        false, layers));
    }
    return sum;
}

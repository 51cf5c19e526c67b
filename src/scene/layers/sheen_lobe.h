/* The sheen lobe of KHR_materials_sheen (Conty Estevez and Kulla 2017), for C and GLSL alike. C
 * includes <tgmath.h> first. */
#ifndef SCO_SHEEN_LOBE_H
#define SCO_SHEEN_LOBE_H

#ifdef VULKAN
#define SCO_FUNCTION
#else
#define SCO_FUNCTION static inline
#endif

/* Any smoother, and the lobe is too narrow to integrate. */
#define SCO_LEAST_SHEEN_ROUGHNESS 0.07f

SCO_FUNCTION float sheen_fit(float cosine, float alpha)
{
    float fine = (1.0f - alpha) * (1.0f - alpha);
    float bend = (3.82987f - 0.50552f * fine) * pow(cosine, 0.19823f - 0.03022f * fine);
    return (21.5473f + 3.7772f * fine) / (1.0f + bend) + (0.70367f * fine - 1.9776f) * cosine -
           4.32054f - 0.53913f * fine;
}

SCO_FUNCTION float sheen_lambda(float cosine, float alpha)
{
    return exp(cosine < 0.5f
                   ? sheen_fit(cosine, alpha)
                   : 2.0f * sheen_fit(0.5f, alpha) - sheen_fit(1.000001f - cosine, alpha));
}

/* The reflectance times n.l and pi. The cosines are above 0, and at most 1. */
SCO_FUNCTION float sheen_lobe(float n_dot_v, float n_dot_l, float n_dot_h, float roughness)
{
    float alpha = roughness * roughness;
    float fibres = (1.0f + 0.5f / alpha) * pow(1.000001f - n_dot_h * n_dot_h, 0.5f / alpha);
    float masking = 1.0f + sheen_lambda(n_dot_v, alpha) + sheen_lambda(n_dot_l, alpha);
    return fibres / (4.0f * n_dot_v * masking);
}

#endif

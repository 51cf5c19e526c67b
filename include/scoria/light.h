/* Directional, point and spot lights, as in glTF's KHR_lights_punctual.
 *
 *     sco_node lamp = sco_node_create(scene, NULL, &error);
 *     sco_node_place(scene, lamp, (double[]){0, 2, 1}, NULL, &error);
 *     sco_node_set_light(scene, lamp, SCO_LIGHT_DESC(.intensity = 20, .range = 5), &error);
 *
 * A light sits at its node's origin and shines along the node's -Z. It moves, hides and ends with
 * the node. Scale changes neither its intensity nor its range, but a node that is scaled to a
 * point, or has lost the axis that its light needs, lights nothing.
 *
 * At an exposure of 0, a white matte surface under pi lux shows a radiance of 1.
 *
 * Thread safety: as the scene. */
#ifndef SCORIA_LIGHT_H
#define SCORIA_LIGHT_H

#include <scoria/scene.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    SCO_MAX_LIGHTS = 16384 /* in a scene; all of them may reach the same point */
};

typedef struct sco_light_desc {
    uint32_t struct_size;
    sco_light_type type;
    float color[3];  /* linear; it multiplies the intensity. Default (all three 0): white */
    float intensity; /* candela, or lux for a directional light. 0 is off */
    /* Point and spot: the metres at which it has faded to nothing. Default: where it becomes too
     * dim to see at the drawing's exposure. */
    float range;
    /* Spot: radians from the axis at which it starts to fade, and has faded, with
     * inner_cone <= outer_cone <= pi / 2. Defaults: 0 and pi / 4. */
    float inner_cone;
    float outer_cone;
    /* Otherwise it casts shadows if the scene's budget reaches: directional lights come first, then
     * the brightest, up to three directional lights, eight point lights or twelve spots. */
    bool no_shadow;
} sco_light_desc;
#define SCO_LIGHT_DESC(...) SCO_DESC(sco_light_desc, __VA_ARGS__)

/* Gives the node a light, in place of any that it has. A NULL `desc` takes its light away. */
SCO_API bool sco_node_set_light(sco_scene *scene, sco_node node, const sco_light_desc *desc,
                                sco_error *error);

#ifdef __cplusplus
}
#endif

#endif

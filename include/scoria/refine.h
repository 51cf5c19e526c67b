/* A still picture that gets better with each drawing: its edges are sampled anew, and rays find
 * how much of the environment each point really sees, and what light bounces onto it. Any device
 * can do it. See docs/refining.md.
 *
 *     sco_refiner *refiner = sco_refiner_create(scene, &error);
 *     for (int step = 0; step < 32; step++) {
 *         sco_frame *frame = sco_frame_begin(gpu);
 *         sco_scene_draw(scene, frame, SCO_DRAW_DESC(.target = image, .refiner = refiner));
 *         sco_frame_submit(frame, &error);
 *     }
 *
 * Thread safety: as its scene. */
#ifndef SCORIA_REFINE_H
#define SCORIA_REFINE_H

#include <scoria/scene.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Takes the scene's triangles as they stand, for rays to meet. That waits for the device, and takes
 * about a second for a million. A skinned or morphed mesh must have been drawn
 * in its pose. Call it outside a frame. The scene must outlive it. */
SCO_API sco_refiner *sco_refiner_create(sco_scene *scene, sco_error *error);
SCO_API void sco_refiner_destroy(sco_refiner *refiner);

/* False once a node, mesh or material has changed. Drawing with it is then an error. */
SCO_API bool sco_refiner_is_current(const sco_refiner *refiner);

/* How many drawings its picture is the mean of. It starts again by itself when the camera, the
 * exposure, the size or the background changes, or a frame fails. */
SCO_API uint32_t sco_refiner_steps(const sco_refiner *refiner);
/* For any other change, such as to the lights or the environment. */
SCO_API void sco_refiner_restart(sco_refiner *refiner);

#ifdef __cplusplus
}
#endif

#endif

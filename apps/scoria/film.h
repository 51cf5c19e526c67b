/* What each frame shows: the time of an animation, and the camera. A still is a film of one. */
#pragma once

#include <scoria/animation.h>

#include "options.h"
#include "vector.h"

typedef struct cli_film {
    uint32_t frame_count;
    double fps;

    bool is_animated;
    uint32_t animation;
    double start; /* in seconds */
    double loop;  /* the time after which it starts again, or 0 to hold its end */
    bool turns;

    sco_scene *scene;
    sco_node root;
    sco_camera camera; /* of the first frame */
    double box[6];     /* exactly around the model in all frames, as sco_draw_desc's `stage` */
    bool has_box;
    vector pivot; /* of a turntable */
} cli_film;

/* By name, or else by index. False if there is none such. */
bool find_animation(const sco_model *model, const char *name, uint32_t *index);

/* Works out the times from the options, and reports a mistake in them. */
exit_status film_plan(cli_film *film, const cli_settings *settings, const sco_model *model);
/* Adds the model to the scene, and finds one camera that suits every frame. `at_rest` is the one
 * that choose_camera gave. */
bool film_stage(cli_film *film, const cli_settings *settings, sco_scene *scene,
                const sco_model *model, const sco_camera *at_rest, sco_add_model_desc how,
                sco_error *error);
/* The animation's time in a frame, in seconds; 0 if none plays. */
double film_time(const cli_film *film, uint32_t frame);
/* Poses the scene for a frame, and gives its camera. */
bool film_seek(const cli_film *film, uint32_t frame, sco_camera *camera, sco_error *error);

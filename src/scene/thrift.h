/* The quality that a scene has given up for want of device memory. */
#pragma once

#include <scoria/scene.h>

/* One thing that can be lowered. Zeroed is at full quality. */
typedef struct sco_ration {
    uint32_t limit; /* or 0 */
    uint32_t taken; /* the most that was asked for within the limit */
} sco_ration;

typedef struct sco_thrift {
    sco_ration texture_size; /* of the longer side */
    sco_ration shadow_size;
    sco_ration samples;
    bool no_micro_triangles; /* which costs only time */
} sco_thrift;

/* As much of `wanted` as is allowed. */
uint32_t sco_ration_take(sco_ration *ration, uint32_t wanted);
/* For `do made = make(&error); while (!made && sco_thrift_make_room(scene, &error));`. */
bool sco_thrift_make_room(sco_scene *scene, const sco_error *failure);

/* The camera that the user moves, in the terms of --camera-target and --camera-orbit. Pure maths.
 *
 * Places and distances on the screen are measured from its middle, to the right and up, in half
 * heights of the window. */
#pragma once

#include <scoria/scene.h>

#include "vector.h"

typedef struct camera_rig {
    vector target;
    double theta; /* degrees, as are the next two */
    double phi;
    double fov;
    double radius;
    bool orthographic;
    double model_size; /* bounds the zoom */
} camera_rig;

/* The rig that sees what `camera` does, but for any roll. It turns about the point ahead that is
 * nearest to `middle`. */
camera_rig rig_from_camera(const sco_camera *camera, vector middle, double model_size);
vector rig_eye(const camera_rig *rig);

/* Each adds degrees to THETA and PHI, which stops at the poles. The first keeps the target where
 * it is, and the second the eye. */
void rig_orbit(camera_rig *rig, double theta, double phi);
void rig_look(camera_rig *rig, double theta, double phi);

/* What is as deep as the target moves this far on the screen. */
void rig_pan(camera_rig *rig, double right, double up);
/* Multiplies the radius, while what is at this place on the screen stays there. */
void rig_zoom(camera_rig *rig, double factor, double right, double up);
/* Moves the eye and the target. Up is the world's, and the other two are the view's. */
void rig_fly(camera_rig *rig, double right, double up, double ahead);

/* Rounds to numbers that are short in decimal, by far less than a pixel. */
void rig_round(camera_rig *rig);

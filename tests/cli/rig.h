/* The animated model that tests share. */
#pragma once

/* Writes rig.gltf: a red square from -1 to 1, whose one joint is at X = 100 at rest. For a second,
 * "slide" moves the joint 4 to the right, "grow" lifts the top edge by 2, and "pan" moves the
 * camera 4 right. */
void write_rig(void);

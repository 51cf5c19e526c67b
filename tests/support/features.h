/* Optional features may change how fast a picture is drawn, but never the picture. */
#pragma once

#include "support/device.h"

/* Calls `render` on a new device with all of its features, and on another for each one switched
 * off. Fails unless the `size` bytes that it returns are always the same. */
void assert_no_feature_matters(const void *(*render)(void), size_t size);

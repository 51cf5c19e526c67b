#pragma once

#include "import/loader.h"

/* Reads and decodes the images that something drawn uses. One that cannot be read gives a warning
 * and leaves its texture slots empty; only a limit or a lack of memory fails the load. */
bool sco_load_images(sco_loader *loader);

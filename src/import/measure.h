#pragma once

#include "import/loader.h"

/* Sets the model's bounds and triangle count from its placed nodes. Fails if a drawn position is
 * not finite, or if more is drawn than the limit allows. */
bool sco_measure_model(sco_loader *loader);

#pragma once

#include <scoria/model.h>

/* Asserts what <scoria/model.h> promises of a loaded model. It reads to the end of every array, so
 * that AddressSanitizer notices one that is too short. */
void assert_sound_model(const sco_model *model);

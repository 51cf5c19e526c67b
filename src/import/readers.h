/* The readers of model formats. `bytes` is the model's own file, and is not empty; a zero byte
 * follows it. */
#pragma once

#include "import/detect.h"
#include "import/loader.h"

bool sco_read_gltf(sco_loader *loader, sco_model_format format, sco_bytes bytes);
bool sco_read_obj(sco_loader *loader, sco_bytes bytes);
bool sco_read_ply(sco_loader *loader, sco_bytes bytes);
bool sco_read_stl(sco_loader *loader, sco_bytes bytes);
bool sco_read_with_assimp(sco_loader *loader, sco_model_format format, sco_bytes bytes);
/* The same, by way of the options' isolator. */
bool sco_read_in_isolation(sco_loader *loader, sco_model_format format, sco_bytes bytes);

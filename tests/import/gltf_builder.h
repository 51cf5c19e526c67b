/* Writes glTF files whose accessors come straight from C arrays. */
#pragma once

#include "import/support.h"

typedef struct gltf_builder {
    file_bytes buffer;
    file_bytes accessors; /* as JSON */
} gltf_builder;

/* Accessors are numbered in the order of these calls. All lie in buffer view 0. */
void add_floats(gltf_builder *gltf, const char *type, const float *values, size_t count);
/* `json` has the accessor's properties, but for its view and offset. */
void add_accessor(gltf_builder *gltf, const char *json, const void *data, size_t size);
/* Accessor 0 is the triangle (0,0,0), (1,0,0), (0,2,0). */
gltf_builder gltf_with_triangle(void);

/* `rest` has the document's other properties. */
const char *write_built(const gltf_builder *gltf, const char *rest);

/* A C face on the Draco library, which has only a C++ one. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <scoria/base.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct sco_draco {
    void *geometry;
    uint32_t vertex_count;
    uint32_t triangle_count; /* 0 for a point cloud */
} sco_draco;

typedef struct sco_draco_layout {
    uint32_t component_type; /* glTF's number for it */
    uint32_t width;
    uint32_t element_size;
} sco_draco_layout;

/* The counts in the header, which the library allocates for before it looks at the data. They are 0
 * where the header is damaged. */
sco_draco sco_draco_read_counts(const void *data, size_t size);

bool sco_draco_init(sco_draco *draco, const void *data, size_t size, sco_error *error);
void sco_draco_finish(sco_draco *draco);

/* False if there is no such attribute, or glTF does not have its type. */
bool sco_draco_find_attribute(const sco_draco *draco, uint32_t id, sco_draco_layout *layout);
/* Writes one packed element for each vertex, of an attribute that was found. */
void sco_draco_copy_attribute(const sco_draco *draco, uint32_t id, uint8_t *out);
void sco_draco_copy_triangles(const sco_draco *draco, uint32_t *out);

#ifdef __cplusplus
}
#endif

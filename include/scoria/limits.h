/* How much a file may ask for. The defaults are above what people really bring; a service that
 * reads strangers' files will want lower ones. */
#ifndef SCORIA_LIMITS_H
#define SCORIA_LIMITS_H

#include <stdint.h>

/* Zero means the default. Past a limit, the call fails with SCO_ERROR_LIMIT and names it. */
typedef struct sco_limits {
    uint64_t file_size; /* bytes in any one file. Default 4 GiB */
    /* Bytes that one load reads and unpacks in all: files, vertices, indices, keys, nodes, pixels,
     * and whatever is compressed or encoded. Default 8 GiB. */
    uint64_t decoded_size;
    uint64_t picture_pixels; /* in any one picture that is read. Default 16384 x 16384 */
    uint64_t vertices;       /* in all of a model's meshes. Default 2^27 */
    uint64_t triangles;      /* as drawn, with instances, lines and points. Default 2^32 */
    uint64_t nodes;          /* with every instance counted. Default 2^22 */
    uint64_t nesting;        /* levels of brackets, elements or nodes. Default 1024 */
    uint64_t output_pixels;  /* in a picture that is written. Default 16384 x 16384 */
    /* How many times its packed size a 3MF or FBX file, Draco data or a glTF file's sparse
     * accessors may become, once that is over 32 MiB. Default 256. */
    uint64_t expansion;
    uint64_t reserved[3]; /* zero: later limits take their places */
} sco_limits;

/* For checking a size before the picture is drawn. */
#define SCO_DEFAULT_OUTPUT_PIXELS (UINT64_C(16384) * 16384)

#endif

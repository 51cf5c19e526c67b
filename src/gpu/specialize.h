/* Cuts a shader down to what one pipeline runs, before the driver sees it.
 *
 * Vulkan leaves it to the driver whether a branch on a specialisation constant costs anything. One
 * that runs shaders under a lane mask may run both sides, and every driver has to parse both. */
#pragma once

#include <scoria/pipeline.h>

typedef struct sco_specialization {
    const uint32_t *constants; /* by id. The driver must still be given them */
    uint32_t constant_count;
    /* It is a fragment shader that writes to no resource, and its alpha is not its coverage. Unless
     * what is left of it can still change the outcome, depth and stencil are then tested first. */
    bool may_test_early;
} sco_specialization;

/* `spirv` has passed sco_reflect. The caller frees the result, whose bytes `size` counts. It is
 * NULL if there is nothing to gain or memory is short: the shader then serves as it is. */
uint32_t *sco_specialize(sco_host *host, sco_spirv spirv, const sco_specialization *how,
                         size_t *size);

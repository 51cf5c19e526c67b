/* Reads from SPIR-V what a shader needs to be given. It checks the module's structure enough to
 * read it safely; whether the code is valid is for the validation layer to say. */
#pragma once

#include <scoria/pipeline.h>

#include "gpu/format.h"

typedef enum sco_binding_kind {
    SCO_BINDING_NONE,
    SCO_BINDING_UNIFORM,
    SCO_BINDING_STORAGE,
    SCO_BINDING_SAMPLED,
    SCO_BINDING_STORAGE_IMAGE,
} sco_binding_kind;

typedef struct sco_binding_info {
    sco_binding_kind kind;
    VkShaderStageFlags stages;
    uint32_t size;        /* a uniform block's, at most; 0 if that is not known */
    bool is_written;      /* a storage buffer that is not `readonly` */
    bool is_multisampled; /* this and the rest describe an image */
    sco_image_type type;  /* 0 for one that no image can be */
    sco_number_kind number;
    const VkSampler *immutable; /* a sampler that is part of the layout. Reflection sets none */
} sco_binding_info;

/* Inputs or outputs, by location. */
typedef struct sco_ports {
    uint32_t mask;
    sco_number_kind numbers[SCO_MAX_ATTRIBUTES];
} sco_ports;

typedef struct sco_reflection {
    VkShaderStageFlagBits stage;
    char entry[64];
    sco_binding_info bindings[SCO_MAX_BINDINGS];
    bool uses_table;
    uint32_t push_size; /* at least; 0 without push constants */
    sco_ports inputs;   /* a vertex shader's */
    sco_ports outputs;  /* a fragment shader's */
} sco_reflection;

bool sco_reflect(sco_host *host, sco_spirv spirv, sco_reflection *reflection, sco_error *error);

/* Adds another declaration of one binding, as from another stage. Fails if the two disagree. */
bool sco_binding_merge(sco_binding_info *into, const sco_binding_info *more, uint32_t binding,
                       sco_error *error);

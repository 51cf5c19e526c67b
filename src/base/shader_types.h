/* Lets one header declare a struct for both C and GLSL. Such structs follow std140. */
#ifndef SCO_SHADER_TYPES_H
#define SCO_SHADER_TYPES_H

#ifdef VULKAN
#define uint32_t uint
#define SCO_STRUCT(name) struct name
#else
#include <cglm/types.h>
#include <stdint.h>
typedef CGLM_ALIGN(16) uint32_t uvec4[4];
#define SCO_STRUCT(name)      \
    typedef struct name name; \
    struct name
#endif

#endif

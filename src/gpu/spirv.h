/* A SPIR-V module, indexed by id. The numbers are those of the SPIR-V specification. */
#pragma once

#include <scoria/pipeline.h>

enum {
    SCO_SPIRV_HEADER_WORDS = 5
};

enum {
    SCO_SPIRV_NAME = 5,
    SCO_SPIRV_ENTRY_POINT = 15,
    SCO_SPIRV_EXECUTION_MODE = 16,
    SCO_SPIRV_TYPE_VOID = 19,
    SCO_SPIRV_TYPE_BOOL = 20,
    SCO_SPIRV_TYPE_INT = 21,
    SCO_SPIRV_TYPE_FLOAT = 22,
    SCO_SPIRV_TYPE_VECTOR = 23,
    SCO_SPIRV_TYPE_MATRIX = 24,
    SCO_SPIRV_TYPE_IMAGE = 25,
    SCO_SPIRV_TYPE_SAMPLED_IMAGE = 27,
    SCO_SPIRV_TYPE_ARRAY = 28,
    SCO_SPIRV_TYPE_RUNTIME_ARRAY = 29,
    SCO_SPIRV_TYPE_STRUCT = 30,
    SCO_SPIRV_TYPE_POINTER = 32,
    SCO_SPIRV_TRUE = 41,
    SCO_SPIRV_FALSE = 42,
    SCO_SPIRV_CONSTANT = 43,
    SCO_SPIRV_SPEC_TRUE = 48,
    SCO_SPIRV_SPEC_FALSE = 49,
    SCO_SPIRV_SPEC_CONSTANT = 50,
    SCO_SPIRV_SPEC_CONSTANT_OP = 52,
    SCO_SPIRV_FUNCTION = 54,
    SCO_SPIRV_FUNCTION_END = 56,
    SCO_SPIRV_VARIABLE = 59,
    SCO_SPIRV_DECORATE = 71,
    SCO_SPIRV_MEMBER_DECORATE = 72,
    SCO_SPIRV_GROUP_DECORATE = 74,
    SCO_SPIRV_COMPOSITE_CONSTRUCT = 80,
    SCO_SPIRV_COPY_OBJECT = 83,
    SCO_SPIRV_ADD = 128,
    SCO_SPIRV_SUBTRACT = 130,
    SCO_SPIRV_MULTIPLY = 132,
    SCO_SPIRV_LOGICAL_OR = 166,
    SCO_SPIRV_LOGICAL_AND = 167,
    SCO_SPIRV_LOGICAL_NOT = 168,
    SCO_SPIRV_SELECT = 169,
    SCO_SPIRV_EQUAL = 170,
    SCO_SPIRV_NOT_EQUAL = 171,
    SCO_SPIRV_UNSIGNED_GREATER = 172,
    SCO_SPIRV_SIGNED_GREATER = 173,
    SCO_SPIRV_UNSIGNED_LESS = 176,
    SCO_SPIRV_SIGNED_LESS = 177,
    SCO_SPIRV_SHIFT_RIGHT = 194,
    SCO_SPIRV_SHIFT_LEFT = 196,
    SCO_SPIRV_BITWISE_OR = 197,
    SCO_SPIRV_BITWISE_AND = 199,
    SCO_SPIRV_BITWISE_NOT = 200,
    SCO_SPIRV_PHI = 245,
    SCO_SPIRV_LOOP_MERGE = 246,
    SCO_SPIRV_SELECTION_MERGE = 247,
    SCO_SPIRV_LABEL = 248,
    SCO_SPIRV_BRANCH = 249,
    SCO_SPIRV_BRANCH_CONDITIONAL = 250,
    SCO_SPIRV_SWITCH = 251,
    SCO_SPIRV_KILL = 252,
    SCO_SPIRV_UNREACHABLE = 255,
    SCO_SPIRV_DECORATE_ID = 332,
    SCO_SPIRV_TERMINATE_INVOCATION = 4416,
    SCO_SPIRV_DEMOTE = 5380,
    SCO_SPIRV_DECORATE_STRING = 5632,
};

/* What declares an id, and how it is decorated. */
typedef struct sco_spirv_id {
    const uint32_t *words; /* NULL unless it is a type, a constant or a global variable */
    uint32_t length;
    uint32_t opcode;
    uint32_t set;
    uint32_t binding;
    uint32_t location;
    uint32_t array_stride;
    uint32_t last_member; /* of a struct: the one with the highest offset */
    uint32_t last_offset;
    uint32_t read_only_members;
    bool has_location;
    bool is_read_only;
    bool is_buffer_block;
    bool is_used; /* a function mentions it, or a literal that equals it */
} sco_spirv_id;

typedef struct sco_spirv_module {
    sco_spirv_id *ids;
    uint32_t id_count;
    sco_spirv_id entry_point;
} sco_spirv_module;

/* On success the caller frees `ids`. */
bool sco_spirv_parse(sco_host *host, sco_spirv spirv, sco_spirv_module *module, sco_error *error);

/* Word `index` of the declaration, or 0 if it has none such. */
static inline uint32_t sco_spirv_word(const sco_spirv_id *id, uint32_t index)
{
    return index < id->length ? id->words[index] : 0;
}

/* The id that word `index` names. Id 0, which is never declared, stands in for a bad one. */
static inline const sco_spirv_id *sco_spirv_follow(const sco_spirv_module *module,
                                                   const sco_spirv_id *id, uint32_t index)
{
    uint32_t next = sco_spirv_word(id, index);
    return &module->ids[next < module->id_count ? next : 0];
}

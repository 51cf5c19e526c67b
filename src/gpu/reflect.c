#include "gpu/reflect.h"

#include <string.h>

#include "base/memory.h"
#include "gpu/spirv.h"
#include "graph/graph.h"

enum {
    CLASS_UNIFORM_CONSTANT = 0,
    CLASS_INPUT = 1,
    CLASS_UNIFORM = 2,
    CLASS_OUTPUT = 3,
    CLASS_PUSH_CONSTANT = 9,
    CLASS_STORAGE_BUFFER = 12,

    DIMENSION_2D = 1,
    DIMENSION_3D = 2,
    DIMENSION_CUBE = 3,

    MOST_NESTING = 16, /* also ends the walk of a type that contains itself */
};

/* 0 if a specialisation constant sets it. */
static uint32_t array_length(const sco_spirv_module *module, const sco_spirv_id *array)
{
    const sco_spirv_id *length = sco_spirv_follow(module, array, 3);
    return length->opcode == SCO_SPIRV_CONSTANT ? sco_spirv_word(length, 3) : 0;
}

/* No less than the block's size, or 0 if that is not known. */
static uint32_t block_size(const sco_spirv_module *module, const sco_spirv_id *type)
{
    uint64_t size = 0;
    for (int depth = 0; type->opcode == SCO_SPIRV_TYPE_STRUCT && depth < MOST_NESTING; depth++) {
        size += type->last_offset;
        type = sco_spirv_follow(module, type, 2 + type->last_member);
    }
    uint64_t last = 0;
    if (type->opcode == SCO_SPIRV_TYPE_ARRAY)
        last = (uint64_t)type->array_stride * array_length(module, type);
    else if (type->opcode >= SCO_SPIRV_TYPE_INT && type->opcode <= SCO_SPIRV_TYPE_MATRIX)
        last = type->opcode == SCO_SPIRV_TYPE_MATRIX ? 128 : 32; /* as doubles would have it */
    return last && size + last <= UINT32_MAX ? (uint32_t)(size + last) : 0;
}

static sco_number_kind number_kind(const sco_spirv_id *scalar)
{
    if (scalar->opcode != SCO_SPIRV_TYPE_INT)
        return SCO_NUMBER_FLOAT;
    return sco_spirv_word(scalar, 3) ? SCO_NUMBER_SINT : SCO_NUMBER_UINT;
}

static bool add_port(const sco_spirv_module *module, const sco_spirv_id *variable,
                     const sco_spirv_id *type, uint32_t limit, sco_ports *ports, sco_error *error)
{
    uint64_t count = 1;
    if (type->opcode == SCO_SPIRV_TYPE_ARRAY) {
        count = array_length(module, type);
        type = sco_spirv_follow(module, type, 2);
    }
    if (type->opcode == SCO_SPIRV_TYPE_MATRIX) {
        count *= sco_spirv_word(type, 3);
        type = sco_spirv_follow(module, type, 2);
    }
    if (type->opcode == SCO_SPIRV_TYPE_VECTOR)
        type = sco_spirv_follow(module, type, 2);
    if (variable->location >= limit || count > limit - variable->location)
        return sco_fail(error, SCO_ERROR_UNSUPPORTED, "location %u reaches past the limit of %u",
                        variable->location, limit);
    ports->mask |= sco_level_mask(variable->location, (uint32_t)count);
    for (uint32_t i = 0; i < count; i++)
        ports->numbers[variable->location + i] = number_kind(type);
    return true;
}

static sco_binding_info describe_image(const sco_spirv_module *module, const sco_spirv_id *image,
                                       sco_binding_kind kind)
{
    sco_binding_info info = {
        .kind = kind,
        .is_multisampled = sco_spirv_word(image, 6),
        .number = number_kind(sco_spirv_follow(module, image, 2)),
    };
    bool is_array = sco_spirv_word(image, 5);
    uint32_t dimension = sco_spirv_word(image, 3);
    if (dimension == DIMENSION_2D)
        info.type = is_array ? SCO_IMAGE_2D_ARRAY : SCO_IMAGE_2D;
    else if (dimension == DIMENSION_CUBE)
        info.type = is_array ? SCO_IMAGE_CUBE_ARRAY : SCO_IMAGE_CUBE;
    else if (dimension == DIMENSION_3D)
        info.type = SCO_IMAGE_3D;
    else
        info.kind = SCO_BINDING_NONE;
    return info;
}

/* Its kind is NONE for what cannot be bound. */
static sco_binding_info describe(const sco_spirv_module *module, const sco_spirv_id *variable,
                                 const sco_spirv_id *type)
{
    if (type->opcode == SCO_SPIRV_TYPE_SAMPLED_IMAGE)
        return describe_image(module, sco_spirv_follow(module, type, 2), SCO_BINDING_SAMPLED);
    if (type->opcode == SCO_SPIRV_TYPE_IMAGE && sco_spirv_word(type, 7) == 2)
        return describe_image(module, type, SCO_BINDING_STORAGE_IMAGE);
    if (type->opcode != SCO_SPIRV_TYPE_STRUCT)
        return (sco_binding_info){0};
    if (sco_spirv_word(variable, 3) == CLASS_UNIFORM && !type->is_buffer_block)
        return (sco_binding_info){SCO_BINDING_UNIFORM, .size = block_size(module, type)};
    bool is_read_only = variable->is_read_only || type->read_only_members + 2 >= type->length;
    return (sco_binding_info){SCO_BINDING_STORAGE, .is_written = !is_read_only};
}

static bool add_binding(const sco_spirv_module *module, const sco_spirv_id *variable,
                        const sco_spirv_id *type, sco_reflection *reflection, sco_error *error)
{
    if (variable->set == 1 && variable->binding == 0 &&
        type->opcode == SCO_SPIRV_TYPE_RUNTIME_ARRAY &&
        sco_spirv_follow(module, type, 2)->opcode == SCO_SPIRV_TYPE_SAMPLED_IMAGE) {
        reflection->uses_table = true;
        return true;
    }
    if (variable->set != 0 || variable->binding >= SCO_MAX_BINDINGS)
        return sco_fail(error, SCO_ERROR_UNSUPPORTED,
                        "it uses set %u, binding %u; resources go in set 0, below binding %d",
                        variable->set, variable->binding, SCO_MAX_BINDINGS);
    sco_binding_info info = describe(module, variable, type);
    if (!info.kind)
        return sco_fail(error, SCO_ERROR_UNSUPPORTED,
                        "binding %u is not a single buffer block, combined sampler or storage "
                        "image (2D, 3D or cube)",
                        variable->binding);
    info.stages = reflection->stage;
    return sco_binding_merge(&reflection->bindings[variable->binding], &info, variable->binding,
                             error);
}

bool sco_binding_merge(sco_binding_info *into, const sco_binding_info *more, uint32_t binding,
                       sco_error *error)
{
    if (!into->kind || !more->kind) {
        *into = into->kind ? *into : *more;
        return true;
    }
    if (into->kind != more->kind || into->type != more->type || into->number != more->number ||
        into->is_multisampled != more->is_multisampled)
        return sco_fail(error, SCO_ERROR_USAGE, "binding %u is declared as two different things",
                        binding);
    into->stages |= more->stages;
    into->is_written |= more->is_written;
    into->size = into->size && more->size ? SCO_MAX(into->size, more->size) : 0;
    return true;
}

static bool add_variable(const sco_spirv_module *module, const sco_spirv_id *variable,
                         sco_reflection *reflection, sco_error *error)
{
    const sco_spirv_id *type = sco_spirv_follow(module, sco_spirv_follow(module, variable, 1), 3);
    switch (sco_spirv_word(variable, 3)) {
    case CLASS_INPUT:
        return reflection->stage != VK_SHADER_STAGE_VERTEX_BIT || !variable->has_location ||
               add_port(module, variable, type, SCO_MAX_ATTRIBUTES, &reflection->inputs, error);
    case CLASS_OUTPUT:
        return reflection->stage != VK_SHADER_STAGE_FRAGMENT_BIT || !variable->has_location ||
               add_port(module, variable, type, SCO_MAX_COLOR_TARGETS, &reflection->outputs, error);
    case CLASS_PUSH_CONSTANT:
        if (type->last_offset >= SCO_MAX_PUSH_SIZE)
            return sco_fail(error, SCO_ERROR_UNSUPPORTED,
                            "its push constants are larger than %d bytes", SCO_MAX_PUSH_SIZE);
        reflection->push_size = variable->is_used ? type->last_offset + 1 : reflection->push_size;
        return true;
    case CLASS_UNIFORM_CONSTANT:
    case CLASS_UNIFORM:
    case CLASS_STORAGE_BUFFER:
        return !variable->is_used || add_binding(module, variable, type, reflection, error);
    default:
        return true;
    }
}

static bool read_entry_point(const sco_spirv_id *line, sco_reflection *reflection, sco_error *error)
{
    /* The first six execution models are in the order of the stage bits. */
    uint32_t model = sco_spirv_word(line, 1);
    if (line->length < 4 || model > 5)
        return sco_fail(error, SCO_ERROR_UNSUPPORTED, "its entry point is of an unknown stage");
    reflection->stage = 1u << model;
    size_t room = SCO_MIN((line->length - 3) * sizeof(uint32_t), sizeof reflection->entry);
    memcpy(reflection->entry, &line->words[3], room);
    return memchr(reflection->entry, 0, room) ||
           sco_fail(error, SCO_ERROR_UNSUPPORTED, "its entry point's name is too long");
}

bool sco_reflect(sco_host *host, sco_spirv spirv, sco_reflection *reflection, sco_error *error)
{
    *reflection = (sco_reflection){0};
    sco_spirv_module module;
    if (!sco_spirv_parse(host, spirv, &module, error))
        return false;
    bool understood = read_entry_point(&module.entry_point, reflection, error);
    for (uint32_t id = 1; understood && id < module.id_count; id++) {
        if (module.ids[id].opcode == SCO_SPIRV_VARIABLE)
            understood = add_variable(&module, &module.ids[id], reflection, error);
    }
    sco_free(host, module.ids);
    return understood;
}

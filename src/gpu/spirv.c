#include "gpu/spirv.h"

#include "base/error.h"
#include "base/memory.h"

enum {
    MAGIC = 0x07230203,
    NEWEST_VERSION = 0x00010600,
    MOST_IDS = 0x3fffff, /* the specification's limit */
    SPARE_IDS = 1 << 16, /* optimisers leave gaps between them */
    IDS_PER_WORD = 16,

    DECORATION_BUFFER_BLOCK = 3,
    DECORATION_ARRAY_STRIDE = 6,
    DECORATION_NON_WRITABLE = 24,
    DECORATION_LOCATION = 30,
    DECORATION_BINDING = 33,
    DECORATION_DESCRIPTOR_SET = 34,
    DECORATION_OFFSET = 35,
};

static bool check_header(sco_spirv spirv, sco_error *error)
{
    const uint32_t *words = spirv.code;
    if (!words || (uintptr_t)words % 4)
        return sco_fail(error, SCO_ERROR_USAGE, "its SPIR-V is not at an address aligned to 4");
    if (spirv.size % 4 || spirv.size < SCO_SPIRV_HEADER_WORDS * sizeof *words)
        return sco_fail(error, SCO_ERROR_FORMAT,
                        "it is not SPIR-V: %zu bytes are not a header and whole words", spirv.size);
    if (words[0] != MAGIC)
        return sco_fail(error, SCO_ERROR_FORMAT,
                        "it is not SPIR-V: it starts with %#010x, not %#010x; compile GLSL with "
                        "glslc",
                        words[0], MAGIC);
    if (words[1] < 0x00010000 || words[1] > NEWEST_VERSION)
        return sco_fail(error, SCO_ERROR_FORMAT,
                        "it is SPIR-V %u.%u, and Vulkan 1.3 takes 1.0 to 1.6", words[1] >> 16,
                        words[1] >> 8 & 0xff);
    if (words[3] == 0 || words[3] > MOST_IDS)
        return sco_fail(error, SCO_ERROR_FORMAT, "its SPIR-V header claims %u ids", words[3]);
    /* Each id gets an entry, so a few words must not claim hundreds of megabytes. */
    if (words[3] > SPARE_IDS + IDS_PER_WORD * (spirv.size / 4))
        return sco_fail(
            error, SCO_ERROR_FORMAT,
            "its SPIR-V header claims %u ids, far more than %zu bytes can use; renumber "
            "them with spirv-opt --compact-ids",
            words[3], spirv.size);
    return true;
}

static void decorate(sco_spirv_id *target, uint32_t decoration, uint32_t value)
{
    target->is_buffer_block |= decoration == DECORATION_BUFFER_BLOCK;
    target->is_read_only |= decoration == DECORATION_NON_WRITABLE;
    target->has_location |= decoration == DECORATION_LOCATION;
    if (decoration == DECORATION_ARRAY_STRIDE)
        target->array_stride = value;
    else if (decoration == DECORATION_LOCATION)
        target->location = value;
    else if (decoration == DECORATION_BINDING)
        target->binding = value;
    else if (decoration == DECORATION_DESCRIPTOR_SET)
        target->set = value;
}

static void decorate_member(sco_spirv_id *target, uint32_t member, uint32_t decoration,
                            uint32_t value)
{
    target->read_only_members += decoration == DECORATION_NON_WRITABLE;
    if (decoration == DECORATION_OFFSET && value >= target->last_offset) {
        target->last_offset = value;
        target->last_member = member;
    }
}

/* False if the instruction names an id that cannot exist. */
static bool read_declaration(sco_spirv_module *module, const sco_spirv_id *line)
{
    uint32_t opcode = line->opcode;
    bool is_type = opcode >= SCO_SPIRV_TYPE_VOID && opcode <= SCO_SPIRV_TYPE_POINTER;
    bool is_value = opcode == SCO_SPIRV_CONSTANT || opcode == SCO_SPIRV_VARIABLE;
    if (!is_type && !is_value && opcode != SCO_SPIRV_DECORATE &&
        opcode != SCO_SPIRV_MEMBER_DECORATE)
        return true;
    uint32_t id = sco_spirv_word(line, is_value ? 2 : 1);
    if (id == 0 || id >= module->id_count)
        return false;

    sco_spirv_id *target = &module->ids[id];
    if (opcode == SCO_SPIRV_DECORATE) {
        decorate(target, sco_spirv_word(line, 2), sco_spirv_word(line, 3));
    } else if (opcode == SCO_SPIRV_MEMBER_DECORATE) {
        decorate_member(target, sco_spirv_word(line, 2), sco_spirv_word(line, 3),
                        sco_spirv_word(line, 4));
    } else {
        target->words = line->words;
        target->length = line->length;
        target->opcode = opcode;
    }
    return true;
}

static bool read_instructions(sco_spirv_module *module, const uint32_t *words, size_t count,
                              sco_error *error)
{
    uint32_t entry_points = 0;
    bool is_in_code = false;
    sco_spirv_id line = {0};
    for (size_t at = SCO_SPIRV_HEADER_WORDS; at < count; at += line.length) {
        line = (sco_spirv_id){&words[at], words[at] >> 16, words[at] & 0xffff};
        is_in_code |= line.opcode == SCO_SPIRV_FUNCTION;
        if (line.length == 0 || line.length > count - at ||
            (!is_in_code && !read_declaration(module, &line)))
            return sco_fail(error, SCO_ERROR_FORMAT, "its SPIR-V is damaged or cut off at word %zu",
                            at);
        for (uint32_t i = 1; is_in_code && i < line.length; i++) {
            if (line.words[i] < module->id_count)
                module->ids[line.words[i]].is_used = true;
        }
        if (line.opcode == SCO_SPIRV_ENTRY_POINT) {
            module->entry_point = line;
            entry_points++;
        }
    }
    if (line.opcode != SCO_SPIRV_FUNCTION_END)
        return sco_fail(error, SCO_ERROR_FORMAT, "its SPIR-V is cut off before a function's end");
    return entry_points == 1 || sco_fail(error, SCO_ERROR_FORMAT,
                                         "its SPIR-V has %u entry points, not one", entry_points);
}

bool sco_spirv_parse(sco_host *host, sco_spirv spirv, sco_spirv_module *module, sco_error *error)
{
    if (!check_header(spirv, error))
        return false;
    const uint32_t *words = spirv.code;
    *module = (sco_spirv_module){.id_count = words[3]};
    module->ids = sco_calloc(host, module->id_count, sizeof *module->ids);
    if (!module->ids)
        return sco_fail_memory(error);
    if (read_instructions(module, words, spirv.size / 4, error))
        return true;
    sco_free(host, module->ids);
    return false;
}

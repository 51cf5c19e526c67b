/* Writes a module again without its dead blocks. Values that they leave unused are the driver's to
 * remove, which every one does. */
#include "gpu/specialize.h"

#include <string.h>

#include "base/memory.h"
#include "gpu/spirv_flow.h"

enum {
    MODE_EARLY_FRAGMENT_TESTS = 9,
    MODE_WORDS = 3,
    DECORATION_BUILT_IN = 11,
    BUILT_IN_SAMPLE_MASK = 20,
    BUILT_IN_FRAG_DEPTH = 22,
};

typedef struct writer {
    const sco_flow *flow;
    uint32_t *words;
    uint32_t count;
    uint32_t room;
} writer;

/* Only a malformed module can outgrow its room, and `count` then says so. */
static void put(writer *out, uint32_t word)
{
    if (out->count < out->room)
        out->words[out->count] = word;
    out->count++;
}

static void begin_line(writer *out, uint32_t opcode, uint32_t length)
{
    put(out, length << 16 | opcode);
}

static void copy_line(writer *out, const sco_spirv_id *line)
{
    for (uint32_t i = 0; i < line->length; i++)
        put(out, line->words[i]);
}

/* In place of a line that chooses, one whose result is its word `index`. */
static void put_choice(writer *out, const sco_spirv_id *line, uint32_t index)
{
    begin_line(out, SCO_SPIRV_COPY_OBJECT, 4);
    put(out, sco_spirv_word(line, 1));
    put(out, sco_spirv_word(line, 2));
    put(out, sco_spirv_word(line, index));
}

static void put_phi(writer *out, const sco_spirv_id *line, uint32_t label)
{
    uint32_t ways = 0;
    uint32_t last = 0;
    for (uint32_t i = 3; i + 1 < line->length; i += 2) {
        if (sco_flow_leads_to(sco_flow_id_at(out->flow, line, i + 1), label)) {
            ways++;
            last = i;
        }
    }
    if (ways <= 1) {
        put_choice(out, line, last);
        return;
    }
    begin_line(out, SCO_SPIRV_PHI, 3 + 2 * ways);
    put(out, line->words[1]);
    put(out, line->words[2]);
    for (uint32_t i = 3; i <= last; i += 2) {
        if (sco_flow_leads_to(sco_flow_id_at(out->flow, line, i + 1), label)) {
            put(out, line->words[i]);
            put(out, line->words[i + 1]);
        }
    }
}

static void put_live_line(writer *out, const sco_spirv_id *line, uint32_t label)
{
    uint32_t taken = out->flow->ids[label].taken;
    const sco_flow_id *condition = sco_flow_id_at(out->flow, line, 3);
    if (line->opcode == SCO_SPIRV_PHI) {
        put_phi(out, line, label);
    } else if (line->opcode == SCO_SPIRV_SELECT && condition->is_known) {
        put_choice(out, line, condition->value ? 4 : 5);
    } else if (line->opcode == SCO_SPIRV_BRANCH_CONDITIONAL && taken) {
        begin_line(out, SCO_SPIRV_BRANCH, 2);
        put(out, taken);
    } else if (line->opcode != SCO_SPIRV_SELECTION_MERGE || !taken) {
        copy_line(out, line);
    }
}

static void put_code(writer *out)
{
    const sco_flow *flow = out->flow;
    const sco_flow_id *block = NULL;
    sco_spirv_id line;
    for (uint32_t at = flow->code_start; at < flow->word_count; at += line.length) {
        line = sco_flow_line(flow, at);
        if (line.opcode == SCO_SPIRV_LABEL || line.opcode == SCO_SPIRV_FUNCTION_END)
            block = line.opcode == SCO_SPIRV_LABEL ? sco_flow_id_at(flow, &line, 1) : NULL;
        if (!block) {
            copy_line(out, &line);
        } else if (!block->is_dead) {
            put_live_line(out, &line, (uint32_t)(block - flow->ids));
        } else if (line.opcode == SCO_SPIRV_LABEL && block->is_needed) {
            copy_line(out, &line);
            begin_line(out, SCO_SPIRV_UNREACHABLE, 1);
        }
    }
}

static void put_declarations(writer *out, bool tests_early)
{
    const sco_flow *flow = out->flow;
    sco_spirv_id line;
    for (uint32_t at = SCO_SPIRV_HEADER_WORDS; at < flow->code_start; at += line.length) {
        line = sco_flow_line(flow, at);
        bool annotates = line.opcode == SCO_SPIRV_NAME || line.opcode == SCO_SPIRV_DECORATE;
        if (!annotates || !sco_flow_id_at(flow, &line, 1)->is_dead)
            copy_line(out, &line);
        if (line.opcode == SCO_SPIRV_ENTRY_POINT && tests_early) {
            begin_line(out, SCO_SPIRV_EXECUTION_MODE, MODE_WORDS);
            put(out, sco_spirv_word(&line, 2));
            put(out, MODE_EARLY_FRAGMENT_TESTS);
        }
    }
}

/* Whether it can change a fragment's depth or coverage, or has its tests made early already. */
static bool rules_out_early_tests(const sco_spirv_id *line)
{
    uint32_t opcode = line->opcode;
    if (opcode == SCO_SPIRV_DECORATE && sco_spirv_word(line, 2) == DECORATION_BUILT_IN)
        return sco_spirv_word(line, 3) == BUILT_IN_SAMPLE_MASK ||
               sco_spirv_word(line, 3) == BUILT_IN_FRAG_DEPTH;
    if (opcode == SCO_SPIRV_EXECUTION_MODE)
        return sco_spirv_word(line, 2) == MODE_EARLY_FRAGMENT_TESTS;
    return opcode == SCO_SPIRV_KILL || opcode == SCO_SPIRV_TERMINATE_INVOCATION ||
           opcode == SCO_SPIRV_DEMOTE;
}

static bool can_test_early(const sco_flow *flow)
{
    bool is_dead = false;
    sco_spirv_id line;
    for (uint32_t at = SCO_SPIRV_HEADER_WORDS; at < flow->word_count; at += line.length) {
        line = sco_flow_line(flow, at);
        if (line.opcode == SCO_SPIRV_LABEL)
            is_dead = sco_flow_id_at(flow, &line, 1)->is_dead;
        if (!is_dead && rules_out_early_tests(&line))
            return false;
    }
    return true;
}

uint32_t *sco_specialize(sco_host *host, sco_spirv spirv, const sco_specialization *how,
                         size_t *size)
{
    sco_flow flow;
    if (!sco_flow_analyze(host, spirv, how, &flow))
        return NULL;
    writer out = {.flow = &flow, .room = flow.word_count + MODE_WORDS};
    out.words = sco_alloc(host, out.room * sizeof *out.words);
    if (out.words) {
        for (uint32_t i = 0; i < SCO_SPIRV_HEADER_WORDS; i++)
            put(&out, flow.words[i]);
        put_declarations(&out, how->may_test_early && can_test_early(&flow));
        put_code(&out);
    }
    sco_free(host, flow.ids);
    *size = out.count * sizeof *out.words;
    if (out.words && out.count <= out.room &&
        (*size != spirv.size || memcmp(out.words, spirv.code, *size) != 0))
        return out.words;
    sco_free(host, out.words);
    return NULL;
}

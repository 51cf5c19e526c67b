#include "gpu/spirv_flow.h"

#include "base/memory.h"
#include "base/util.h"

enum {
    DECORATION_SPEC_ID = 1,
    /* Each round builds on the dead blocks of the last, and it is safe to stop after any. */
    MOST_ROUNDS = 8,
};

/* False for the operations that are not worked out. */
static bool compute(uint32_t opcode, uint32_t a, uint32_t b, uint32_t *result)
{
    const struct {
        uint32_t opcode;
        uint32_t result;
    } operations[] = {
        {SCO_SPIRV_ADD, a + b},
        {SCO_SPIRV_SUBTRACT, a - b},
        {SCO_SPIRV_MULTIPLY, a * b},
        {SCO_SPIRV_LOGICAL_OR, a || b},
        {SCO_SPIRV_LOGICAL_AND, a && b},
        {SCO_SPIRV_EQUAL, a == b},
        {SCO_SPIRV_NOT_EQUAL, a != b},
        {SCO_SPIRV_UNSIGNED_GREATER, a > b},
        {SCO_SPIRV_SIGNED_GREATER, (int32_t)a > (int32_t)b},
        {SCO_SPIRV_UNSIGNED_LESS, a < b},
        {SCO_SPIRV_SIGNED_LESS, (int32_t)a < (int32_t)b},
        {SCO_SPIRV_SHIFT_RIGHT, a >> b % 32},
        {SCO_SPIRV_SHIFT_LEFT, a << b % 32},
        {SCO_SPIRV_BITWISE_OR, a | b},
        {SCO_SPIRV_BITWISE_AND, a & b},
    };
    for (size_t i = 0; i < SCO_COUNT(operations); i++) {
        if (operations[i].opcode == opcode) {
            *result = operations[i].result;
            return true;
        }
    }
    return false;
}

static void settle(sco_flow_id *id, uint32_t value)
{
    id->is_known = true;
    id->value = value;
}

/* The operands start at word `first`. */
static void fold_operation(const sco_flow *flow, const sco_spirv_id *line, uint32_t opcode,
                           uint32_t first)
{
    sco_flow_id *result = sco_flow_id_at(flow, line, 2);
    const sco_flow_id *a = sco_flow_id_at(flow, line, first);
    const sco_flow_id *b = sco_flow_id_at(flow, line, first + 1);
    uint32_t value;
    if (opcode == SCO_SPIRV_LOGICAL_NOT && a->is_known) {
        settle(result, !a->value);
    } else if (opcode == SCO_SPIRV_BITWISE_NOT && a->is_known) {
        settle(result, ~a->value);
    } else if (opcode == SCO_SPIRV_SELECT && a->is_known) {
        const sco_flow_id *chosen = a->value ? b : sco_flow_id_at(flow, line, first + 2);
        if (chosen->is_known)
            settle(result, chosen->value);
    } else if (a->is_known && b->is_known && compute(opcode, a->value, b->value, &value)) {
        settle(result, value);
    } else if (opcode == SCO_SPIRV_LOGICAL_AND || opcode == SCO_SPIRV_LOGICAL_OR) {
        uint32_t decisive = opcode == SCO_SPIRV_LOGICAL_OR;
        if ((a->is_known && a->value == decisive) || (b->is_known && b->value == decisive))
            settle(result, decisive);
    }
}

/* A vector or a phi is known if all that goes into it is the same. `label` is the phi's block. */
static void fold_alike(const sco_flow *flow, const sco_spirv_id *line, uint32_t label)
{
    bool is_phi = line->opcode == SCO_SPIRV_PHI;
    const sco_flow_id *last = NULL;
    for (uint32_t i = 3; i < line->length; i += is_phi ? 2 : 1) {
        if (is_phi && !sco_flow_leads_to(sco_flow_id_at(flow, line, i + 1), label))
            continue;
        const sco_flow_id *part = sco_flow_id_at(flow, line, i);
        if (!part->is_known || (last && last->value != part->value))
            return;
        last = part;
    }
    if (last)
        settle(sco_flow_id_at(flow, line, 2), last->value);
}

static void read_constant(const sco_flow *flow, const sco_spirv_id *line)
{
    sco_flow_id *id = sco_flow_id_at(flow, line, 2);
    uint32_t opcode = line->opcode;
    if (opcode == SCO_SPIRV_SPEC_CONSTANT_OP)
        fold_operation(flow, line, sco_spirv_word(line, 3), 4);
    else if (opcode == SCO_SPIRV_CONSTANT || opcode == SCO_SPIRV_SPEC_CONSTANT)
        settle(id, id->is_given ? id->value : sco_spirv_word(line, 3));
    else if (opcode == SCO_SPIRV_TRUE || opcode == SCO_SPIRV_SPEC_TRUE)
        settle(id, !id->is_given || id->value);
    else if (opcode == SCO_SPIRV_FALSE || opcode == SCO_SPIRV_SPEC_FALSE)
        settle(id, id->is_given && id->value);
}

/* Switches on 64-bit integers have cases of two words, and the rarer decorations could be left to
 * name what is gone. */
static bool is_beyond_us(const sco_spirv_id *line)
{
    return (line->opcode == SCO_SPIRV_TYPE_INT && sco_spirv_word(line, 2) > 32) ||
           line->opcode == SCO_SPIRV_GROUP_DECORATE || line->opcode == SCO_SPIRV_DECORATE_ID ||
           line->opcode == SCO_SPIRV_DECORATE_STRING;
}

static bool read_declarations(sco_flow *flow, const sco_specialization *how)
{
    sco_spirv_id line;
    for (uint32_t at = SCO_SPIRV_HEADER_WORDS; at < flow->word_count; at += line.length) {
        line = sco_flow_line(flow, at);
        sco_flow_id *first = sco_flow_id_at(flow, &line, 1);
        if (line.opcode == SCO_SPIRV_FUNCTION) {
            flow->code_start = at;
            break;
        }
        if (is_beyond_us(&line))
            return false;
        if (line.opcode == SCO_SPIRV_DECORATE) {
            uint32_t number = sco_spirv_word(&line, 3);
            if (sco_spirv_word(&line, 2) == DECORATION_SPEC_ID && number < how->constant_count) {
                first->is_given = true;
                first->value = how->constants[number];
            }
        } else if (line.opcode >= SCO_SPIRV_TYPE_VOID && line.opcode <= SCO_SPIRV_TYPE_POINTER) {
            first->is_type = true;
            first->is_foldable_type =
                line.opcode == SCO_SPIRV_TYPE_BOOL ||
                (line.opcode == SCO_SPIRV_TYPE_INT && sco_spirv_word(&line, 2) == 32);
        } else if (first->is_foldable_type) {
            read_constant(flow, &line);
        }
    }
    return true;
}

/* A block must come after those that dominate it. Where only loops branch backwards, that still
 * holds once branches are cut. */
static bool runs_forwards(const sco_flow *flow)
{
    sco_flow_id *block = flow->ids;
    sco_spirv_id line;
    for (uint32_t at = flow->code_start; at < flow->word_count; at += line.length) {
        line = sco_flow_line(flow, at);
        if (line.opcode == SCO_SPIRV_LABEL)
            block = sco_flow_id_at(flow, &line, 1);
        if (line.opcode == SCO_SPIRV_LABEL || line.opcode == SCO_SPIRV_LOOP_MERGE)
            block->is_behind = line.opcode == SCO_SPIRV_LABEL;
        uint32_t first = line.opcode == SCO_SPIRV_BRANCH ? 1 : 2;
        uint32_t step = line.opcode == SCO_SPIRV_SWITCH ? 2 : 1;
        uint32_t end = line.opcode == SCO_SPIRV_BRANCH_CONDITIONAL ? 4 : line.length;
        bool branches = line.opcode >= SCO_SPIRV_BRANCH && line.opcode <= SCO_SPIRV_SWITCH;
        for (uint32_t i = first; branches && i < end; i += step) {
            if (sco_flow_id_at(flow, &line, i)->is_behind)
                return false;
        }
    }
    return true;
}

static void read_blocks(const sco_flow *flow)
{
    sco_flow_id *block = flow->ids;
    sco_spirv_id before = {0};
    for (uint32_t at = flow->code_start; at < flow->word_count; at += before.length) {
        sco_spirv_id line = sco_flow_line(flow, at);
        if (line.opcode == SCO_SPIRV_LABEL)
            block = sco_flow_id_at(flow, &line, 1);
        if (line.opcode >= SCO_SPIRV_BRANCH && line.opcode <= SCO_SPIRV_SWITCH)
            block->end = at;
        if (line.opcode == SCO_SPIRV_BRANCH_CONDITIONAL &&
            before.opcode != SCO_SPIRV_SELECTION_MERGE) {
            sco_flow_id_at(flow, &line, 2)->is_left_early = true;
            sco_flow_id_at(flow, &line, 3)->is_left_early = true;
        }
        before = line;
    }
}

/* Returns whether it decided another selection. */
static bool fold_code(const sco_flow *flow)
{
    bool has_decided = false;
    uint32_t label = 0;
    sco_flow_id *block = flow->ids;
    sco_spirv_id before = {0};
    for (uint32_t at = flow->code_start; at < flow->word_count; at += before.length) {
        sco_spirv_id line = sco_flow_line(flow, at);
        sco_flow_id *first = sco_flow_id_at(flow, &line, 1);
        if (line.opcode == SCO_SPIRV_LABEL) {
            label = sco_spirv_word(&line, 1);
            block = first;
        } else if (line.opcode == SCO_SPIRV_PHI || line.opcode == SCO_SPIRV_COMPOSITE_CONSTRUCT) {
            fold_alike(flow, &line, label);
        } else if (first->is_type) {
            fold_operation(flow, &line, line.opcode, 3);
        } else if (line.opcode == SCO_SPIRV_BRANCH_CONDITIONAL && first->is_known &&
                   before.opcode == SCO_SPIRV_SELECTION_MERGE && !block->taken &&
                   !sco_flow_id_at(flow, &before, 1)->is_left_early) {
            block->taken = sco_spirv_word(&line, first->value ? 2 : 3);
            has_decided = true;
        }
        before = line;
    }
    return has_decided;
}

static void reach(const sco_flow *flow, sco_flow_id *block, uint32_t *list)
{
    if (!block->is_dead || block == flow->ids)
        return;
    block->is_dead = false;
    block->next = *list;
    *list = (uint32_t)(block - flow->ids);
}

static void reach_successors(const sco_flow *flow, const sco_flow_id *block, uint32_t *list)
{
    sco_spirv_id end = sco_flow_line(flow, block->end);
    if (end.opcode == SCO_SPIRV_BRANCH) {
        reach(flow, sco_flow_id_at(flow, &end, 1), list);
    } else if (end.opcode == SCO_SPIRV_BRANCH_CONDITIONAL) {
        for (uint32_t i = 2; i < 4; i++) {
            if (sco_flow_leads_to(block, sco_spirv_word(&end, i)))
                reach(flow, sco_flow_id_at(flow, &end, i), list);
        }
    } else {
        /* A switch's default, and then the label after each case. */
        for (uint32_t i = 2; i < end.length; i += 2)
            reach(flow, sco_flow_id_at(flow, &end, i), list);
    }
}

static void find_dead_blocks(const sco_flow *flow)
{
    /* All die before any is listed, as a malformed module may have a label twice. */
    sco_spirv_id line;
    for (uint32_t at = flow->code_start; at < flow->word_count; at += line.length) {
        line = sco_flow_line(flow, at);
        if (line.opcode == SCO_SPIRV_LABEL)
            sco_flow_id_at(flow, &line, 1)->is_dead = true;
    }
    uint32_t list = 0;
    bool is_entry = false;
    for (uint32_t at = flow->code_start; at < flow->word_count; at += line.length) {
        line = sco_flow_line(flow, at);
        is_entry |= line.opcode == SCO_SPIRV_FUNCTION;
        if (line.opcode != SCO_SPIRV_LABEL)
            continue;
        if (is_entry)
            reach(flow, sco_flow_id_at(flow, &line, 1), &list);
        is_entry = false;
    }
    while (list) {
        const sco_flow_id *block = &flow->ids[list];
        list = block->next;
        if (block->end)
            reach_successors(flow, block, &list);
    }
}

/* Notes the merge blocks that stay, and marks the results of dead blocks as dead too. */
static bool settle_blocks(const sco_flow *flow)
{
    const sco_flow_id *block = NULL;
    sco_spirv_id line;
    for (uint32_t at = flow->code_start; at < flow->word_count; at += line.length) {
        line = sco_flow_line(flow, at);
        sco_flow_id *first = sco_flow_id_at(flow, &line, 1);
        if (line.opcode == SCO_SPIRV_LABEL || line.opcode == SCO_SPIRV_FUNCTION_END) {
            block = line.opcode == SCO_SPIRV_LABEL ? first : NULL;
        } else if (block && block->is_dead) {
            sco_flow_id_at(flow, &line, 2)->is_dead |= first->is_type;
        } else if (line.opcode == SCO_SPIRV_SELECTION_MERGE) {
            first->is_needed |= block && !block->taken;
        } else if (line.opcode == SCO_SPIRV_LOOP_MERGE) {
            first->is_needed = true;
            if (sco_flow_id_at(flow, &line, 2)->is_dead)
                return false;
        }
    }
    return true;
}

bool sco_flow_analyze(sco_host *host, sco_spirv spirv, const sco_specialization *how,
                      sco_flow *flow)
{
    if (spirv.size > UINT32_MAX)
        return false;
    const uint32_t *words = spirv.code;
    uint32_t count = (uint32_t)spirv.size / 4;
    *flow =
        (sco_flow){words, count, count, sco_calloc(host, words[3], sizeof *flow->ids), words[3]};
    if (!flow->ids)
        return false;
    if (read_declarations(flow, how) && runs_forwards(flow)) {
        read_blocks(flow);
        for (int round = 0; round < MOST_ROUNDS && fold_code(flow); round++)
            find_dead_blocks(flow);
        if (settle_blocks(flow))
            return true;
    }
    sco_free(host, flow->ids);
    return false;
}

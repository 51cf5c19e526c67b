/* Which values of a SPIR-V module follow from its constants, and so which blocks can run. */
#pragma once

#include "gpu/specialize.h"
#include "gpu/spirv.h"

typedef struct sco_flow_id {
    uint32_t value; /* of a 32-bit integer or a boolean, or of each component of a vector */
    bool is_known;
    bool is_type;
    bool is_foldable_type;
    bool is_given; /* the pipeline sets it to `value` */

    /* The rest is for a block's label. */
    bool is_dead;
    bool is_behind;     /* it has been read, and is no loop's header */
    bool is_left_early; /* a branch with no merge of its own may leave its selection for it */
    bool is_needed;     /* a live header merges there, so it stays even if it is dead */
    uint32_t taken;     /* where its selection always goes, or 0 */
    uint32_t end;       /* the offset of its last instruction */
    uint32_t next;      /* in the list of those that are still to visit */
} sco_flow_id;

typedef struct sco_flow {
    const uint32_t *words;
    uint32_t word_count;
    uint32_t code_start; /* the offset of the first function */
    sco_flow_id *ids;
    uint32_t id_count;
} sco_flow;

/* On success the caller frees `ids`. It also fails for what it cannot follow, such as a loop
 * that would lose its way back. */
bool sco_flow_analyze(sco_host *host, sco_spirv spirv, const sco_specialization *how,
                      sco_flow *flow);

static inline sco_spirv_id sco_flow_line(const sco_flow *flow, uint32_t at)
{
    return (sco_spirv_id){&flow->words[at], flow->words[at] >> 16, flow->words[at] & 0xffff};
}

/* The id that word `index` names. Id 0 stands in for a bad one. */
static inline sco_flow_id *sco_flow_id_at(const sco_flow *flow, const sco_spirv_id *line,
                                          uint32_t index)
{
    uint32_t id = sco_spirv_word(line, index);
    return &flow->ids[id < flow->id_count ? id : 0];
}

/* For a block that branches to `label`: whether it still can. */
static inline bool sco_flow_leads_to(const sco_flow_id *block, uint32_t label)
{
    return !block->is_dead && (!block->taken || block->taken == label);
}

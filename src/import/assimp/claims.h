/* Holding what a file asks for against the limits before Assimp sees it. Assimp allocates whatever
 * is claimed, recurses as deep as a file nests, and copies nodes for every instance. */
#pragma once

#include "base/map.h"
#include "import/loader.h"

/* Something in a file that contains or instances others. In the loader's scratch memory. */
typedef struct sco_group {
    bool is_defined;            /* one that is only named counts for nothing */
    struct sco_group *fallback; /* stands in for it, if it is not defined */
    struct sco_group *parent;   /* for the scanner's use */
    uint64_t nodes;             /* its own, 0 or 1; the check adds all below it */

    struct sco_group_link *links;
    struct sco_group *caller;
    uint64_t depth; /* of what is below it */
    bool is_node;
    bool is_open;
    bool is_counted;
} sco_group;

/* Zeroed with `loader` set is empty. */
typedef struct sco_groups {
    sco_loader *loader;
    sco_map by_key;
} sco_groups;

/* groups.c. A NULL result has failed the load, and is accepted in place of any group. */

/* The group with this name among those of its `kind`, which is made on first use. */
sco_group *sco_groups_find(sco_groups *groups, int kind, const void *name, size_t size);
/* Returns the group. */
sco_group *sco_group_define(sco_group *group, bool is_node);
void sco_groups_link(sco_groups *groups, sco_group *from, sco_group *to);
/* Refuses cycles, and too many or too deep nodes under the root. Frees `groups`. */
bool sco_groups_finish(sco_groups *groups, sco_group *root);

/* claims_xml.c */
bool sco_check_collada_claims(sco_loader *loader, sco_bytes text);
bool sco_check_3mf_part_claims(sco_loader *loader, sco_bytes text);

/* claims_fbx.c. A zero byte follows the bytes. */
bool sco_check_fbx_claims(sco_loader *loader, sco_bytes bytes);

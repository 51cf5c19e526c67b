/* Sorting an OBJ file's faces into named parts, and within each part by material. */
#pragma once

#include "import/faces/parts.h"
#include "import/obj/mtl.h"
#include "import/obj/obj.h"

/* The faces of one part that have one material. */
typedef struct sco_obj_group {
    size_t part;
    uint32_t material;
    sco_tally counts;
    size_t first; /* of its indices, among the file's */
    sco_tally next;
} sco_obj_group;

/* Zeroed is empty. */
typedef struct sco_obj_groups {
    SCO_ARRAY(sco_part) parts;       /* with only their names set */
    SCO_ARRAY(sco_obj_group) groups; /* part by part */
    sco_tally total;
} sco_obj_groups;

/* Reads the libraries, makes the groups, and tells each run where its indices go. */
bool sco_obj_sort_runs(sco_obj *obj, sco_mtl *mtl, sco_obj_groups *sorted);

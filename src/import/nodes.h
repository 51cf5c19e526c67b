/* Building the model's tree of nodes, and placing it in the world. */
#pragma once

#include "import/loader.h"

/* How a file's coordinates relate to ours. */
typedef struct sco_file_space {
    double metres_per_unit;
    double axes[3][3]; /* our X, Y and Z, each in the file's coordinates */
} sco_file_space;

/* The usual space with this axis up: Y for SCO_UP_AUTO. */
sco_file_space sco_file_space_from_up(sco_up_axis up, double metres_per_unit);

/* Makes room for `count` nodes. Where `space`, or the up axis in the options, is not ours, a node
 * that converts it goes above all the others. */
bool sco_nodes_begin(sco_loader *loader, size_t count, sco_file_space space);
/* The next node, with no transform. `parent` is NULL at the top of the file's tree. */
sco_model_node *sco_nodes_add(sco_loader *loader, const char *name, const sco_model_node *parent);
/* Works out the world matrices. */
bool sco_nodes_end(sco_loader *loader);

/* The stages of sco_graph_plan, in order. Each returns false when memory is short. */
#pragma once

#include "graph/graph.h"

/* Gives each transient an offset, and each heap a size. */
bool sco_graph_place(sco_graph *graph);
/* Makes the steps, with their barriers and their waits for other queues. */
bool sco_graph_find_barriers(sco_graph *graph);
/* Groups the steps into batches. */
bool sco_graph_batch(sco_graph *graph);

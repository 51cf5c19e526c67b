scoria_layer(scoria-graph barriers.c batches.c cull.c dot.c graph.c placement.c)

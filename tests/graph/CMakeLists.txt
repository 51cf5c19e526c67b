scoria_test(graph-plans SOURCES plans.c LIBRARIES scoria-internal)
scoria_test(graph-random SOURCES random.c LIBRARIES scoria-internal)

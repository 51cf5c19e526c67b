scoria_test(base-containers SOURCES containers.c LIBRARIES scoria-internal)

scoria_test(base-containers SOURCES containers.c LIBRARIES scoria-internal)
scoria_test(base-services SOURCES services.c LIBRARIES scoria-internal)
scoria_uses_threads(base-services)

# The shaders, and the helpers that draw with them, are built once for all of these tests.
add_library(test-drawing OBJECT drawing.c)
target_link_libraries(test-drawing PUBLIC test-support)
file(GLOB shaders CONFIGURE_DEPENDS shaders/*.*)
scoria_shaders(test-drawing ${shaders})
target_include_directories(test-drawing PUBLIC "${CMAKE_CURRENT_BINARY_DIR}/test-drawing.shaders")

foreach(name IN ITEMS draws frames misuse_frames misuse_objects resources stages stats)
    string(REPLACE "_" "-" test ${name})
    scoria_test(gpu-${test} DEVICE SOURCES ${name}.c LIBRARIES scoria test-drawing)
endforeach()
scoria_test(gpu-internals DEVICE SOURCES internals.c LIBRARIES scoria-internal test-drawing)
scoria_test(gpu-specialize DEVICE RIGS lavapipe swiftshader
    SOURCES specialize.c LIBRARIES scoria-internal test-drawing)
scoria_test(gpu-video DEVICE SOURCES video.c video_clip.c LIBRARIES scoria-internal)
scoria_test(gpu-video-misuse DEVICE SOURCES video_misuse.c video_clip.c LIBRARIES scoria)
scoria_test(gpu-shm DEVICE SOURCES shm.c LIBRARIES scoria)
scoria_test(gpu-choice SOURCES choice.c LIBRARIES scoria-internal)
scoria_test(gpu-timing SOURCES timing.c LIBRARIES scoria-internal)
scoria_test(gpu-features DEVICE RIGS discrete lavapipe
    SOURCES features.c LIBRARIES scoria test-drawing)
scoria_test(gpu-discrete DEVICE RIGS discrete
    SOURCES discrete.c LIBRARIES scoria test-drawing test-layer)
scoria_test(gpu-loss DEVICE RIGS discrete SOURCES loss.c LIBRARIES scoria test-drawing test-layer)
scoria_test(gpu-long-run DEVICE RIGS discrete
    SOURCES long_run.c LIBRARIES scoria test-cli-support test-drawing test-layer)
scoria_test(gpu-rebuild DEVICE RIGS lavapipe swiftshader
    SOURCES rebuild.c LIBRARIES scoria test-drawing)
scoria_test(gpu-interactive DEVICE RIGS discrete-swiftshader
    SOURCES interactive.c LIBRARIES scoria test-drawing test-layer)
scoria_test(gpu-dmabuf DEVICE RIGS vm-discrete vm-minimal
    SOURCES dmabuf.c dmabuf_layer.c dmabuf_misuse.c dmabuf_sync.c kernel_buffers.c vgem.c video_clip.c
    LIBRARIES scoria test-drawing test-layer)

foreach(name IN ITEMS frames internals stats)
    scoria_uses_threads(gpu-${name} RIG lavapipe)
endforeach()
scoria_uses_threads(gpu-interactive RIG discrete-swiftshader)

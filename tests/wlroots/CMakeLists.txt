if(SCORIA_WLROOTS_MINOR EQUAL 15)
    set(calls calls_0_15.c)
else()
    set(calls calls_0_18.c)
endif()
add_library(test-wlroots-rig OBJECT rig.c ${calls})
target_link_libraries(test-wlroots-rig PUBLIC test-support scoria-wlroots)
target_compile_definitions(test-wlroots-rig PUBLIC WLR_PRIVATE=)

add_executable(test-wlroots-renderer renderer.c drawing.c formats.c loss.c targets.c)
target_link_libraries(test-wlroots-renderer PRIVATE test-wlroots-rig test-layer)
scoria_add_device_test(wlroots-renderer test-wlroots-renderer RIGS lavapipe swiftshader discrete)

add_executable(test-wlroots-dmabuf dmabuf.c)
target_link_libraries(test-wlroots-dmabuf PRIVATE test-wlroots-rig test-layer)
scoria_add_device_test(wlroots-dmabuf test-wlroots-dmabuf RIGS vm vm-discrete)

# sway has no sanitizer for the preload to lean on.
find_program(SCORIA_SWAY sway)
find_program(SCORIA_GRIM grim)
find_program(SCORIA_FOOT foot)
find_program(SCORIA_WESTON_CLIENT weston-transformed)
if(SCORIA_SWAY AND SCORIA_GRIM AND SCORIA_FOOT AND SCORIA_WESTON_CLIENT AND NOT SCORIA_SANITIZE)
    scoria_add_device_test(wlroots-sway bash "${CMAKE_CURRENT_SOURCE_DIR}/sway.sh"
        $<TARGET_FILE:scoria-wlroots-preload> "${CMAKE_CURRENT_BINARY_DIR}/screenshots"
        RIGS lavapipe)
endif()

if(NOT TARGET scoria-compositor OR NOT WAYLAND_CLIENT_FOUND OR NOT TARGET test-screen)
    message(STATUS "The compositor is not tested")
    return()
endif()

add_library(test-refuse MODULE refuse.c)
target_compile_definitions(test-refuse PRIVATE WLROOTS_MINOR=${SCORIA_WLROOTS_MINOR})
target_link_libraries(test-refuse PRIVATE ${CMAKE_DL_LIBS})

add_executable(test-compositor
    client.c desktop.c hands.c main.c shell.c
    bad_clients.c dmabuf.c effects.c faults.c input.c nested.c outputs.c pacing.c programs.c
    surfaces.c usage.c windows.c ../gpu/vgem.c "${PROJECT_SOURCE_DIR}/apps/compositor/pacing.c")
scoria_protocols(test-compositor client "${CMAKE_CURRENT_SOURCE_DIR}/wlr.xml"
    stable/presentation-time/presentation-time.xml stable/viewporter/viewporter.xml
    stable/xdg-shell/xdg-shell.xml unstable/linux-dmabuf/linux-dmabuf-unstable-v1.xml
    unstable/primary-selection/primary-selection-unstable-v1.xml
    staging/fractional-scale/fractional-scale-v1.xml
    unstable/xdg-decoration/xdg-decoration-unstable-v1.xml)
target_include_directories(test-compositor PRIVATE "${PROJECT_SOURCE_DIR}/apps")
target_include_directories(test-compositor SYSTEM PRIVATE ${SCORIA_MODULE_libdrm_INCLUDE_DIRS})
target_link_libraries(test-compositor PRIVATE
    test-cli-support test-screen PkgConfig::WAYLAND_CLIENT)
target_compile_definitions(test-compositor PRIVATE
    COMPOSITOR="$<TARGET_FILE:scoria-compositor>" SCORIA="$<TARGET_FILE:scoria-cli>"
    REFUSE="$<TARGET_FILE:test-refuse>"
    WLROOTS_MINOR=${SCORIA_WLROOTS_MINOR} LEAKS="${CMAKE_CURRENT_SOURCE_DIR}/leaks.supp")
add_dependencies(test-compositor scoria-compositor scoria-cli test-refuse)

scoria_add_test(compositor-pacing test-compositor pacing)
scoria_add_device_test(compositor-clients test-compositor clients RIGS lavapipe discrete)
scoria_add_device_test(compositor-dmabuf test-compositor dmabuf RIGS vm)
scoria_add_device_test(compositor-faults test-compositor faults RIGS discrete)
foreach(group effects outputs programs usage)
    scoria_add_device_test(compositor-${group} test-compositor ${group} RIGS lavapipe)
endforeach()

foreach(server x11 sway)
    if(SCORIA_SERVER_${server} AND SCORIA_XDOTOOL)
        scoria_add_device_test(compositor-${server}
            "${PROJECT_SOURCE_DIR}/tests/support/with-${server}" "$<TARGET_FILE:test-compositor>"
            nested RIGS lavapipe)
    endif()
endforeach()

# Validation is much of their time, and they draw nothing that the others do not.
foreach(name clients programs x11 sway)
    if(TEST compositor-${name}.lavapipe)
        set_property(TEST compositor-${name}.lavapipe APPEND PROPERTY
            ENVIRONMENT SCORIA_TEST_UNVALIDATED=1)
    endif()
endforeach()

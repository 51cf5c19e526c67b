scoria_test(viewer-controls SOURCES controls.c LIBRARIES scoria-viewer-logic)
scoria_test(viewer-files SOURCES files.c LIBRARIES scoria-viewer-logic)
scoria_uses_threads(viewer-files)

file(CONFIGURE OUTPUT broken/libSDL2-2.0.so.0 CONTENT "not a library")
scoria_test(viewer-absent SOURCES absent.c LIBRARIES test-cli-support)
target_compile_definitions(test-viewer-absent PRIVATE BROKEN="${CMAKE_CURRENT_BINARY_DIR}/broken")

find_program(SCORIA_XDOTOOL xdotool)
if(NOT TARGET test-screen OR NOT SCORIA_XDOTOOL)
    message(STATUS "Xlib or xdotool was not found: the viewer's window is not tested")
    return()
endif()

add_library(test-stuck-load MODULE stuck_load.c)
target_include_directories(test-stuck-load PRIVATE "${PROJECT_SOURCE_DIR}/include")
target_link_libraries(test-stuck-load PRIVATE ${CMAKE_DL_LIBS})
set_target_properties(test-stuck-load PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")

add_library(test-session STATIC session.c desktop.c)
target_link_libraries(test-session PUBLIC test-cli-support test-screen m)
target_compile_definitions(test-session PUBLIC STUCK_LOAD="$<TARGET_FILE:test-stuck-load>")
add_dependencies(test-session test-stuck-load)

foreach(name input content wayland)
    add_executable(test-viewer-${name} ${name}.c)
    target_link_libraries(test-viewer-${name} PRIVATE test-session)
endforeach()

# What these test lies above the driver, so each takes one. SwiftShader has no Wayland surfaces.
list(GET SCORIA_RIGS 0 first)
set(second ${first})
if(swiftshader IN_LIST SCORIA_RIGS)
    set(second discrete-swiftshader)
endif()
scoria_add_window_test(viewer-input x11 test-viewer-input RIGS ${first})
scoria_add_window_test(viewer-content x11 test-viewer-content RIGS ${second})
scoria_add_window_test(viewer-sway sway test-viewer-wayland RIGS lavapipe)
scoria_add_window_test(viewer-weston wayland test-viewer-wayland RIGS lavapipe)

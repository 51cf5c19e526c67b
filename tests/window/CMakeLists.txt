pkg_check_modules(SDL2 QUIET IMPORTED_TARGET sdl2)
pkg_check_modules(X11 QUIET IMPORTED_TARGET x11)
find_program(SCORIA_SERVER_x11 Xvfb)
find_program(SCORIA_SERVER_wayland weston)
if(NOT SDL2_FOUND OR NOT X11_FOUND)
    message(STATUS "SDL2 or Xlib was not found: windows are not tested")
    return()
endif()

add_library(test-screen STATIC screen.c)
target_link_libraries(test-screen PUBLIC test-support Scoria::import PkgConfig::X11)

# Registers a program for each rig, as NAME.RIG, under a private SERVER: x11 or wayland. It exits
# with 77 if the driver cannot draw there.
function(scoria_add_window_test name server target)
    if(NOT SCORIA_SERVER_x11 OR NOT SCORIA_SERVER_${server})
        message(STATUS "No ${server} server was found: the test ${name} is left out")
        return()
    endif()
    scoria_add_device_test(${name}
        "${PROJECT_SOURCE_DIR}/tests/support/with-${server}" "$<TARGET_FILE:${target}>")
    list(TRANSFORM SCORIA_RIGS PREPEND ${name}. OUTPUT_VARIABLE tests)
    set_tests_properties(${tests} PROPERTIES SKIP_RETURN_CODE 77)
endfunction()

add_executable(test-window windows.c pane.c)
target_link_libraries(test-window PRIVATE test-device test-screen scoria PkgConfig::SDL2)
scoria_add_window_test(window-x11 x11 test-window)
scoria_add_window_test(window-wayland wayland test-window)

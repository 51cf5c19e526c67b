# Each example is one C file and its shaders, built as examples/NAME in the build folder.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/examples")

function(scoria_example name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SHADERS;LIBRARIES")
    if(Scoria::import IN_LIST arg_LIBRARIES AND NOT SCORIA_HAS_IMPORT)
        message(STATUS "Leaving out the ${name} example, for want of the import part")
        return()
    endif()
    add_executable(example-${name} ${name}.c)
    set_target_properties(example-${name} PROPERTIES OUTPUT_NAME ${name})
    target_link_libraries(example-${name} PRIVATE Scoria::scoria ${arg_LIBRARIES})
    list(TRANSFORM arg_SHADERS PREPEND shaders/)
    scoria_shaders(example-${name} ${arg_SHADERS})
endfunction()

scoria_example(own_pass LIBRARIES Scoria::import SHADERS spiral.vert color.frag)
scoria_example(render_to_texture LIBRARIES Scoria::import
    SHADERS triangle.vert color.frag fullscreen.vert tiles.frag)
scoria_example(threads LIBRARIES Scoria::import SHADERS cell.vert color.frag)

pkg_check_modules(SDL2 QUIET IMPORTED_TARGET sdl2)
if(SDL2_FOUND)
    scoria_example(triangle LIBRARIES PkgConfig::SDL2 SHADERS triangle.vert color.frag)
    scoria_example(filter LIBRARIES PkgConfig::SDL2 Scoria::import
        SHADERS mosaic.comp fullscreen.vert show.frag)
    if(SCORIA_HAS_CANVAS)
        scoria_example(video LIBRARIES PkgConfig::SDL2)
    endif()
else()
    message(STATUS "SDL2 was not found: the triangle, filter and video examples are left out")
endif()

pkg_check_modules(GLFW QUIET IMPORTED_TARGET glfw3)
if(GLFW_FOUND)
    scoria_example(cube LIBRARIES PkgConfig::GLFW SHADERS cube.vert cube.frag)
else()
    message(STATUS "GLFW was not found: the cube example is left out")
endif()

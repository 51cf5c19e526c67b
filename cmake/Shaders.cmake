# Compiles GLSL to SPIR-V at build time and embeds it.
#
#   scoria_shaders(my_target blur.comp)
#
# makes "blur.comp.h", which defines `static const uint32_t blur_comp[]`. To build one file
# several ways, name each result:
#
#   scoria_shader(my_target blur.comp NAME blur_wide.comp DEFINES RADIUS=8)
#
# The variable SCORIA_SHADER_FLAGS holds more options for glslc. This file is installed for users.

function(scoria_shader target source)
    find_program(SCORIA_GLSLC glslc REQUIRED)
    cmake_parse_arguments(PARSE_ARGV 2 arg "" "NAME" "DEFINES")
    if(NOT arg_NAME)
        cmake_path(GET source FILENAME arg_NAME)
    endif()
    cmake_path(ABSOLUTE_PATH source)
    list(TRANSFORM arg_DEFINES PREPEND -D)
    string(MAKE_C_IDENTIFIER "${arg_NAME}" symbol)
    set(folder "${CMAKE_CURRENT_BINARY_DIR}/${target}.shaders")
    set(words "${folder}/${arg_NAME}.inc")

    file(CONFIGURE OUTPUT "${folder}/${arg_NAME}.h" CONTENT
"#pragma once
#include <stdint.h>
static const uint32_t ${symbol}[] =
#include \"${arg_NAME}.inc\"
;
")
    # SPIR-V 1.5, as what glslc emits for 1.6 needs optional features.
    add_custom_command(
        OUTPUT "${words}"
        COMMAND "${SCORIA_GLSLC}" --target-env=vulkan1.2 -O -Werror -mfmt=c ${arg_DEFINES}
                ${SCORIA_SHADER_FLAGS} -MD -MF "${words}.d" -o "${words}" "${source}"
        DEPENDS "${source}"
        DEPFILE "${words}.d"
        COMMENT "Compiling shader ${arg_NAME}"
        VERBATIM)
    target_sources(${target} PRIVATE "${words}")
    target_include_directories(${target} PRIVATE "${folder}")
endfunction()

function(scoria_shaders target)
    foreach(source IN LISTS ARGN)
        scoria_shader(${target} "${source}")
    endforeach()
endfunction()

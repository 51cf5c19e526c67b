# Language level, warnings, sanitizers and output folders, for every target of the project.

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

# Within another project, these are its choices.
if(PROJECT_IS_TOP_LEVEL)
    set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
    set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
    set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
    if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES AND NOT CMAKE_C_FLAGS)
        set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug, Release, RelWithDebInfo or MinSizeRel" FORCE)
    endif()
endif()

set(SCORIA_SHADER_FLAGS -I "${PROJECT_SOURCE_DIR}/src")
add_compile_definitions(_GNU_SOURCE)
add_compile_options(
    -Wall -Wextra -Wshadow -Wformat=2 -Wundef -Wvla -Wwrite-strings -Wpointer-arith
    # Leaving fields out of an initialiser is how a descriptor asks for defaults.
    -Wno-missing-field-initializers
    "$<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes;-Wmissing-prototypes>")
if(SCORIA_WERROR)
    add_compile_options(-Werror)
endif()

if(SCORIA_SANITIZE)
    add_compile_options(
        -fsanitize=${SCORIA_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
    add_link_options(-fsanitize=${SCORIA_SANITIZE})
endif()

# The product is held to more than its tests are.
function(scoria_strict target)
    target_compile_options(${target} PRIVATE -Wpedantic -Wconversion -Wno-sign-conversion)
endfunction()

# One folder of src/, as an object library that sees the public headers and src/.
function(scoria_layer target)
    add_library(${target} OBJECT ${ARGN})
    target_include_directories(${target} PUBLIC
        "${PROJECT_SOURCE_DIR}/include" "${PROJECT_SOURCE_DIR}/src")
    target_compile_definitions(${target} PUBLIC $<$<PLATFORM_ID:Windows>:SCO_BUILDING>)
    scoria_strict(${target})
endfunction()

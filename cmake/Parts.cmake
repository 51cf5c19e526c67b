# Decides which of the optional parts are built. The names that this leaves in the cache start with
# SCORIA_, as a parent project shares it.

# scoria_part(NAME TITLE [PARTS ...] [MODULES ...] [HEADERS ...] [LIBRARIES ...] [MISSING ...])
# Sets SCORIA_HAS_NAME if the option SCORIA_NAME is on and all that the part needs is there, and
# otherwise says why not. The target scoria-name-needs stands for the modules, headers and libraries.
function(scoria_part name title)
    cmake_parse_arguments(PARSE_ARGV 2 arg "" "" "PARTS;MODULES;HEADERS;LIBRARIES;MISSING")
    set(SCORIA_HAS_${name} OFF PARENT_SCOPE)
    if(NOT SCORIA_${name})
        message(STATUS "Leaving out ${title}: SCORIA_${name} is off")
        return()
    endif()

    string(TOLOWER scoria-${name}-needs needs)
    add_library(${needs} INTERFACE)
    set(missing ${arg_MISSING})
    foreach(part IN LISTS arg_PARTS)
        if(NOT SCORIA_HAS_${part})
            string(TOLOWER "the ${part} part" part)
            list(APPEND missing "${part}")
        endif()
    endforeach()
    foreach(module IN LISTS arg_MODULES)
        pkg_check_modules(SCORIA_MODULE_${module} QUIET IMPORTED_TARGET ${module})
        if(SCORIA_MODULE_${module}_FOUND)
            target_link_libraries(${needs} INTERFACE PkgConfig::SCORIA_MODULE_${module})
        else()
            list(APPEND missing ${module}.pc)
        endif()
    endforeach()
    foreach(header IN LISTS arg_HEADERS)
        string(MAKE_C_IDENTIFIER SCORIA_HEADER_${header} folder)
        find_path(${folder} ${header})
        if(${folder})
            target_include_directories(${needs} SYSTEM INTERFACE "${${folder}}")
        else()
            list(APPEND missing <${header}>)
        endif()
    endforeach()
    foreach(library IN LISTS arg_LIBRARIES)
        find_library(SCORIA_LIBRARY_${library} ${library})
        if(SCORIA_LIBRARY_${library})
            target_link_libraries(${needs} INTERFACE "${SCORIA_LIBRARY_${library}}")
        else()
            list(APPEND missing lib${library})
        endif()
    endforeach()

    if(missing)
        list(JOIN missing ", " missing)
        message(STATUS "Leaving out ${title}, for want of ${missing}")
    else()
        set(SCORIA_HAS_${name} ON PARENT_SCOPE)
    endif()
endfunction()

# Assimp is not linked but opened on first use, by the soname that goes with its headers.
function(scoria_find_assimp)
    find_library(SCORIA_ASSIMP_LIBRARY assimp)
    execute_process(COMMAND "${CMAKE_OBJDUMP}" -p "${SCORIA_ASSIMP_LIBRARY}"
        OUTPUT_VARIABLE headers ERROR_QUIET)
    if(headers MATCHES "SONAME +([^\n]+)")
        set(SCORIA_ASSIMP_SONAME "${CMAKE_MATCH_1}" PARENT_SCOPE)
    else()
        set(scoria_missing_assimp "a shared libassimp" PARENT_SCOPE)
    endif()
endfunction()

# Sets SCORIA_WLROOTS_MODULE, and SCORIA_WLROOTS_MINOR to 15 for 0.15 and so on.
set(SCORIA_WLROOTS_MODULES "wlroots-0.20;wlroots-0.19;wlroots-0.18;wlroots" CACHE STRING
    "The pkg-config modules to try for wlroots")
function(scoria_find_wlroots)
    foreach(module IN LISTS SCORIA_WLROOTS_MODULES)
        pkg_check_modules(SCORIA_MODULE_${module} QUIET ${module})
        if("${SCORIA_MODULE_${module}_VERSION}" MATCHES "^0\\.(15|1[89]|[2-9][0-9])\\.")
            message(STATUS "Using wlroots ${SCORIA_MODULE_${module}_VERSION}")
            set(SCORIA_WLROOTS_MODULE ${module} PARENT_SCOPE)
            set(SCORIA_WLROOTS_MINOR ${CMAKE_MATCH_1} PARENT_SCOPE)
            return()
        endif()
    endforeach()
    set(scoria_missing_wlroots "wlroots 0.15 or 0.18 or later" PARENT_SCOPE)
endfunction()

scoria_part(CANVAS "the canvas" MODULES pixman-1 fontconfig freetype2 fribidi harfbuzz)

if(SCORIA_IMPORT)
    scoria_find_assimp()
endif()
# Draco is not taken from its module, which in Debian 13 has relative paths.
scoria_part(IMPORT libscoria-import
    MODULES jansson libdeflate libturbojpeg libwebp libzstd spng stb
    HEADERS assimp/cimport.h draco/compression/decode.h tinyexr.h
    LIBRARIES draco meshoptimizer tinyexr
    MISSING ${scoria_missing_assimp})

if(SCORIA_WLROOTS)
    scoria_find_wlroots()
endif()
set(SCORIA_WLROOTS_PEERS ${SCORIA_WLROOTS_MODULE} wayland-server pixman-1 libdrm)
scoria_part(WLROOTS libscoria-wlroots PARTS CANVAS
    MODULES ${SCORIA_WLROOTS_PEERS}
    MISSING ${scoria_missing_wlroots})

if(SCORIA_HAS_WLROOTS AND NOT SCORIA_WLROOTS_MINOR MATCHES "^(15|18)$")
    set(scoria_missing_wlroots "wlroots 0.15 or 0.18")
endif()
scoria_part(COMPOSITOR scoria-compositor PARTS WLROOTS
    MODULES xkbcommon wayland-protocols wayland-scanner
    MISSING ${scoria_missing_wlroots})

scoria_part(PROGRAM "the scoria program" PARTS CANVAS IMPORT MODULES jansson)
scoria_part(VIEWER "the viewer" PARTS PROGRAM MODULES sdl2)
scoria_part(BENCHMARKS "the benchmarks" PARTS CANVAS IMPORT MODULES vulkan)
if(WIN32)
    scoria_part(TESTS "the tests")
else()
    scoria_part(TESTS "the tests" PARTS VIEWER MODULES cmocka)
endif()

# What `cmake --install` does. Every installed file finds the others by a relative path, so the
# prefix can be chosen at the last moment, and moved afterwards.

# The way from one folder of the installation to another.
function(scoria_path_between result from to)
    cmake_path(ABSOLUTE_PATH from BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}" NORMALIZE)
    cmake_path(ABSOLUTE_PATH to BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}" NORMALIZE)
    cmake_path(RELATIVE_PATH to BASE_DIRECTORY "${from}")
    set(${result} "${to}" PARENT_SCOPE)
endfunction()

# scoria_install_binary(TARGET [EXPORT name]), for a program or a shared library.
function(scoria_install_binary target)
    if(NOT SCORIA_INSTALL)
        return()
    endif()
    set(rpath $ORIGIN)
    get_target_property(type ${target} TYPE)
    if(type STREQUAL EXECUTABLE)
        scoria_path_between(to_libraries "${CMAKE_INSTALL_BINDIR}" "${CMAKE_INSTALL_LIBDIR}")
        string(APPEND rpath /${to_libraries})
    endif()
    set_property(TARGET ${target} APPEND PROPERTY INSTALL_RPATH "${rpath}")
    # CMake pads a path that it will replace with empty entries, which mean the working folder. So
    # where the build folder has the same shape, it gets the final path at once.
    if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_CONFIGURATION_TYPES AND
       rpath MATCHES "^\\$ORIGIN(/\\.\\./lib)?$")
        set_target_properties(${target} PROPERTIES
            BUILD_WITH_INSTALL_RPATH ON INSTALL_RPATH_USE_LINK_PATH ON)
    endif()
    install(TARGETS ${target} ${ARGN})
    add_dependencies(scoria-installable ${target})
endfunction()

# Both forms of a library, their targets for find_package, and their file for pkg-config.
function(scoria_install_library target name description requires cflags private_libraries)
    if(NOT SCORIA_INSTALL)
        return()
    endif()
    set(includes INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
    scoria_install_binary(${target} EXPORT ${name}-targets ${includes})
    install(TARGETS ${target}-static EXPORT ${name}-targets ${includes})
    add_dependencies(scoria-installable ${target}-static)
    install(EXPORT ${name}-targets NAMESPACE Scoria:: DESTINATION "${SCORIA_PACKAGE_DIR}")

    set(folder "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
    scoria_path_between(to_prefix "${folder}" "${CMAKE_INSTALL_PREFIX}")
    scoria_path_between(to_includes "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_INCLUDEDIR}")
    scoria_path_between(to_libraries "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_LIBDIR}")
    foreach(words requires cflags private_libraries)
        list(JOIN ${words} " " ${words})
    endforeach()
    configure_file("${PROJECT_SOURCE_DIR}/cmake/library.pc.in" ${target}.pc @ONLY)
    install(FILES "${CMAKE_CURRENT_BINARY_DIR}/${target}.pc" DESTINATION "${folder}")
endfunction()

function(scoria_install_headers)
    set(CANVAS canvas.h compose.h)
    set(IMPORT import.h isolate.h)
    set(WLROOTS wlroots.h)
    set(left_out "")
    foreach(part CANVAS IMPORT WLROOTS)
        if(NOT SCORIA_HAS_${part})
            foreach(header IN LISTS ${part})
                list(APPEND left_out PATTERN ${header} EXCLUDE)
            endforeach()
        endif()
    endforeach()
    install(DIRECTORY include/scoria TYPE INCLUDE ${left_out})
endfunction()

if(NOT SCORIA_INSTALL)
    return()
endif()

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
set(SCORIA_PACKAGE_DIR "${CMAKE_INSTALL_LIBDIR}/cmake/Scoria")

# Builds only what is installed.
add_custom_target(scoria-installable)

scoria_install_headers()
configure_file(cmake/ScoriaConfig.cmake.in find-package/ScoriaConfig.cmake @ONLY)
write_basic_package_version_file(find-package/ScoriaConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(DIRECTORY "${PROJECT_BINARY_DIR}/find-package/" DESTINATION "${SCORIA_PACKAGE_DIR}")
install(FILES cmake/Shaders.cmake DESTINATION "${SCORIA_PACKAGE_DIR}")
install(FILES LICENSE DESTINATION "${CMAKE_INSTALL_DATAROOTDIR}/doc/scoria" RENAME copyright)

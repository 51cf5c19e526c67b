# Generates code from Wayland's protocols. SCORIA_WAYLAND_PROTOCOLS is the folder of the standard
# ones, and is set only if the scanner was found too.

pkg_check_modules(WAYLAND_CLIENT QUIET IMPORTED_TARGET GLOBAL wayland-client)
pkg_get_variable(SCORIA_WAYLAND_SCANNER wayland-scanner wayland_scanner)
if(SCORIA_WAYLAND_SCANNER)
    pkg_get_variable(SCORIA_WAYLAND_PROTOCOLS wayland-protocols pkgdatadir)
endif()

# scoria_protocols(TARGET server|client XML...)
# Gives a server NAME-protocol.h, as wlroots expects, and a client NAME-client.h and its tables.
function(scoria_protocols target side)
    set(folder "${CMAKE_CURRENT_BINARY_DIR}/${target}.protocols")
    file(MAKE_DIRECTORY "${folder}")
    target_include_directories(${target} SYSTEM PUBLIC "${folder}")
    set(kinds server-header)
    set(endings -protocol.h)
    if(side STREQUAL client)
        set(kinds client-header private-code)
        set(endings -client.h .c)
    endif()
    foreach(xml IN LISTS ARGN)
        cmake_path(ABSOLUTE_PATH xml BASE_DIRECTORY "${SCORIA_WAYLAND_PROTOCOLS}")
        cmake_path(GET xml STEM name)
        foreach(kind ending IN ZIP_LISTS kinds endings)
            set(file "${folder}/${name}${ending}")
            add_custom_command(OUTPUT "${file}" DEPENDS "${xml}" VERBATIM
                COMMAND "${SCORIA_WAYLAND_SCANNER}" ${kind} "${xml}" "${file}")
            target_sources(${target} PRIVATE "${file}")
        endforeach()
    endforeach()
endfunction()

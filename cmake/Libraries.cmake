# Makes each library twice from the same objects: shared, and static.

# The number in the sonames and in scoria.map. It would change only if the ABI broke.
set(SCORIA_ABI 0)

# Appends to `result` the flags that link the system's libraries behind the given targets or names.
# `kind` is LDFLAGS, or STATIC_LDFLAGS for what those libraries need in turn as well.
function(scoria_system_flags result kind)
    set(flags ${${result}})
    foreach(item IN LISTS ARGN)
        if(item MATCHES "^\\$<BUILD_INTERFACE:(.*)>$")
            set(item "${CMAKE_MATCH_1}")
        endif()
        if(item MATCHES "^PkgConfig::(.*)")
            list(APPEND flags ${${CMAKE_MATCH_1}_${kind}})
        elseif(TARGET "${item}")
            get_property(items TARGET ${item} PROPERTY INTERFACE_LINK_LIBRARIES)
            scoria_system_flags(flags ${kind} ${items})
        elseif(item MATCHES "^(.*)/lib([^/.]+)\\.[^/]+$")
            if(NOT CMAKE_MATCH_1 IN_LIST CMAKE_C_IMPLICIT_LINK_DIRECTORIES)
                list(APPEND flags -L${CMAKE_MATCH_1})
            endif()
            list(APPEND flags -l${CMAKE_MATCH_2})
        elseif(item MATCHES "^-")
            list(APPEND flags ${item})
        else()
            list(APPEND flags -l${item})
        endif()
    endforeach()
    set(${result} ${flags} PARENT_SCOPE)
endfunction()

# What a program must link along with the static form of `target`.
function(scoria_static_flags result kind target)
    get_property(items TARGET ${target} PROPERTY LINK_LIBRARIES)
    list(REMOVE_ITEM items scoria)
    foreach(part IN LISTS target items)
        if(TARGET "${part}")
            get_property(sources TARGET ${part} PROPERTY SOURCES)
            if(sources MATCHES "\\.cpp(;|$)")
                set(cxx_runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
                list(REMOVE_ITEM cxx_runtime ${CMAKE_C_IMPLICIT_LINK_LIBRARIES})
            endif()
        endif()
    endforeach()
    set(found "")
    scoria_system_flags(found ${kind} ${items} ${cxx_runtime})
    # The last mention stays, as an archive must follow all that use it.
    list(REVERSE found)
    list(REMOVE_DUPLICATES found)
    list(REVERSE found)
    set(${result} ${found} PARENT_SCOPE)
endfunction()

# Hidden visibility means nothing in an archive, where volk's pointer vkCreateInstance would take
# the place of the loader's function in the user's program. So the objects are joined into one, in
# which only the API stays global.
function(scoria_sealed_archive target shared)
    set(objects "")
    foreach(part IN LISTS ARGN)
        list(APPEND objects $<TARGET_OBJECTS:${part}>)
    endforeach()
    if(CMAKE_EXECUTABLE_FORMAT STREQUAL ELF)
        set(joined "${CMAKE_CURRENT_BINARY_DIR}/${shared}.o")
        add_custom_command(OUTPUT "${joined}"
            COMMAND "${CMAKE_C_COMPILER}" -r -nostdlib -Wl,--force-group-allocation
                    -o "${joined}" ${objects}
            COMMAND "${CMAKE_OBJCOPY}" --localize-hidden --wildcard --keep-global-symbol=sco_*
                    "${joined}"
            DEPENDS ${shared} ${objects}
            COMMENT "Sealing the objects of ${shared}"
            COMMAND_EXPAND_LISTS VERBATIM)
        set(objects "${joined}")
    endif()
    add_library(${target} STATIC ${objects})
    set_target_properties(${target} PROPERTIES OUTPUT_NAME ${shared} LINKER_LANGUAGE C)
endfunction()

# scoria_library(TARGET NAME DESCRIPTION text OBJECTS target... [REQUIRES module...] [CFLAGS ...])
# Makes the shared library TARGET, whose dependencies must be linked by now, into Scoria::NAME, and
# the objects of OBJECTS into Scoria::NAME-static. REQUIRES and CFLAGS are for TARGET.pc.
function(scoria_library target name)
    cmake_parse_arguments(PARSE_ARGV 2 arg "" "DESCRIPTION" "OBJECTS;REQUIRES;CFLAGS")
    add_library(Scoria::${name} ALIAS ${target})
    set_target_properties(${target} PROPERTIES
        EXPORT_NAME ${name} VERSION ${PROJECT_VERSION} SOVERSION ${SCORIA_ABI})
    if(CMAKE_EXECUTABLE_FORMAT STREQUAL ELF)
        set(script "${PROJECT_SOURCE_DIR}/cmake/scoria.map")
        target_link_options(${target} PRIVATE "LINKER:--version-script=${script}")
        set_property(TARGET ${target} APPEND PROPERTY LINK_DEPENDS "${script}")
    endif()

    set(static ${target}-static)
    scoria_sealed_archive(${static} ${target} ${arg_OBJECTS})
    add_library(Scoria::${name}-static ALIAS ${static})
    set_target_properties(${static} PROPERTIES
        EXPORT_NAME ${name}-static EXCLUDE_FROM_ALL $<NOT:$<BOOL:${SCORIA_INSTALL}>>)
    # It gives its users what the shared one does, but libscoria in its static form.
    foreach(property INCLUDE_DIRECTORIES COMPILE_DEFINITIONS LINK_LIBRARIES)
        get_property(values TARGET ${target} PROPERTY INTERFACE_${property})
        list(TRANSFORM values REPLACE "^scoria$" scoria-static)
        set_property(TARGET ${static} PROPERTY INTERFACE_${property} ${values})
    endforeach()
    if(WIN32)
        target_compile_definitions(${static} INTERFACE SCO_STATIC)
    endif()
    scoria_static_flags(direct LDFLAGS ${target})
    target_link_libraries(${static} INTERFACE ${direct})

    scoria_static_flags(all STATIC_LDFLAGS ${target})
    scoria_install_library(${target} ${name} "${arg_DESCRIPTION}" "${arg_REQUIRES}" "${arg_CFLAGS}"
        "${all}")
endfunction()

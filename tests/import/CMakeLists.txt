add_library(test-import-support STATIC collada_sample.c gltf_builder.c same_model.c support.c)
target_link_libraries(test-import-support PUBLIC test-support Scoria::import)

add_executable(test-import-helper helper.c)
target_link_libraries(test-import-helper PRIVATE Scoria::import)
target_compile_definitions(test-import-support PRIVATE HELPER="$<TARGET_FILE:test-import-helper>")
add_dependencies(test-import-support test-import-helper)
scoria_test(import-isolation SOURCES isolation.c mischief.c LIBRARIES test-import-support)

# The picture libraries make and read files here independently of our code.
scoria_test(import-pictures SOURCES pictures.c
    LIBRARIES test-import-support scoria-import-needs)
scoria_test(import-png SOURCES png.c LIBRARIES test-import-support scoria-import-needs)
add_library(test-draco-encoder OBJECT draco_encoder.cpp)
target_link_libraries(test-draco-encoder PUBLIC scoria-import-needs)
scoria_test(import-gltf-compression SOURCES gltf_compression.c
    LIBRARIES test-import-support test-draco-encoder scoria-import-needs)
scoria_test(import-block-pictures SOURCES block_pictures.c
    LIBRARIES test-import-support scoria-import-needs)
foreach(name text gltf gltf_deform gltf_errors gltf_nodes obj obj_dialects fbx fbx_motion
        collada_motion junk other_formats progress stl_ply big_files)
    string(REPLACE "_" "-" dashed ${name})
    scoria_test(import-${dashed} SOURCES ${name}.c LIBRARIES test-import-support)
endforeach()

file(CONFIGURE OUTPUT "broken/${SCORIA_ASSIMP_SONAME}" CONTENT "not a library")
scoria_test(import-no-assimp SOURCES no_assimp.c LIBRARIES test-import-support)
set_property(TEST import-no-assimp APPEND PROPERTY
    ENVIRONMENT "LD_LIBRARY_PATH=${CMAKE_CURRENT_BINARY_DIR}/broken")

# A locale that has only a decimal comma. localedef complains of the rest, but writes it.
set(locales "${CMAKE_CURRENT_BINARY_DIR}/locales")
if(NOT EXISTS "${locales}/comma")
    file(WRITE "${locales}/source"
        "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \"\"\ngrouping -1\nEND LC_NUMERIC\n")
    execute_process(COMMAND localedef -c -i "${locales}/source" "${locales}/comma"
        OUTPUT_QUIET ERROR_QUIET)
endif()
set_property(TEST import-text APPEND PROPERTY ENVIRONMENT "LOCPATH=${locales}")

scoria_uses_threads(import-obj)
scoria_uses_threads(import-big-files)
scoria_test(import-gltf-layers SOURCES gltf_layers.c LIBRARIES test-import-support)
scoria_test(import-confine SOURCES confine.c LIBRARIES test-import-support)
scoria_test(import-limits SOURCES limits.c
    LIBRARIES test-import-support scoria-import-needs)

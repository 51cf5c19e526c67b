add_library(test-import-support STATIC gltf_builder.c support.c)
target_link_libraries(test-import-support PUBLIC test-support Scoria::import)

# The picture libraries make and read files here independently of our code.
scoria_test(import-pictures SOURCES pictures.c
    LIBRARIES test-import-support PkgConfig::IMPORT_LIBRARIES)
foreach(name gltf gltf_deform gltf_errors gltf_nodes obj fbx fbx_motion collada_motion
        other_formats progress)
    string(REPLACE "_" "-" dashed ${name})
    scoria_test(import-${dashed} SOURCES ${name}.c LIBRARIES test-import-support)
endforeach()

get_directory_property(soname DIRECTORY "${PROJECT_SOURCE_DIR}/src/import" DEFINITION assimp_soname)
file(CONFIGURE OUTPUT "broken/${soname}" CONTENT "not a library")
scoria_test(import-no-assimp SOURCES no_assimp.c LIBRARIES test-import-support)
set_property(TEST import-no-assimp APPEND PROPERTY
    ENVIRONMENT "LD_LIBRARY_PATH=${CMAKE_CURRENT_BINARY_DIR}/broken")

scoria_uses_threads(import-obj)

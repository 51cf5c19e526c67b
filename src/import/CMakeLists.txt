pkg_check_modules(IMPORT_LIBRARIES REQUIRED IMPORTED_TARGET GLOBAL
    jansson libdeflate libturbojpeg libwebp libzstd spng stb)
# Debian 13's draco.pc has relative paths.
find_path(SCORIA_DRACO_INCLUDE_DIR draco/compression/decode.h REQUIRED)
find_library(SCORIA_DRACO_LIBRARY draco REQUIRED)
target_include_directories(PkgConfig::IMPORT_LIBRARIES INTERFACE "${SCORIA_DRACO_INCLUDE_DIR}")
target_link_libraries(PkgConfig::IMPORT_LIBRARIES INTERFACE "${SCORIA_DRACO_LIBRARY}")
find_path(SCORIA_TINYEXR_INCLUDE_DIR tinyexr.h REQUIRED)
find_library(SCORIA_TINYEXR_LIBRARY tinyexr REQUIRED)

# Assimp is not linked but opened on first use, by the soname that goes with its headers.
find_path(SCORIA_ASSIMP_INCLUDE_DIR assimp/cimport.h REQUIRED)
find_library(SCORIA_ASSIMP_LIBRARY assimp REQUIRED)
execute_process(COMMAND "${CMAKE_OBJDUMP}" -p "${SCORIA_ASSIMP_LIBRARY}"
    OUTPUT_VARIABLE assimp_headers COMMAND_ERROR_IS_FATAL ANY)
if(NOT assimp_headers MATCHES "SONAME +([^\n]+)")
    message(FATAL_ERROR "${SCORIA_ASSIMP_LIBRARY} is not a shared library")
endif()
set(assimp_soname "${CMAKE_MATCH_1}")

add_library(scoria-import SHARED
    channels.c detect.c files.c images.c influences.c lights.c load.c loader.c measure.c nodes.c
    budget.c encoding.c paths.c polygon.c transform.c weld.c
    assimp/library.c assimp/materials.c assimp/meshes.c assimp/parse.c assimp/precheck.c
    assimp/animations.c assimp/fbx_shapes.c assimp/lights.c assimp/names.c assimp/scene.c
    assimp/skins.c
    assimp/claims_fbx.c assimp/claims_xml.c assimp/groups.c
    assimp/fbx_takes.c assimp/junk_fbx_collada.c assimp/three_mf.c
    faces/corners.c faces/parts.c text/numbers.c text/scanner.c
    obj/faces.c obj/groups.c obj/materials.c obj/mtl.c obj/read.c obj/survey.c obj/vertices.c
    ply/faces.c ply/header.c ply/read.c ply/rows.c
    stl/binary.c stl/facets.c stl/text.c
    gltf/accessors.c gltf/buffers.c gltf/document.c gltf/json.c gltf/materials.c gltf/meshes.c
    gltf/animations.c gltf/cameras.c gltf/instances.c gltf/lights.c gltf/scene.c gltf/skins.c
    gltf/draco.c gltf/draco_decoder.cpp gltf/meshopt.c
    gltf/claims.c gltf/layers.c gltf/variants.c
    isolation/check.c isolation/helper.c isolation/isolator.c isolation/messages.c
    isolation/process_linux.c isolation/wire.c
    picture/exr.c picture/hdr.c picture/jpeg.c picture/load.c picture/pixels.c picture/png.c
    picture/bc6h.c picture/bc7.c picture/blocks.c picture/dds_ktx2.c picture/exr_layout.c
    picture/png_quick.c picture/save.c picture/tga_bmp.c picture/webp.c)
add_library(Scoria::import ALIAS scoria-import)
scoria_strict(scoria-import)
target_compile_definitions(scoria-import PRIVATE SCO_ASSIMP_SONAME="${assimp_soname}")
target_include_directories(scoria-import SYSTEM PRIVATE
    "${SCORIA_ASSIMP_INCLUDE_DIR}" "${SCORIA_TINYEXR_INCLUDE_DIR}")
target_link_libraries(scoria-import
    PUBLIC scoria
    PRIVATE scoria-base PkgConfig::IMPORT_LIBRARIES meshoptimizer
        "${SCORIA_TINYEXR_LIBRARY}" ${CMAKE_DL_LIBS})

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
scoria_strict(scoria-import)
target_compile_definitions(scoria-import PRIVATE SCO_ASSIMP_SONAME="${SCORIA_ASSIMP_SONAME}")
target_link_libraries(scoria-import
    PUBLIC scoria PRIVATE scoria-base scoria-import-needs ${CMAKE_DL_LIBS})
scoria_library(scoria-import import DESCRIPTION "Reads models and pictures for Scoria"
    OBJECTS scoria-import scoria-base REQUIRES scoria)

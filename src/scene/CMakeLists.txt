# The build runs this program, so it is for the machine that builds.
if(CMAKE_CROSSCOMPILING)
    find_program(SCORIA_HOST_CC NAMES cc gcc clang REQUIRED NO_CMAKE_FIND_ROOT_PATH
        DOC "A C compiler for the machine that builds")
    find_path(SCORIA_CGLM_DIR cglm/types.h REQUIRED HINTS ${SCORIA_CGLM_INCLUDE_DIRS})
    set(make_dfg "${CMAKE_CURRENT_BINARY_DIR}/make-dfg")
    add_custom_command(
        OUTPUT "${make_dfg}"
        COMMAND "${SCORIA_HOST_CC}" -std=c11 -O2 -D_GNU_SOURCE -I "${PROJECT_SOURCE_DIR}/src"
                -idirafter "${SCORIA_CGLM_DIR}" -MMD -MF "${make_dfg}.d" -o "${make_dfg}"
                "${CMAKE_CURRENT_SOURCE_DIR}/make_dfg.c" -lm
        DEPENDS make_dfg.c
        DEPFILE "${make_dfg}.d"
        VERBATIM)
else()
    set(make_dfg scoria-make-dfg)
    add_executable(${make_dfg} make_dfg.c)
    target_include_directories(${make_dfg} PRIVATE
        "${PROJECT_SOURCE_DIR}/src" ${SCORIA_CGLM_INCLUDE_DIRS})
    target_link_libraries(${make_dfg} PRIVATE m)
    set_target_properties(${make_dfg} PROPERTIES
        RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
    scoria_strict(${make_dfg})
endif()
add_custom_command(
    OUTPUT dfg_table.inc
    COMMAND "${make_dfg}" dfg_table.inc
    DEPENDS "${make_dfg}"
    COMMENT "Integrating the GGX table"
    VERBATIM)

scoria_layer(scoria-scene
    asset.c backdrop.c camera.c deferred.c draw.c forward.c grid.c lighting.c material.c mesh.c
    mesh_pass.c mips.c model.c node.c pipelines.c resolve.c scene.c solids.c texture.c thrift.c
    texture_upload.c dfg_table.inc
    material_maps.c layers/factors.c layers/glass.c
    lights/clusters.c lights/depth_map.c lights/ground.c lights/lenses.c lights/light.c
    lights/placing.c lights/shadows.c
    effects/bloom.c effects/emitter.c effects/occlusion.c effects/options.c effects/particles_draw.c
    effects/particles_step.c effects/screen_pass.c effects/user_passes.c
    animation/clips.c animation/deform_pass.c animation/deformation.c animation/deformer.c
    animation/from_model.c animation/parts.c animation/play.c animation/pose.c
    refine/probes.c refine/refiner.c refine/tree.c refine/triangles.c
    visibility/batches.c visibility/cpu_culling.c visibility/gpu_culling.c visibility/instances.c
    visibility/pyramid.c micro/choose.c micro/passes.c
    environment/environment.c environment/panorama.c environment/prefilter.c environment/studio.c)
# Only cglm's inline functions are used, so there is nothing to link.
target_include_directories(scoria-scene PRIVATE
    "${CMAKE_CURRENT_BINARY_DIR}" ${SCORIA_CGLM_INCLUDE_DIRS})
# Setting errno would keep square roots and rounding out of vector code.
target_compile_options(scoria-scene PRIVATE -fno-math-errno)
if(MINGW)
    # Its isfinite and isnormal pass a double as a float, in a branch that is not taken.
    target_compile_options(scoria-scene PRIVATE -Wno-float-conversion)
endif()
# Unoptimised, filtering an environment takes many seconds.
set_source_files_properties(environment/prefilter.c PROPERTIES COMPILE_OPTIONS -O3)

find_path(SCORIA_HEADER_meshoptimizer_h meshoptimizer.h)
find_library(SCORIA_LIBRARY_meshoptimizer meshoptimizer)
if(SCORIA_HEADER_meshoptimizer_h AND SCORIA_LIBRARY_meshoptimizer)
    target_sources(scoria-scene PRIVATE detail.c)
    target_include_directories(scoria-scene SYSTEM PRIVATE "${SCORIA_HEADER_meshoptimizer_h}")
    target_link_libraries(scoria-scene PUBLIC "${SCORIA_LIBRARY_meshoptimizer}")
else()
    message(STATUS "Leaving out levels of detail, for want of meshoptimizer")
    target_sources(scoria-scene PRIVATE detail_none.c)
endif()

scoria_shaders(scoria-scene
    animation/deform.comp
    shaders/average.frag shaders/cover.vert shaders/debug.frag shaders/depth.vert shaders/forward.frag
    shaders/fullscreen.vert shaders/grid.frag shaders/grid.vert shaders/masked.frag
    shaders/mesh.vert shaders/resolve.frag shaders/sky.frag
    lights/bin.comp lights/ground.frag lights/ground.vert lights/ground_blur.frag
    lights/ground_trace.frag
    visibility/cull.comp visibility/gather.comp visibility/pyramid.frag)
scoria_shaders(scoria-scene shaders/deferred.frag shaders/gbuffer.frag)
scoria_shader(scoria-scene shaders/deferred.frag NAME deferred_samples.frag DEFINES MULTISAMPLED)
scoria_shader(scoria-scene shaders/gbuffer.frag NAME gbuffer_bindless.frag DEFINES BINDLESS)
scoria_shaders(scoria-scene micro/raster.comp micro/shade.frag)
scoria_shaders(scoria-scene refine/accumulate.comp refine/probe.frag refine/trace.frag)
scoria_shader(scoria-scene shaders/forward.frag NAME forward_traced.frag DEFINES TRACED)
scoria_shader(scoria-scene shaders/depth.vert NAME masked.vert DEFINES MASKED)
scoria_shader(scoria-scene shaders/forward.frag NAME forward_bindless.frag DEFINES BINDLESS)
scoria_shader(scoria-scene shaders/average.frag NAME average_samples.frag DEFINES MULTISAMPLED)
scoria_shader(scoria-scene shaders/resolve.frag NAME resolve_samples.frag DEFINES MULTISAMPLED)
scoria_shader(scoria-scene visibility/pyramid.frag NAME pyramid_samples.frag DEFINES MULTISAMPLED)

scoria_shaders(scoria-scene layers/behind.frag layers/layered.frag)
scoria_shader(scoria-scene layers/behind.frag NAME behind_samples.frag DEFINES MULTISAMPLED)
scoria_shader(scoria-scene layers/layered.frag NAME layered_bindless.frag DEFINES BINDLESS)
scoria_shader(scoria-scene layers/layered.frag NAME layered_traced.frag DEFINES TRACED)

scoria_shaders(scoria-scene
    effects/bloom_step.frag effects/fxaa.frag
    effects/particles.comp effects/particles.frag effects/particles.vert)
foreach(name bloom_first occlusion_blur occlusion_search)
    scoria_shader(scoria-scene effects/${name}.frag)
    scoria_shader(scoria-scene effects/${name}.frag NAME ${name}_samples.frag DEFINES MULTISAMPLED)
endforeach()

# The targets call private functions, so they take the importer's objects and not its library.
add_library(fuzz-targets STATIC
    bare_load.c before_assimp.c cache.c encodings.c fuzz.c gltf_mutator.c gltf_seeds.c invariants.c
    models.c obj_ply_stl.c paths.c picture_seeds.c pictures.c replies.c spirv.c
    $<TARGET_OBJECTS:scoria-import> $<TARGET_OBJECTS:test-import-support>
    $<TARGET_OBJECTS:test-draco-encoder> $<TARGET_OBJECTS:fuzz-reflection>)
target_link_libraries(fuzz-targets PUBLIC
    test-support scoria scoria-base scoria-import-needs ${CMAKE_DL_LIBS})
foreach(shader branches.frag brighten.comp buffers.frag mesh.vert table.frag)
    scoria_shader(fuzz-targets ../gpu/shaders/${shader})
endforeach()

scoria_layer(fuzz-reflection ../../src/gpu/reflect.c ../../src/gpu/specialize.c
    ../../src/gpu/spirv.c ../../src/gpu/spirv_flow.c)

if(NOT SCORIA_FUZZ)
    scoria_test(fuzz-sweep SOURCES findings.c sweep.c LIBRARIES fuzz-targets)
    return()
endif()

add_executable(fuzzer libfuzzer.c header_libraries.cpp)
target_link_libraries(fuzzer PRIVATE fuzz-targets z)
target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
set_source_files_properties(header_libraries.cpp PROPERTIES
    COMPILE_OPTIONS "-w;-fvisibility=default;-fno-sanitize=undefined")
# Coverage of the tests' own code would only mislead the search.
foreach(target fuzz-targets test-draco-encoder test-import-support test-support)
    target_compile_options(${target} PRIVATE -fno-sanitize=fuzzer-no-link)
endforeach()

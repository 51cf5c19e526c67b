add_library(test-layer SHARED
    calls.c commands.c common.c device.c display.c entry.c loss.c memory.c pipelines.c queues.c
    resources.c sharing.c)
target_include_directories(test-layer PUBLIC "${PROJECT_SOURCE_DIR}/tests")
target_compile_options(test-layer PRIVATE -Wno-unused-parameter)
target_link_libraries(test-layer PRIVATE Threads::Threads ${CMAKE_DL_LIBS})
# The loader opens and closes a driver several times.
target_link_options(test-layer PRIVATE LINKER:-z,nodelete)
add_dependencies(test-support test-layer)

file(GENERATE OUTPUT "${SCORIA_LAYER_MANIFEST}" CONTENT [[{
    "file_format_version": "1.0.0",
    "ICD": { "library_path": "$<TARGET_FILE:test-layer>", "api_version": "1.3.0" }
}
]])

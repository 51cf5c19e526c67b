set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bench")

add_executable(bench-difference difference.c)
target_link_libraries(bench-difference PRIVATE Scoria::import)

pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/bin")

include(Testing)

add_subdirectory(support)
add_subdirectory(base)
add_subdirectory(graph)
add_subdirectory(gpu)
add_subdirectory(scene)
add_subdirectory(import)
add_subdirectory(scripts)
add_subdirectory(cli)

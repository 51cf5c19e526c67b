pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/bin")

# Optimising the tests fully takes longer than it saves.
add_compile_options($<$<CONFIG:Release>:-O1>)

include(Testing)

add_subdirectory(support)
add_subdirectory(layer)
add_subdirectory(base)
add_subdirectory(graph)
add_subdirectory(gpu)
add_subdirectory(canvas)
add_subdirectory(window)
add_subdirectory(examples)
add_subdirectory(scene)
add_subdirectory(import)
add_subdirectory(scripts)
add_subdirectory(cli)
add_subdirectory(viewer)
if(TARGET scoria-wlroots)
    add_subdirectory(wlroots)
endif()

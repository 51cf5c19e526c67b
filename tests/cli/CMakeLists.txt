pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)

add_library(test-late-message MODULE late_message.c)
target_include_directories(test-late-message PRIVATE "${PROJECT_SOURCE_DIR}/include")
target_link_libraries(test-late-message PRIVATE ${CMAKE_DL_LIBS})
set_target_properties(test-late-message PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")

add_library(test-cli-support STATIC program.c rig.c squares.c)
target_link_libraries(test-cli-support PUBLIC test-support Scoria::import PkgConfig::JANSSON)
target_compile_definitions(test-cli-support PUBLIC
    PROGRAM="$<TARGET_FILE:scoria-cli>"
    LATE_MESSAGE="$<TARGET_FILE:test-late-message>"
    MANUAL="${PROJECT_SOURCE_DIR}/docs/command-line.md"
    VERSION="${PROJECT_VERSION}")
add_dependencies(test-cli-support scoria-cli test-late-message)

foreach(topic usage info)
    scoria_test(cli-${topic} SOURCES ${topic}.c LIBRARIES test-cli-support)
endforeach()
scoria_test(cli-devices DEVICE SOURCES devices.c LIBRARIES test-cli-support)
# What these test lies above the driver, and each starts the program many times, so each takes one
# rig. Those that handle the most memory take the one that runs with sanitizers.
foreach(topic camera figures lights shading survival)
    scoria_test(cli-${topic} DEVICE RIGS lavapipe SOURCES ${topic}.c LIBRARIES test-cli-support)
endforeach()
foreach(topic animation batch files)
    scoria_test(cli-${topic} DEVICE RIGS discrete SOURCES ${topic}.c LIBRARIES test-cli-support)
endforeach()

scoria_test(cli-still-life DEVICE SOURCES still_life.c LIBRARIES test-cli-support RIGS lavapipe)

scoria_test(cli-share DEVICE SOURCES share.c LIBRARIES test-cli-support RIGS lavapipe)
target_compile_definitions(test-cli-share PRIVATE BUILD="${PROJECT_BINARY_DIR}")
add_dependencies(test-cli-share scoria-share)

# One whole render is enough for ThreadSanitizer.
scoria_add_device_test(cli-demo scoria-cli render --size 32x32 --validate -o demo.png RIGS lavapipe)
add_custom_target(test-cli-demo DEPENDS scoria-cli)
scoria_uses_threads(cli-demo RIG lavapipe)

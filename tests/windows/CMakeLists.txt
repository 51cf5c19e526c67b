# All the tests of a build for Windows. scripts/test-windows runs them under Wine.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/bin")
include_directories("${PROJECT_SOURCE_DIR}/tests")

add_executable(test-base base.c)
target_link_libraries(test-base PRIVATE scoria-internal)
add_test(NAME base COMMAND test-base)

foreach(library scoria scoria-static)
    add_executable(test-${library} api.c)
    target_link_libraries(test-${library} PRIVATE Scoria::${library})
    add_test(NAME api-${library} COMMAND test-${library})
endforeach()

add_test(NAME exports COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/exports.sh"
    "${CMAKE_OBJDUMP}" $<TARGET_FILE:scoria> "${PROJECT_SOURCE_DIR}/include/scoria")

add_executable(test-lamp ../examples/lamp.c)
add_test(NAME lamp COMMAND example-lamp lamp.ppm)
add_test(NAME lamp-picture COMMAND test-lamp lamp.ppm)
set_tests_properties(lamp PROPERTIES FIXTURES_SETUP lamp)
set_tests_properties(lamp-picture PROPERTIES FIXTURES_REQUIRED lamp)

# Wine passes no layers on, so validation runs on Linux's side, and prints what it finds.
file(GLOB lavapipe /usr/share/vulkan/icd.d/lvp_icd*.json)
list(JOIN lavapipe ":" lavapipe)
set_tests_properties(api-scoria api-scoria-static lamp PROPERTIES
    ENVIRONMENT "VK_ICD_FILENAMES=${lavapipe};VK_INSTANCE_LAYERS=VK_LAYER_KHRONOS_validation"
    FAIL_REGULAR_EXPRESSION "Validation")

# How test programs are built, and the drivers that they run on.

file(GLOB lavapipe_manifest /usr/share/vulkan/icd.d/lvp_icd*.json)
set(SCORIA_LAVAPIPE "${lavapipe_manifest}" CACHE STRING "lavapipe's driver manifest")
find_file(SCORIA_SWIFTSHADER vk_swiftshader_icd.json PATHS /usr/lib/chromium /usr/lib64/chromium
    DOC "SwiftShader's driver manifest")

# Each rig is a name, and the environment that selects it.
set(SCORIA_RIGS "")
if(SCORIA_LAVAPIPE)
    list(APPEND SCORIA_RIGS lavapipe)
    string(REPLACE ";" ":" manifests "${SCORIA_LAVAPIPE}")
    set(SCORIA_RIG_lavapipe "VK_ICD_FILENAMES=${manifests}")
endif()
if(SCORIA_SWIFTSHADER)
    list(APPEND SCORIA_RIGS swiftshader)
    set(SCORIA_RIG_swiftshader "VK_ICD_FILENAMES=${SCORIA_SWIFTSHADER}")
endif()
if(NOT SCORIA_RIGS)
    message(STATUS "Neither lavapipe nor SwiftShader was found: tests use the default driver")
    set(SCORIA_RIGS default)
endif()

set(SCORIA_TEST_ENVIRONMENT
    "XDG_CACHE_HOME=${PROJECT_BINARY_DIR}/tests/cache"
    "LSAN_OPTIONS=suppressions=${PROJECT_SOURCE_DIR}/tests/support/leaks.supp:print_suppressions=0"
    "UBSAN_OPTIONS=print_stacktrace=1")
if(SCORIA_SANITIZE)
    list(APPEND SCORIA_TEST_ENVIRONMENT
        "LD_PRELOAD=${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/libkeep-loaded.so"
        "ASAN_OPTIONS=verify_asan_link_order=0")
endif()

# Registers a command as a test that needs no device.
function(scoria_add_test name)
    add_test(NAME ${name} COMMAND ${ARGN})
    set_tests_properties(${name} PROPERTIES ENVIRONMENT "${SCORIA_TEST_ENVIRONMENT}")
endfunction()

# Registers a command once for each rig, as NAME.RIG with the label RIG.
function(scoria_add_device_test name)
    foreach(rig IN LISTS SCORIA_RIGS)
        add_test(NAME ${name}.${rig} COMMAND ${ARGN})
        set_tests_properties(${name}.${rig} PROPERTIES
            ENVIRONMENT "${SCORIA_TEST_ENVIRONMENT};${SCORIA_RIG_${rig}}"
            LABELS ${rig})
    endforeach()
endfunction()

# scoria_test(NAME [DEVICE] SOURCES ... [SHADERS ...] [LIBRARIES ...])
# A cmocka program named test-NAME. With DEVICE it runs on every rig.
function(scoria_test name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "DEVICE" "" "SOURCES;SHADERS;LIBRARIES")
    add_executable(test-${name} ${arg_SOURCES})
    target_link_libraries(test-${name} PRIVATE test-support ${arg_LIBRARIES})
    scoria_shaders(test-${name} ${arg_SHADERS})
    if(arg_DEVICE)
        target_link_libraries(test-${name} PRIVATE test-device)
        scoria_add_device_test(${name} test-${name})
    else()
        scoria_add_test(${name} test-${name})
    endif()
endfunction()

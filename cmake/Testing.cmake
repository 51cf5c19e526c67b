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

# tests/layer stands between the loader and a driver's library.
set(SCORIA_LAYER_MANIFEST "${PROJECT_BINARY_DIR}/tests/layer/manifest.json")
function(scoria_layer_rig rig manifests)
    list(GET manifests -1 manifest)
    file(READ "${manifest}" json)
    string(JSON library GET "${json}" ICD library_path)
    if(library MATCHES "/")
        cmake_path(GET manifest PARENT_PATH folder)
        cmake_path(ABSOLUTE_PATH library BASE_DIRECTORY "${folder}" NORMALIZE)
    endif()
    set(SCORIA_RIG_${rig}
        "VK_ICD_FILENAMES=${SCORIA_LAYER_MANIFEST};SCORIA_LAYER_DRIVER=${library}" PARENT_SCOPE)
endfunction()
if(SCORIA_LAVAPIPE)
    list(APPEND SCORIA_RIGS discrete minimal)
    scoria_layer_rig(discrete "${SCORIA_LAVAPIPE}")
    set(SCORIA_RIG_minimal "${SCORIA_RIG_lavapipe};SCORIA_DISABLE=all")
endif()
# For the tests that name them, and need the machine of scripts/in-vm. Validation can follow
# lavapipe's DMA-BUFs only through the test layer.
if(SCORIA_LAVAPIPE)
    set(SCORIA_RIG_vm "${SCORIA_RIG_lavapipe};SCORIA_TEST_UNVALIDATED=1")
    set(SCORIA_RIG_vm-discrete "${SCORIA_RIG_discrete}")
    set(SCORIA_RIG_vm-minimal "${SCORIA_RIG_vm};SCORIA_DISABLE=sync-files")
endif()
# Only for the tests that name it: it has surfaces that need no display.
if(SCORIA_SWIFTSHADER)
    scoria_layer_rig(discrete-swiftshader "${SCORIA_SWIFTSHADER}")
endif()

if(NOT SCORIA_RIGS)
    message(STATUS "Neither lavapipe nor SwiftShader was found: tests use the default driver")
    set(SCORIA_RIGS default)
endif()

# The presets share what lavapipe has compiled, which is much of a test's time.
cmake_path(GET PROJECT_BINARY_DIR PARENT_PATH presets_folder)
if(NOT presets_folder STREQUAL "${PROJECT_SOURCE_DIR}/build")
    set(presets_folder "${PROJECT_BINARY_DIR}")
endif()
set(SCORIA_TEST_ENVIRONMENT
    "XDG_CACHE_HOME=${PROJECT_BINARY_DIR}/tests/cache"
    "MESA_SHADER_CACHE_DIR=${presets_folder}/mesa-cache"
    "GALLIVM_PERF=nopt" # on pictures this small, optimising shaders takes longer than it saves
    "LSAN_OPTIONS=suppressions=${PROJECT_SOURCE_DIR}/tests/support/leaks.supp:print_suppressions=0"
    "TSAN_OPTIONS=suppressions=${PROJECT_SOURCE_DIR}/tests/support/races.supp"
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

# scoria_add_device_test(NAME COMMAND... [RIGS ...])
# Registers a command as NAME.RIG with the label RIG: for those of RIGS that this machine has, or by
# default for each of SCORIA_RIGS. On the vm rigs it has the label vm, runs only under `ctest -C vm`,
# and fails if any part of it is skipped.
function(scoria_add_device_test name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "RIGS")
    set(rigs ${SCORIA_RIGS})
    if(arg_RIGS)
        set(rigs ${arg_RIGS})
    endif()
    foreach(rig IN LISTS rigs)
        if(arg_RIGS AND NOT DEFINED SCORIA_RIG_${rig})
            continue()
        endif()
        if(rig MATCHES "^vm")
            add_test(NAME ${name}.${rig} CONFIGURATIONS vm COMMAND ${arg_UNPARSED_ARGUMENTS})
            set_tests_properties(${name}.${rig} PROPERTIES
                LABELS vm FAIL_REGULAR_EXPRESSION "SKIPPED")
        else()
            add_test(NAME ${name}.${rig} COMMAND ${arg_UNPARSED_ARGUMENTS})
            set_tests_properties(${name}.${rig} PROPERTIES LABELS ${rig})
        endif()
        set_tests_properties(${name}.${rig} PROPERTIES
            ENVIRONMENT "${SCORIA_TEST_ENVIRONMENT};${SCORIA_RIG_${rig}}")
    endforeach()
endfunction()

# scoria_test(NAME [DEVICE [RIGS ...]] SOURCES ... [SHADERS ...] [LIBRARIES ...])
# A cmocka program named test-NAME. With DEVICE it runs on each rig.
function(scoria_test name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "DEVICE" "" "RIGS;SOURCES;SHADERS;LIBRARIES")
    add_executable(test-${name} ${arg_SOURCES})
    target_link_libraries(test-${name} PRIVATE test-support ${arg_LIBRARIES})
    scoria_shaders(test-${name} ${arg_SHADERS})
    if(arg_DEVICE)
        target_link_libraries(test-${name} PRIVATE test-device)
        scoria_add_device_test(${name} test-${name} RIGS ${arg_RIGS})
    else()
        scoria_add_test(${name} test-${name})
    endif()
endfunction()

# Puts a test, or with RIG its run on that rig, among those that the `thread` preset builds and runs.
add_custom_target(threaded-tests)
function(scoria_uses_threads name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "RIG" "")
    add_dependencies(threaded-tests test-${name})
    if(arg_RIG)
        string(APPEND name .${arg_RIG})
    endif()
    if(TEST ${name})
        set_property(TEST ${name} APPEND PROPERTY LABELS threads)
    endif()
endfunction()

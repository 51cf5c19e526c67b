add_library(test-support STATIC test.c)
target_include_directories(test-support PUBLIC
    "${PROJECT_SOURCE_DIR}/include" "${PROJECT_SOURCE_DIR}/tests")
target_link_libraries(test-support PUBLIC PkgConfig::CMOCKA Threads::Threads m)
# cmocka passes every test a `state` that few need, and the tests' own `gpu` and `error` are
# globals.
target_compile_options(test-support PUBLIC -Wno-unused-parameter -Wno-shadow)

# It leaves the library to the test, which takes either `scoria` or `scoria-internal`.
add_library(test-device OBJECT device.c features.c)
target_link_libraries(test-device PUBLIC test-support)

if(SCORIA_SANITIZE)
    add_library(keep-loaded MODULE keep_loaded.c)
    # It also gets into the programs that tests start, which have no sanitizer.
    target_compile_options(keep-loaded PRIVATE -fno-sanitize=all)
    target_link_options(keep-loaded PRIVATE -fno-sanitize=all)
    add_dependencies(test-support keep-loaded)
endif()

add_library(test-support STATIC test.c)
target_include_directories(test-support PUBLIC
    "${PROJECT_SOURCE_DIR}/include" "${PROJECT_SOURCE_DIR}/tests")
target_link_libraries(test-support PUBLIC PkgConfig::CMOCKA Threads::Threads m)
# cmocka passes every test a `state` that few need.
target_compile_options(test-support PUBLIC -Wno-unused-parameter)

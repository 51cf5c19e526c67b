cmake_minimum_required(VERSION 3.21)
project(Scoria VERSION 0.1.0 DESCRIPTION "A real-time Vulkan 1.3 renderer" LANGUAGES C CXX)

option(SCORIA_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(SCORIA_EXAMPLES "Build the examples, as the tests also do" ${PROJECT_IS_TOP_LEVEL})
option(SCORIA_WERROR "Treat compiler warnings as errors" OFF)
set(SCORIA_SANITIZE "" CACHE STRING "Sanitizers to build with, as for -fsanitize=")

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/cmake")
include(Allocator)
include(Compiler)
include(Shaders)

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
include(Wlroots)

add_subdirectory(src)
add_subdirectory(apps/scoria)
add_subdirectory(bench)
if(SCORIA_EXAMPLES OR SCORIA_TESTS)
    add_subdirectory(examples)
endif()

if(SCORIA_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
